"""Do the choices in the model of the next release carry over to a product that was left out?

Usage: python benchmarks/field_choices.py DATA

Every combination of the choices is scored on each git product, prospectively. For each product in
turn, the combination that is best on the other two is then applied to it. The score is the interval
score of the 90% bounds (Gneiting and Raftery, 2007), on ln(count + 1); lower is better.
"""

import itertools
import math
from contextlib import ExitStack
from datetime import timedelta
from unittest.mock import patch

import numpy as np
from field_accuracy import HEADER, Outcome, summary
from field_common import DAYS_PER_MONTH, Release, data_folder, products, tables_of

import predict
from predict.calibration.releases import growth, level, model

# The first of each is the one that ships.
CHOICES = {
    (model, "PERIOD_ENDS"): (model.PERIOD_ENDS, (0, 1, 2, *model.PERIOD_ENDS[1:])),
    (growth, "_SHAPE_SHOWN"): (growth._SHAPE_SHOWN, math.inf),
    (model, "EXPONENT_SD"): (model.EXPONENT_SD, 0),
    (level, "TREND_SD"): (level.TREND_SD, 0),
}
LABELS = ("months at first", "no shape", "no power of size", "no trend")


def tested(releases: list[Release]) -> list[Outcome]:
    """The years of the releases that have four earlier ones of six months."""
    history, export = tables_of(releases)
    until = releases[0].released + timedelta(releases[0].months_observed * DAYS_PER_MONTH)
    fourth = [release for release in releases if release.ksloc][3].released
    names = {r.name for r in releases if (r.released - fourth).days >= 6 * DAYS_PER_MONTH}
    return [
        Outcome(year.year, each.actual, each.predicted, each.low, each.high)
        for year in predict.calibrate(history, failures=export, until=until).years
        for each in year.predictions
        if each.project in names
    ]


def interval_score(found: list[Outcome]) -> float:
    _, actual, _, low, high = np.log1p(np.array(found).T)
    missed = np.maximum(low - actual, 0) + np.maximum(actual - high, 0)
    return float(np.mean(high - low + 20 * missed))


def main() -> None:
    git, results = products(data_folder(__doc__), "git"), {}
    for picks in itertools.product((0, 1), repeat=len(CHOICES)):
        with ExitStack() as stack:
            for (place, options), pick in zip(CHOICES.items(), picks, strict=True):
                stack.enter_context(patch.object(*place, options[pick]))
            label = ", ".join(itertools.compress(LABELS, picks)) or "as shipped"
            results[label] = {name: tested(releases) for name, releases in git.items()}
        scores = [f"{name} {interval_score(own):.3f}" for name, own in results[label].items()]
        print(summary(label, list(itertools.chain(*results[label].values()))), *scores, flush=True)
    print(f"\n{HEADER}\n|---|--:|--:|---|---|--:|")
    together = []
    for name in git:
        others = {
            label: sum(interval_score(own) for other, own in result.items() if other != name)
            for label, result in results.items()
        }
        best = min(others, key=others.__getitem__)
        print(summary(f"{name}, with: {best}", results[best][name]))
        together += results[best][name]
    print(summary("all three", together))


if __name__ == "__main__":
    main()
