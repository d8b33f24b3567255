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
