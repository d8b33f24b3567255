"""What could overturn the verdict of an updated prediction."""

import math
from collections.abc import Iterable, Iterator, Mapping

from predict.catalog.scoring import name_some
from predict.failures.data import FailureData
from predict.pipeline.model import ProjectModel
from predict.tracking.expectation import Expectation
from predict.tracking.result import TrackedComponent
from predict.tracking.severity import severe_share
from predict.tracking.updating import Departure

_OTHER_SHARE = 2  # the factor from which an observed severe share differs from the project's
_CLEARLY_MORE = 1.645  # the normal score of 5%, on one side
_FEWEST_TO_BE_MISSED = 3  # predicted failures, of which none is seen with a chance of 5%


def on_the_outcome(verdict: str, departure: Departure | None) -> Iterator[str]:
    if departure:
        leaning = "optimistic" if departure.observed > departure.expected else "pessimistic"
        yield (
            f"The failures do not follow the profile's shape: the latest third of the periods had "
            f"{departure.observed:,.10g}, where the update expects {departure.expected:,.1f}. So "
            f"the updated figures are probably too {leaning}, and their bounds are widened by that "
            "ratio. Use predict forecast, which needs no profile."
        )
    if verdict != "within":
        yield (
            f"The failures are {verdict} the prediction's bounds. Check that they are of this "
            "software and this phase, and the unit of time, before you trust the update."
        )


def on_the_severe_share(whole: Expectation, data: FailureData) -> Iterator[str]:
    seen, stated = data.severe_share, severe_share(whole.model, parts=whole.parts)
    if seen is None or not data.failures:
        return
    more = seen - stated > _CLEARLY_MORE * math.sqrt(stated * (1 - stated) / data.failures)
    fewer = seen * _OTHER_SHARE < stated and stated * data.failures >= _FEWEST_TO_BE_MISSED
    if more or fewer or seen > _OTHER_SHARE * stated:
        yield (
            f"Of these failures {100 * seen:.3g}% are severe, but the update keeps the project's "
            f"{100 * stated:.3g}%. If the data are right, set severe_fraction to match: the MTTCF "
            "goes inversely with it."
        )


def on_repeats(model: ProjectModel, components: Iterable[str]) -> Iterator[str]:
    if any(model.usage[name].failures_per_defect != 1 for name in components):
        yield (
            "Each of these failures is taken as a new defect, and the rates are multiplied "
            "by failures_per_defect. If the data already count every repeat, set that to 1."
        )


def on_silent_components(components: Mapping[str, TrackedComponent]) -> Iterator[str]:
    silent = [
        name
        for name, each in components.items()
        if not each.observed and each.predicted >= _FEWEST_TO_BE_MISSED
    ]
    if silent:
        yield (
            f"No failure names {name_some(silent)}, which counts as evidence of few defects. If "
            "the file does not cover every component, name those that it does with --component."
        )
