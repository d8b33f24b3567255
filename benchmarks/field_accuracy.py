"""The fielded prediction against real releases, through `calibrate` and `run` themselves.

Usage: python benchmarks/field_accuracy.py DATA

With d = ln((predicted + 1) / (actual + 1)), the error is the mean of |d| and the bias that of d.
The width is the geometric mean of sqrt((high + 1) / (low + 1)) over the 90% bounds on the count.
"""

import math
import tempfile
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from field_common import (
    DAYS_PER_MONTH,
    MONTHS,
    YEAR_ENDS,
    Release,
    data_folder,
    products,
    rows_of,
    tables_of,
)
from field_tables import industrial_series
from scipy.stats import binom
from timing import OPERATION

import predict
from predict.catalog.tables import default, shipped_table

EXACT_SIZE = {"scope": 1, "sizing": 1}
HEADER = "| releases | years | error | bias in years 1 to 4 | held in years 1 to 4 | width |"


class Outcome(NamedTuple):
    year: int
    actual: float
    predicted: float
    low: float
    high: float


def years_of(ksloc: float, density: object, **keys: object) -> list:
    app = {"size": {"new": ksloc}, "density": density}
    project = OPERATION | {"components": {"app": app}, "uncertainty": EXACT_SIZE} | keys
    return list(predict.run(predict.load_project(project)).total.years)


def outcomes(years: Iterable, counts: Iterable[float]) -> list[Outcome]:
    return [
        Outcome(year.year, actual, year.defects, *year.bounds["count"])
        for year, actual in zip(years, counts, strict=False)
    ]


def next_release(releases: list[Release], fewest: int = 4) -> Iterator[Outcome]:
    """Each release with enough earlier ones of six months, from what was known on its day."""
    history, export = tables_of(releases)
    with tempfile.TemporaryDirectory() as folder:
        for release in releases:
            ages = [
                (release.released - r.released).days / DAYS_PER_MONTH for r in releases if r.ksloc
            ]
            if not release.ksloc or sum(age >= 6 for age in ages) < fewest:
                continue
            until = release.released - timedelta(1)
            known = [report for report in export if report["date"] <= until]
            survey = Path(folder, "ours.yaml")
            survey.write_text(predict.calibrate(history, failures=known, until=until).survey_yaml())
            years = years_of(release.ksloc, {"survey": str(survey)}, growth="calibrated")
            yield from outcomes(years, release.by_year)


def summary(name: str, found: list[Outcome]) -> str:
    year, actual, predicted, low, high = np.array(found).T
    errors, held = np.log((predicted + 1) / (actual + 1)), (low <= actual) & (actual <= high)
    years = [year == each for each in np.unique(year)]
    bias = ", ".join(f"{errors[each].mean():+.2f}" for each in years)
    shares = ", ".join(f"{100 * held[each].mean():.1f}" for each in years)
    width = math.exp(np.log((high + 1) / (low + 1)).mean() / 2)
    return (
        f"| {name} | {len(found)} | {abs(errors).mean():.3f} | {bias} | {shares}% | x{width:.2f} |"
    )


def profile_held(counts: np.ndarray, ends: np.ndarray, error_factor: float) -> np.ndarray:
    """Whether each period's count is within the growth rate's bounds, given their sum."""
    scores = np.array([NormalDist().inv_cdf((each + 0.5) / 400) for each in range(400)])
    rates = shipped_table("growth").figure("average", "rate") * error_factor ** (scores / 1.645)
    steps = -np.diff(np.exp(-np.outer(rates, ends / MONTHS)))
    shares, total = steps / steps.sum(axis=1, keepdims=True), counts.sum()
    at_most, fewer = (binom.cdf(each, total, shares).mean(axis=0) for each in (counts, counts - 1))
    return (at_most >= 0.05) & (fewer < 0.95)


