"""Derive the measured figures of lookup_tables/ from the public field data, and check the tables.

Usage: python benchmarks/field_tables.py DATA

Exits with 1 if a shipped figure is not the derived one, to the digits that it has. An error factor
is exp(1.645 x the standard deviation of the logarithm).
"""

import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from field_common import MONTHS, Release, data_folder, products, rows_of
from scipy.optimize import minimize

from predict.catalog.tables import shipped_table

Figures = Iterator[tuple[str, str, dict[str, float]]]

Z = 1.645
MONTHS_PER_PERIOD = {"month": 1, "week": 7 / 30.4375}
# Series with a stated unit of time, that count each defect once.
INDUSTRIAL = ("controller", "stratus1", "stratus2")


def summary(values: Iterable[float], name: str = "value") -> dict[str, float]:
    logs = np.log(list(values))
    return {
        name: math.exp(np.median(logs)),
        "error_factor": math.exp(Z * logs.std(ddof=1)),
        "cases": len(logs),
    }


def within_products(groups: Iterable[list[tuple[float, float]]]) -> dict[str, float]:
    """The error factor within a product, from logarithms and their sampling variances."""
    arrays = [np.array(group).T for group in groups if len(group) > 1]
    squares = sum((len(logs) - 1) * (logs.var(ddof=1) - noise.mean()) for logs, noise in arrays)
    freedom = sum(len(logs) - 1 for logs, _ in arrays)
    factor = math.exp(Z * math.sqrt(squares / freedom))
    return {"error_factor": factor, "cases": freedom + len(arrays)}


def fit_profile(ends: np.ndarray, counts: np.ndarray, free_shape: bool = False) -> np.ndarray:
    """Q and the shape, by maximum likelihood given the total, and the variance of ln Q."""

    def deviance(logs: np.ndarray) -> float:
        shape = math.exp(logs[1]) if free_shape else 1
        steps = -np.diff(np.exp(-math.exp(logs[0]) * (ends / MONTHS) ** shape))
        return -float(counts @ np.log(np.maximum(steps / steps.sum(), 1e-300)))

    best = minimize(deviance, [1.5, 0], method="Nelder-Mead", options={"xatol": 1e-6}).x
    step = np.array([0.01, 0])
    curvature = (deviance(best + step) - 2 * deviance(best) + deviance(best - step)) / 1e-4
    return np.array([math.exp(best[0]), math.exp(best[1]) if free_shape else 1, 1 / curvature])


def growth_of(release: Release) -> np.ndarray:
    ends = np.arange(MONTHS + 1.0)
    return fit_profile(ends, np.histogram(release.months, ends)[0])


def industrial_series(folder: Path) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Each series' period ends in months, and its counts."""
    rows, found = rows_of(folder / "industrial_field_series.csv"), {}
    for name in INDUSTRIAL:
        own = [row for row in rows if row["series"] == name]
        ends = np.arange(len(own) + 1.0) * MONTHS_PER_PERIOD[own[0]["period_unit"]]
        found[name] = ends, np.array([float(row["failures"]) for row in own])
    return found


def growth(folder: Path) -> Figures:
    fits = {
        kind: [
            [growth_of(release) for release in releases if release.is_mature]
            for releases in products(folder, kind).values()
        ]
        for kind in ("apache", "git")
    }
    rates = {kind: [fit[0] for own in each for fit in own] for kind, each in fits.items()}
    yield "growth", "reports", summary(rates["apache"], "rate")
    yield "growth", "fixes", summary(rates["git"], "rate")
    overall = summary(rates["apache"] + rates["git"])
    yield "defaults", "uncertainty.growth_rate", {"value": overall["error_factor"]}
    within = [[(math.log(fit[0]), fit[2]) for fit in own] for own in fits["apache"]]
    yield "release-variation", "growth_rate", within_products(within)

    medians = [np.median([fit[0] for fit in own]) for own in fits["apache"] + fits["git"] if own]
    print("By product, the median growth rate:", summary(medians))
    series = industrial_series(folder)
    for name, (ends, counts) in series.items():
        plain, shaped = fit_profile(ends, counts), fit_profile(ends, counts, free_shape=True)
        print(f"{name}: Q {plain[0]:.2f} with shape 1; Q {shaped[0]:.1f} with {shaped[1]:.2f}")
    shaped = np.array([fit_profile(*each, free_shape=True) for each in series.values()])
    shape = float(np.median(shaped[:, 1]))
    # Each series keeps the time by which 63% of its defects are seen.
    at_shape = shaped[:, 0] ** (shape / shaped[:, 1])
    plain_rates = [fit_profile(*each)[0] for each in series.values()]
    yield "growth", "industrial", {"rate": float(np.median(plain_rates)), "cases": len(series)}
    yield "growth", "rising", {"rate": float(np.median(at_shape)), "shape": shape}


