import pytest

from predict.errors import InputError
from predict.failures.reading import read_failures
from predict.names import options_as_flags


@pytest.fixture
def read(tmp_path):
    """Reads text as a failure file. " / " stands for a line end."""

    def run(text, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(text.replace(" / ", "\n").encode())
        return read_failures(path, **options)

    return run


@pytest.fixture
def refusal(read):
    def run(text, **options):
        with pytest.raises(InputError) as error, options_as_flags({}):
            read(text, **options)
        return str(error.value)

    return run