def the_profile(folder: Path) -> None:
    everything = products(folder, "git") | products(folder, "apache")
    mature = [r for releases in everything.values() for r in releases if r.is_mature]
    print(f"The profile, on {len(mature)} releases: held overall, then in years 1 to 4")

    def show(name: str, held: list) -> None:
        by_year = ", ".join(f"{share:.0%}" for share in np.mean(held, axis=0))
        print(f"  {name}: {np.mean(held):.1%}; {by_year}")

    for factor in (1.25, default("uncertainty.growth_rate")):
        held = [profile_held(release.by_year, YEAR_ENDS, factor) for release in mature]
        show(f"error factor {factor:g}, binomial given the total", held)
    exact = {"uncertainty": EXACT_SIZE | {"density": 1}}
    totals = {"all that were ever seen": [len(r.days) for r in mature]}
    totals["those of 48 months"] = [r.by_year.sum() for r in mature]
    for name, defects in totals.items():
        found = [
            outcomes(years_of(total, {"fielded": 1}, **exact), release.by_year)
            for release, total in zip(mature, defects, strict=True)
        ]
        held = [[each.low <= each.actual <= each.high for each in own] for own in found]
        show(f"`run` with the defaults, its fielded defects set to {name}", held)


def the_next_release(folder: Path) -> None:
    print(f"\nThe next release\n\n{HEADER}\n|---|--:|--:|---|---|--:|")
    git = {name: list(next_release(each)) for name, each in products(folder, "git").items()}
    print(summary("all three", [each for own in git.values() for each in own]))
    for name, own in git.items():
        print(summary(name, own))
    # These have no sizes, so every release counts as alike; and few have four earlier ones.
    apache = [
        outcome
        for releases in products(folder, "apache").values()
        for outcome in next_release([Release(**vars(r) | {"ksloc": 1}) for r in releases], 2)
    ]
    print(summary("Apache, with no sizes", apache))


def the_shuttle(folder: Path) -> None:
    rows = [
        row
        for row in rows_of(folder / "shuttle_releases.csv")
        if row["observed_from_release"] == "1"
    ]
    history = [
        {"project": row["release"], "released": row["date"], "ksloc": row["new_changed_kloc"]}
        for row in rows
    ]
    export = [
        {"date": row["date"], "release": row["introduced_in"], "severity": row["severity"]}
        for row in rows_of(folder / "shuttle_failures.csv")
    ]
    result = predict.calibrate(history, failures=export, until=date(1994, 12, 31), severe="1")
    print(f"\nThe Space Shuttle, releases J to S: {result!r}\n{result.growth}")
    print(f"{result.severe_fraction}\n{result.fielded.accuracy}")
    for each in result.fielded.left_out:
        bounds = f"{each.low:g} to {each.high:g}"
        print(f"  {each.project}: {each.actual:g} seen, {each.predicted:.1f} predicted ({bounds})")
    yearly = [
        Outcome(year.year, each.actual, each.predicted, each.low, each.high)
        for year in result.years
        for each in year.predictions
    ]
    print(summary("by year", yearly))


def the_industrial_series(folder: Path) -> None:
    print("\nThe industrial series: the default profile by half year, and each as one release")
    start = date(2000, 1, 1)
    for name, (ends, counts) in industrial_series(folder).items():
        middles = np.repeat((ends[1:] + ends[:-1]) / 2, counts.astype(int))
        halves = np.append(np.arange(0, ends[-1] - 1, 6), ends[-1])
        held = profile_held(
            np.histogram(middles, halves)[0], halves, default("uncertainty.growth_rate")
        )
        days = [start + timedelta(int(month * DAYS_PER_MONTH)) for month in middles]
        growth = predict.calibrate(
            [{"project": "1.0", "ksloc": 1, "released": start}],
            failures=[{"date": day, "release": "1.0"} for day in days],
            until=start + timedelta(int(ends[-1] * DAYS_PER_MONTH)),
        ).growth
        first = np.mean(middles < 3), np.expm1(-6 * 3 / MONTHS) / np.expm1(-6 * ends[-1] / MONTHS)
        print(
            f"  {name}: {held.sum()} of {len(held)} held; the first quarter has {first[0]:.0%} "
            f"against {first[1]:.0%}; calibrated Q {growth.rate:.1f}, shape {growth.shape:.2f}"
        )


if __name__ == "__main__":
    field = data_folder(__doc__)
    for test in (the_profile, the_next_release, the_shuttle, the_industrial_series):
        test(field)
