"""Writing a file whole or not at all."""

import contextlib
import os
import stat
from collections.abc import Iterable, Sequence
from pathlib import Path

from predict.errors import InputError


def write_whole(path: str | Path, content: bytes | str, inputs: Iterable[str | Path] = ()) -> None:
    """Replace `path` in one step, unless it is one of the run's `inputs`."""
    if any(_same_file(path, source) for source in inputs):
        raise InputError("this file is an input of the run. Choose another name.", str(path))
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        if target.exists() and not target.is_file():
            raise InputError("this is not an ordinary file. Give a file name.", str(path))
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except OSError as error:
        raise InputError(why_not_written(error), str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def format_of(path: str | Path, suffixes: Sequence[str]) -> str:
    """The suffix of an output's name, which must be one of these."""
    suffix = Path(path).suffix.lower()
    if suffix not in suffixes:
        raise InputError(
            f"unknown format. End the name with one of: {' '.join(suffixes)}", str(path)
        )
    return suffix


def _same_file(one: str | Path, other: str | Path) -> bool:
    try:
        return Path(one).samefile(other)
    except (OSError, ValueError):
        return False


def why_not_written(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        return "its folder does not exist. Create the folder, or choose another."
    if isinstance(error, PermissionError):
        remedy = "If it is open in Excel or another program, close it; or choose another name."
    else:
        remedy = "Free some disk space, or choose another place."
    return f"cannot be written ({error.strerror}). {remedy} Any older file is unchanged."
