"""Where observed failures stand against a test's boundaries."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from predict.forecasting.demonstration.rules import StoppingRule
from predict.formulas.arrays import Array

Decision = Literal["accept", "reject", "continue"]

_ROUNDING = 1e-12  # a test that ran for exactly the planned time has reached it


@dataclass(frozen=True)
class Crossing:
    """The first boundary that the test reached; with "continue", where it stands at the end."""

    decision: Decision
    time: float
    failures: int


def first_crossing(rule: StoppingRule, times: Array, counts: Array, end: float) -> Crossing:
    """Follow a test in which `counts` failures come at each of `times`, and none after them.

    A sequential test ends at its first crossing: its risks hold only if what follows is ignored.
    """
    times, totals = np.append(times, end), np.cumsum(np.append(counts, 0)).astype(int)
    before, last = np.append(0, totals[:-1]), len(rule.accept)
    accept_from = np.append(rule.accept, np.inf)[np.minimum(before, last)]
    accepted = accept_from <= times * (1 + _ROUNDING)
    rejected = times <= rule.reject[np.minimum(totals, last)]
    if not (accepted | rejected).any():
        return Crossing("continue", end, int(totals[-1]))
    at = int((accepted | rejected).argmax())
    if accepted[at]:
        return Crossing("accept", float(accept_from[at]), int(before[at]))
    return Crossing("reject", float(times[at]), int(totals[at]))


def first_inspection(rule: StoppingRule, ends: Array, counts: Array) -> Crossing:
    """Follow a test whose failures are known only by the end of each interval.

    Too many failures in the interval during which the test should have ended count as a rejection.
    """
    totals, last = np.cumsum(counts).astype(int), len(rule.accept)
    accepted = np.append(rule.accept, np.inf)[np.minimum(totals, last)] <= ends * (1 + _ROUNDING)
    rejected = (totals >= last) | (ends <= rule.reject[np.minimum(totals, last)])
    decided = accepted | rejected
    at = int(decided.argmax()) if decided.any() else -1
    decision: Decision = "accept" if accepted[at] else "reject" if rejected[at] else "continue"
    return Crossing(decision, float(ends[at]), int(totals[at]))
