import pytest


@pytest.fixture(scope="session")
def one():
    """Makes a made-up project of 50 defects, whose MTTCF in month 12 is 16,380.87 h."""

    def make(**keys):
        return {
            "mission": "24 h",
            "duty_cycle": "continuous",
            "severe_fraction": "3%",
            "restore": [{"action": "restart", "time": "20 min", "weight": 1}],
            "requirement": {"month": 12, "mttcf": "50000 h"},
            "components": {"app": {"size": {"new": 50}, "density": {"fielded": 1.0}}},
        } | keys

    return make
