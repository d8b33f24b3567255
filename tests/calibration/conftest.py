from datetime import date, timedelta

import numpy as np
import pytest

LEVELS = ["VL", "L", "M", "H", "VH"]


@pytest.fixture
def simulate():
    """Rows of a history. `skill` (VL to VH) and `reviews` have the effects given; f0... none."""

    def rows(
        projects,
        *,
        seed=0,
        density=5.0,
        scatter=0.4,
        exponent=1.0,
        skill=0.0,
        reviews=0.0,
        noise_factors=0,
    ):
        random, made = np.random.default_rng(seed), []
        for number in range(projects):
            ksloc, level, reviewed = random.lognormal(3, 1), random.integers(5), random.integers(2)
            effect = skill * (level - 2) + reviews * reviewed + random.normal(0, scatter)
            expected = density * 20 * (ksloc / 20) ** exponent * np.exp(effect)
            row = {"project": f"p{number}", "ksloc": ksloc}
            row["testing_defects"] = int(random.poisson(expected))
            row |= {"skill": LEVELS[level]} if skill else {}
            row |= {"reviews": ["no", "yes"][reviewed]} if reviews else {}
            made.append(row | {f"f{i}": LEVELS[random.integers(5)] for i in range(noise_factors)})
        return made

    return rows


@pytest.fixture
def operation():
    """The keys that a project needs beside its components. Its size is exact."""
    return {
        "mission": "8 h",
        "duty_cycle": "continuous",
        "severe_fraction": "2%",
        "restore": [{"time": "15 min", "weight": 1}],
        "uncertainty": {"scope": 1, "sizing": 1},
    }


@pytest.fixture
def product():
    """Made-up releases, their reports and the last day. Any figure may be a list by release."""

    def tables(
        releases, *, every=4, density=10, rate=3, shape=1, severe=0.2, testing=0, sd=0, seed=0
    ):
        random, first = np.random.default_rng(seed), date(2015, 1, 1)
        until = first + timedelta(round(releases * every * 30.4375))
        history, export = [], []
        truths = np.broadcast_arrays(np.arange(releases), density, rate, severe)
        for number, own_density, own_rate, own_severe in zip(*truths, strict=True):
            name, ksloc = f"{number + 1}.0", round(random.uniform(10, 30), 1)
            released = first + timedelta(round(number * every * 30.4375))
            history.append({"project": name, "ksloc": ksloc, "released": released})
            defects = random.poisson(own_density * ksloc * random.lognormal(0, sd))
            months = 48 * (random.exponential(size=defects) / own_rate) ** (1 / shape)
            days = [*(months * 30.4375), *-random.uniform(1, 90, random.poisson(testing * ksloc))]
            export += [
                {
                    "date": released + timedelta(int(day)),
                    "release": name,
                    "severity": "critical" if random.random() < own_severe else "minor",
                }
                for day in days
                if day < 9000
            ]
        return history, export, until

    return tables
