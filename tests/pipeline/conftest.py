import pytest

import predict


@pytest.fixture(scope="session")
def one():
    """Makes a project of 50 fielded defects, 3% of them severe, with other top-level keys."""

    def make(**keys):
        return {
            "mission": "24 h",
            "duty_cycle": "continuous",
            "severe_fraction": "3%",
            "restore": [{"time": "20 min"}],
            "components": {"app": {"size": {"new": 50}, "density": {"fielded": 1.0}}},
        } | keys

    return make


@pytest.fixture(scope="session")
def run_one(one):
    return lambda **keys: predict.run(predict.load_project(one(**keys)))
