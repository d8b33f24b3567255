"""The one grammar for a failure rate, an objective, a goal and a requirement."""

import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Literal

from predict.errors import InputError
from predict.names import choose, fold, option
from predict.units import HOURS_PER_UNIT, parse_hours, parse_number, parse_share, split_duration

# Turns a bare number, or text such as "8 h", into a number of the caller's unit of time.
DurationReader = Callable[[Any], float]


@dataclass(frozen=True)
class Metric:
    """A figure that a target can be set for."""

    name: str
    label: str
    kind: Literal["time", "probability", "rate", "count"]

    @property
    def of_system(self) -> bool:
        return self.name.startswith("system_")

    @property
    def higher_is_better(self) -> bool:
        return self.kind in ("time", "probability")

    def meets(self, value: Any, target: float) -> Any:
        """Whether a value, or each value of an array, is at least as good as the target."""
        return value >= target if self.higher_is_better else value <= target


METRICS = {
    metric.name: metric
    for metric in (
        Metric("rate", "failure rate", "rate"),
        Metric("mttf", "MTTF", "time"),
        Metric("mttcf", "MTTCF", "time"),
        Metric("availability", "software availability", "probability"),
        Metric("reliability", "software reliability", "probability"),
        Metric("fielded_defects", "fielded defects", "count"),
        Metric("system_mttf", "system MTTF without repair", "time"),
        Metric("system_mtbcf", "system MTBCF", "time"),
        Metric("system_availability", "system availability", "probability"),
        Metric("system_reliability", "system reliability", "probability"),
    )
}
# The metrics that fix a failure intensity, so that failure data can be judged against them.
OBJECTIVES = ("rate", "mttf", "mttcf", "reliability", "availability")

_SYNONYMS = {
    "intensity": "rate",
    "failurerate": "rate",
    "mtbf": "mttf",
    "mtbcf": "mttcf",
    "fielded": "fielded_defects",
    "defects": "fielded_defects",
    "softwareavailability": "availability",
    "softwarereliability": "reliability",
}
_SIGNS = str.maketrans({"\N{GREATER-THAN OR EQUAL TO}": ">=", "\N{LESS-THAN OR EQUAL TO}": "<="})
_NAMED = re.compile(r"([^<>=]+)([<>]=?|=)([^<>=]*)")
_PER = re.compile(r"/|\bper\b")


@dataclass(frozen=True)
class Target:
    """A value that a metric must reach. Times and rates are in the unit that they were read in."""

    metric: Metric
    value: float
    bare: bool = False  # written as a number alone, and taken for a rate

    def met_by(self, value: Any) -> Any:
        """Whether a value, or each value of an array, reaches the target."""
        return self.metric.meets(value, self.value)

    def intensity(
        self,
        severe_fraction: float | None = None,
        mission: float | None = None,
        mtswr: float | None = None,
    ) -> float:
        """The constant rate of all failures that just meets one of the OBJECTIVES.

        With the severe fraction s, that is 1 / MTTF, 1 / (s MTTCF), -ln(R) / (s mission) or
        (1 / A - 1) / (s MTSWR). Without s, R and A count every failure as critical.
        """
        name, value = self.metric.name, self.value
        if name in ("rate", "mttf"):
            return value if name == "rate" else _positive(1 / value)
        if severe_fraction == 0:
            remedy = f"Give a realistic one with {option('severe_fraction')}."
            raise InputError(f"the severe share is 0. {remedy}")
        if name == "mttcf":
            share = _needed(
                severe_fraction, "an MTTCF needs the share of severe failures", "severe_fraction"
            )
            return _positive(1 / value / share)
        if value >= 1:
            raise InputError(f"write the {name} as a share above 0 and below 1, such as 0.99.")
        if name == "reliability":
            critical = -math.log(value) / _needed(
                mission, "a reliability needs the length of a mission", "mission"
            )
        else:
            critical = (1 / value - 1) / _needed(
                mtswr, "an availability needs the mean time to restore the software", "mtswr"
            )
        return _positive(critical / (severe_fraction or 1.0))


def in_unit(unit: str) -> DurationReader:
    """A reader of durations whose bare numbers and results are in a unit such as "second"."""

    def read(given: Any) -> float:
        amount, written = split_duration(given)
        return amount * (HOURS_PER_UNIT[written or unit] / HOURS_PER_UNIT[unit])

    return read


def metric_named(name: str, among: Collection[str] = METRICS) -> Metric:
    """The metric that a name such as "MTBF", "mttcf_hours" or "system.availability" means."""
    spelled = fold(name.replace(".", "_")).removesuffix("hours")
    spelled = _SYNONYMS.get(spelled, spelled)
    known = any(fold(spelled) == fold(each) for each in among)
    return METRICS[choose(spelled if known else name.strip(), among, "metric")]


def parse_rate(given: object, duration: DurationReader = parse_hours) -> float:
    """Failures per unit of time, from 0.5, "0.5/h" or "1 per 1000 h"."""
    amount, *per = _PER.split(given, maxsplit=1) if isinstance(given, str) else [given]
    rate = _positive(parse_number(amount))
    if not per or not (time := str(per[0]).strip()):
        return rate
    return _positive(rate / _positive(duration(f"1 {time}" if time[0].isalpha() else time)))


def parse_value(metric: Metric, given: object, duration: DurationReader = parse_hours) -> float:
    """The value of a metric, as in a requirement: "2000 h", "99.9%", "0.5/h" or a number."""
    if metric.kind == "rate":
        return parse_rate(given, duration)
    if metric.kind == "probability":
        return parse_share(given)
    return _positive(duration(given) if metric.kind == "time" else parse_number(given))


def parse_target(
    given: "float | str | Target",
    duration: DurationReader = parse_hours,
    among: Collection[str] = METRICS,
) -> Target:
    """A target, from "mttcf>=5000 h", "availability=99.9%" or a value with no name.

    With no name, 0.001 and "0.001/h" are rates, "1000 h" is an MTTF and "99%" a reliability.
    Errors have no place: the caller gives them one with `at_place`.
    """
    if isinstance(given, Target):
        metric_named(given.metric.name, among)
        return given
    if isinstance(given, str) and (named := _NAMED.fullmatch(given.translate(_SIGNS))):
        metric, sign, text = metric_named(named[1], among), named[2], named[3].strip()
        better = ">" if metric.higher_is_better else "<"
        if sign[0] not in (better, "="):
            raise InputError(f"this asks for a worse result. Write {metric.name}{better}={text}.")
        return Target(metric, _positive(parse_value(metric, text, duration)))
    metric = metric_named(_unnamed_metric(given), among)
    bare = metric.kind == "rate" and not _PER.search(str(given))
    return Target(metric, _positive(parse_value(metric, given, duration)), bare)


def _unnamed_metric(given: object) -> str:
    if not isinstance(given, str) or _PER.search(given):
        return "rate"
    if given.rstrip().endswith("%"):
        return "reliability"
    try:
        return "rate" if split_duration(given)[1] is None else "mttf"
    except InputError:
        raise InputError(
            f'"{given}" is not an objective or a goal. Write a rate such as 0.001/h, or a name '
            'and a value such as "mttcf>=5000h" or "reliability=0.99", in quotes.'
        ) from None


def _positive(value: float) -> float:
    if not 0 < value < math.inf:
        raise InputError(f"{value:g} will not do. Write a number above 0.")
    return value


def _needed(value: float | None, reason: str, keyword: str) -> float:
    if value is None:
        raise InputError(f"{reason}. Give {option(keyword)}.")
    return value