def severity(folder: Path) -> Figures:
    rows = rows_of(folder / "apache_priority_by_project.csv")
    for name, levels in (
        ("blocker", ["blocker"]),
        ("blocker-or-critical", ["blocker", "critical"]),
    ):
        # Half a report stands in for none, which has no logarithm.
        shares = [
            max(sum(float(row[level]) for level in levels), 0.5) / float(row["fixed_bugs"])
            for row in rows
        ]
        yield "severe-fractions", name, summary(shares)
    levels = [row["severity"] for row in rows_of(folder / "shuttle_failures.csv")]
    share = levels.count("1") / len(levels)
    yield "severe-fractions", "space-shuttle", {"value": share, "cases": len(levels)}

    groups = []
    for releases in products(folder, "apache").values():
        groups.append([])
        for release in releases:
            reports = len(release.priorities)
            severe = 0.5 + sum(each in ("Blocker", "Critical") for each in release.priorities)
            if reports >= 50:  # fewer leave mostly chance
                groups[-1].append((math.log(severe / reports), 1 / severe - 1 / reports))
    yield "release-variation", "severe_fraction", within_products(groups)


def densities(folder: Path) -> Figures:
    rows = rows_of(folder / "shuttle_releases.csv")
    rows = [row for row in rows if row["observed_from_release"] == "1"]
    failures, kloc = (
        sum(float(row[key]) for row in rows)
        for key in ("failures_1986_to_1994", "new_changed_kloc")
    )
    yield "fielded", "space-shuttle", {"fielded": failures / kloc, "cases": len(rows)}

    fixes = [
        release.by_year.sum() / release.ksloc
        for releases in products(folder, "git").values()
        for release in releases
        if release.ksloc and release.months_observed >= MONTHS
    ]
    yield "fielded", "open-source-c", {"fielded": float(np.median(fixes)), "cases": len(fixes)}

    eclipse = rows_of(folder / "eclipse_releases.csv")
    before, after, kloc = (
        np.array([float(row[key]) for row in eclipse])
        for key in ("pre_package_sum", "post_package_sum", "kloc")
    )
    yield "fielded", "eclipse", {"fielded": float(np.median(after / kloc)), "cases": len(kloc)}
    efficiency = float(np.median(before / (before + after)))
    print("Test efficiency of Eclipse:", (before / (before + after)).round(2))
    yield "test-efficiency", "eclipse", {"value": efficiency, "cases": len(kloc)}

    by_product = defaultdict(list)
    for row in rows_of(folder / "yatish_releases.csv"):
        defects = float(row["post_release_file_defects"])
        by_product[row["product"]].append((math.log(defects / float(row["ksloc"])), 1 / defects))
    logs = [log for group in by_product.values() for log, _ in group]
    yield "fielded", "open-source-java", {"fielded": math.exp(np.median(logs)), "cases": len(logs)}
    yield "release-variation", "density", within_products(by_product.values())


def agrees(shipped: float, derived: float) -> bool:
    digits = max(len(f"{shipped:g}".replace(".", "").lstrip("0")), 2)
    return math.isclose(float(f"{derived:.{digits}g}"), shipped)


def main(folder: Path) -> int:
    wrong = 0
    for table, row, figures in (*growth(folder), *severity(folder), *densities(folder)):
        for name, derived in figures.items():
            try:
                shipped = shipped_table(table).figure(row, name)
            except KeyError:
                shipped = 0
            wrong += not agrees(shipped, derived)
            verdict = "" if agrees(shipped, derived) else "  DIFFERS"
            print(f"{table}, {row}, {name}: derived {derived:.4g}, shipped {shipped:g}{verdict}")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(data_folder(__doc__)))
