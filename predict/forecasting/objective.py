"""A reliability objective as people write it."""

import math
import re
from dataclasses import dataclass

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.growth.mission import Service
from predict.growth.options import require_positive, share_option
from predict.names import choose
from predict.units import parse_number, split_duration

_FLAG = "--objective"
_KINDS = {
    "rate": "rate",
    "intensity": "rate",
    "mttf": "mttf",
    "mtbf": "mttf",
    "mttcf": "mttcf",
    "mtbcf": "mttcf",
    "reliability": "reliability",
}
_NAMED = re.compile(r"\s*([^\W\d]+)\s*(<=|>=|=)(.*)", re.DOTALL)
_PER = re.compile(r"/|\bper\b")


@dataclass(frozen=True)
class Objective:
    kind: str  # rate, mttf, mttcf or reliability
    value: float  # times and rates are in the data's unit
    rate: float  # the intensity of all failures that meets it


def read_objective(given: float | str, data: FailureData, service: Service) -> Objective:
    """From 0.001, "0.001/h", "mttf=1000", "1000 h", "mttcf=5000 h", "reliability=0.99" or "99%"."""
    with at_place(_FLAG):
        kind, text = _kind(given)
        share = service.critical_share
        if kind == "rate":
            value = rate = read_rate(text, data, _FLAG)
        elif kind == "mttf":
            value = require_positive(data.duration(text, _FLAG), _FLAG)
            rate = 1 / value
        elif not share:
            raise InputError("the severe share is 0. Give a realistic one with --severe-fraction.")
        elif kind == "mttcf":
            if service.severe_fraction is None:
                raise InputError("an MTTCF needs the share of severe failures: --severe-fraction.")
            value = require_positive(data.duration(text, _FLAG), _FLAG)
            rate = 1 / value / share
        else:
            value = share_option(text, _FLAG)
            if not 0 < value < 1:
                raise InputError("write a reliability above 0 and below 1, such as 0.99.")
            if service.mission is None:
                raise InputError("a reliability needs the length of a mission. Give --mission.")
            rate = -math.log(value) / service.mission / share
    return Objective(kind, value, require_positive(rate, _FLAG))


def mistaken_for_rate(given: float | str, goal: Objective, data: FailureData) -> str | None:
    """A warning for a bare number that, as a rate, asks for less than the test has averaged."""
    bare = not isinstance(given, str) or not (_NAMED.fullmatch(given) or _PER.search(given))
    if not bare or goal.kind != "rate" or goal.rate * data.end <= max(data.failures, 1):
        return None
    number = f"{goal.value:.12g}"
    other = f"mttf={number}" + f" or reliability={number}" * (goal.value < 1)
    return (
        f"{_FLAG} {number} is read as a failure rate, and is above the mean rate so far. If you "
        f"mean something else, write {other}."
    )


def read_rate(given: float | str, data: FailureData, flag: str) -> float:
    """Failures per unit of the data's time, from 0.5, "0.5/h" or "1 per 1000 h"."""
    amount, *per = _PER.split(given, maxsplit=1) if isinstance(given, str) else [given]
    with at_place(flag):
        rate = require_positive(parse_number(amount), flag)
    if not per:
        return rate
    time = str(per[0]).strip()
    time = f"1 {time}" if time[:1].isalpha() else time
    return require_positive(rate / require_positive(data.duration(time, flag), flag), flag)


def _kind(given: float | str) -> tuple[str, float | str]:
    if not isinstance(given, str):
        return "rate", given
    if named := _NAMED.fullmatch(given):
        kind = _KINDS[choose(named[1], _KINDS, "kind of objective", _FLAG)]
        if named[2] == (">=" if kind == "rate" else "<="):
            raise InputError(f"that asks for a worse product. Write {named[1]}={named[3].strip()}.")
        return kind, named[3]
    if given.rstrip().endswith("%"):
        return "reliability", given
    if _PER.search(given):
        return "rate", given
    try:
        return "rate" if split_duration(given)[1] is None else "mttf", given
    except InputError:
        raise InputError(
            f'"{given}" is not an objective. Write a rate (0.001 or 0.001/h), mttf=1000h, '
            "mttcf=5000h or reliability=0.99."
        ) from None
