"""The combination's members and constants, for software in test and in the field."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from predict.failures.data import FailureData
from predict.forecasting import constants
from predict.forecasting.members import MEMBERS, Member
from predict.names import choose, option
from predict.results import Source
from predict.units import HOURS_PER_MONTH

PHASES = ("test", "field")
USUAL_AGE = 12.0  # months in the field, where the data do not tell
_UNKNOWN_AGE_SD = 0.7  # of its logarithm
_AGES_MEASURED = 3.0, 48.0  # months
_YOUNG = 6.0  # months


@dataclass(frozen=True)
class Ensemble:
    members: tuple[Member, ...]
    tuning: constants.Tuning
    sources: tuple[Source, ...]
    assumption: str
    doubts: tuple[str, ...] = ()


TEST = Ensemble(
    MEMBERS,
    constants.TUNED,
    (constants.MEASURED, constants.ASSUMED),
    "Testing and fixing go on much as they have, and no large change is made to the code.",
)

# For each member its starting weight, and the mean and sd of ln b, with b per month in the field.
# benchmarks/forecast_field.py derives them.
FieldPriors = Mapping[str, tuple[float, ...]]
FIELD_PRIORS: FieldPriors = {
    "musa-okumoto": (0.073, -0.739, 1.223),
    "constant": (0.044,),
    "log-logistic": (0.121, -1.866, 0.676),
    "goel-okumoto": (0.051, -2.378, 0.789),
    "delayed-s": (0.069, -1.54, 0.666),
    "power-law": (0.029,),
    "recent-musa-okumoto": (0.079, -0.739, 1.223),
    "recent-goel-okumoto": (0.311, -2.378, 0.789),
    "recent-log-logistic": (0.207, -1.884, 0.701),
    "recent-rate": (0.017,),
}


def ensemble_for(phase: str, months: float | None) -> Ensemble:
    """`months` is the time in the field so far, if it is known."""
    return (
        TEST
        if choose(phase, PHASES, "phase", option("phase")) == "test"
        else field_ensemble(months)
    )


def field_ensemble(months: float | None, priors: FieldPriors = FIELD_PRIORS) -> Ensemble:
    """The members for a release that has been in the field for so many months."""
    youngest, oldest = _AGES_MEASURED
    log_age = math.log(min(max(months or USUAL_AGE, youngest), oldest))
    members = []
    for member in MEMBERS:
        weight, *log_rate = priors[member.name]
        curves = member.curves
        if log_rate:
            sd = math.hypot(log_rate[1], 0.0 if months else _UNKNOWN_AGE_SD)
            curves = replace(curves, prior_mean=log_rate[0] + log_age, prior_sd=sd)
        members.append(replace(member, prior_weight=weight, curves=curves))
    said = (
        "The data are of one release, from its start in the field, and its use goes on as it has."
    )
    sources = (constants.FIELD_MEASURED,)
    return Ensemble(tuple(members), constants.FIELD_TUNED, sources, said, _on_the_age(months))


def _on_the_age(months: float | None) -> tuple[str, ...]:
    if not months:
        return (
            "The data do not tell how long the release has been in the field, so that is taken as "
            f"about {USUAL_AGE:g} months. If it is less, more failures will come than forecast. "
            "Give the data in calendar time, or give --project.",
        )
    return (
        f"The release is at most {_YOUNG:g} months old. So early, the priors from the field "
        "forecast worse than the default ones did: compare with the forecast without --phase.",
    ) * (months <= _YOUNG)


def calendar_months(data: FailureData) -> float | None:
    """The calendar time that the data span, if they tell."""
    if data.calendar:
        return data.end * data.hours_per_unit() / HOURS_PER_MONTH
    return None if data.days is None else float(data.days[-1]) * 24 / HOURS_PER_MONTH
