"""Calibration on dated reports, for made-up products whose truth is known.

Usage: python benchmarks/calibration_releases_simulated.py

Each product has a growth rate drawn from the default's spread, and a release every four months.
Between releases, the density has an error factor of 1.9 and the growth rate one of 1.5. With the
shape k, the growth rate is r to the power k.
"""

import math
from datetime import date

import numpy as np
from field_common import DAYS_PER_MONTH, MONTHS, YEAR_ENDS

from predict.calibration.history import Profile
from predict.calibration.releases.model import Settings, fit_releases
from predict.calibration.releases.record import ReleaseRecord, ReportDays

PRODUCTS, NEW_RELEASES, KSLOC = 200, 50, 10
CASES = [(releases, defects, 1.0) for defects in (10, 300) for releases in (1, 3, 8, 24)]
CASES += [(8, 300, 1.5), (8, 300, 0.75)]


def ages(random: np.random.Generator, defects: float, rate: float, shape: float) -> np.ndarray:
    """The months after which one release's defects are reported."""
    hazards = random.exponential(size=random.poisson(defects * random.lognormal(0, 0.4)))
    return MONTHS * hazards ** (1 / shape) / (rate * random.lognormal(0, 0.25))


def trial(random: np.random.Generator, releases: int, defects: float, shape: float) -> list[float]:
    rate, first = 6 * random.lognormal(0, 0.65), date(2010, 1, 1).toordinal()
    days = first + np.rint(np.arange(releases + 1) * 4 * DAYS_PER_MONTH).astype(int)
    months = [np.minimum(ages(random, defects, rate, shape), 999) for _ in range(releases)]
    owners = np.repeat(np.arange(releases), list(map(len, months)))
    dated = days[owners] + (np.concatenate(months) * DAYS_PER_MONTH).astype(int)
    reports, sizes = ReportDays.of(owners, dated), np.full(releases, float(KSLOC))
    names = tuple(map(str, range(releases)))
    record = ReleaseRecord(names, days[:-1], sizes, 0 * sizes, 0, days[-1], *[reports] * 3)
    model = fit_releases(record, Settings(Profile(6, MONTHS), 0.1))
    spans = np.column_stack([YEAR_ENDS[:-1], YEAR_ENDS[1:]])
    _, low, high = model.counts("fielded", KSLOC, spans).T
    new = np.array(
        [
            np.histogram(ages(random, defects, rate, shape), YEAR_ENDS)[0]
            for _ in range(NEW_RELEASES)
        ]
    )
    return [
        *((low <= new) & (new <= high)).mean(axis=0),
        math.log(model.phases["fielded"].defects(KSLOC) / defects),
        model.growth.mean - math.log(rate),
        model.growth.shape != 1,
    ]


def main() -> None:
    print(
        "| releases | defects in each | shape | held in years 1 to 4 | defects, over the truth "
        "| r, over the truth | a shape is shown |\n|--:|--:|--:|---|--:|--:|--:|"
    )
    for case in CASES:
        random = np.random.default_rng(0)
        *held, defects, rate, shown = np.mean([trial(random, *case) for _ in range(PRODUCTS)], 0)
        cells = (
            *(f"{each:g}" for each in case),
            ", ".join(f"{100 * share:.0f}" for share in held) + "%",
            *(f"{math.exp(each):.2f}" for each in (defects, rate)),
            f"{shown:.0%}",
        )
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
