"""When a demonstration test accepts or rejects, with its exact risks and expected length.

Time is in multiples of the MTTF to be shown, so a rate of 1 is just not good enough.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from predict.formulas.arrays import Array

_RATES_AT_ONCE = 512


@dataclass(frozen=True, eq=False)
class StoppingRule:
    """With n failures, accept from `accept[n]`. Reject if failure n comes by `reject[n]`.

    Neither falls as n grows. `reject` has one more entry, the test's greatest length: that failure
    always rejects. The figures are exact. The chance of still testing with each count is carried
    from one boundary's time to the next at one rate r0. A path with n failures by time t is
    (r / r0)^n exp(-(r - r0) t) times as likely at any other rate r.

    References
    ----------
    Epstein and Sobel (1955), Sequential life tests in the exponential case.
    """

    accept: Array
    reject: Array

    def acceptance(self, rates: Array) -> Array:
        """The chance of accepting at each true rate: the operating characteristic."""
        counts, log_chances = np.arange(float(len(self.accept))), self._paths[0]
        chunks = np.array_split(rates, math.ceil(len(rates) / _RATES_AT_ONCE))
        chances = [self._at(c, log_chances, counts, self.accept).sum(axis=1) for c in chunks]
        return np.asarray(np.minimum(np.concatenate(chances), 1.0))

    def expected_length(self, rates: Array) -> Array:
        """The mean time to a decision at each true rate, which must be above 0."""
        log_chances, counts, starts, steps, to_reject = self._paths[1]
        chances = self._at(rates, log_chances, counts, starts)
        # Within a step, the test runs until the step ends or enough failures come to reject.
        means = rates[:, None] * steps
        running = steps * special.gammaincc(to_reject, means)
        running += to_reject / rates[:, None] * special.gammainc(to_reject + 1, means)
        return np.asarray((chances * running).sum(axis=1))

    def risks(self, ratio: float) -> tuple[float, float]:
        """The true consumer's risk and producer's risk."""
        at_lower, at_upper = self.acceptance(np.array([1, 1 / ratio])).tolist()
        return at_lower, 1 - at_upper

    @property
    def _reference(self) -> float:
        return len(self.accept) / float(self.accept[-1])

    def _at(self, rates: Array, log_chances: Array, counts: Array, times: Array) -> Array:
        rate = rates[:, None]
        log_ratio = special.xlogy(counts, rate / self._reference) - (rate - self._reference) * times
        return np.asarray(np.exp(log_chances + log_ratio))

    @cached_property
    def _paths(self) -> tuple[Array, Array]:
        """The log chance of accepting with each count, and the states at the start of each step."""
        edges = np.unique(np.concatenate([[0], self.accept, self.reject[self.reject > 0]]))
        accepted, states = np.full(len(self.accept), -np.inf), []
        lowest, log_chances = 0, np.zeros(1)
        for start, end in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True):
            rejecting = int(np.searchsorted(self.reject, end))
            counts = lowest + np.arange(len(log_chances))
            same = np.ones(len(counts))
            states.append(
                [log_chances, counts, start * same, (end - start) * same, rejecting - counts]
            )
            more, mean = np.arange(rejecting - lowest), self._reference * (end - start)
            log_poisson = more * math.log(mean) - mean - special.gammaln(more + 1)
            log_chances = _log_convolution(log_chances, log_poisson)
            done = int(np.searchsorted(self.accept, end, side="right")) - lowest
            accepted[lowest : lowest + done] = log_chances[:done]
            lowest, log_chances = lowest + done, log_chances[done:]
            if not len(log_chances):
                break
        return accepted, np.hstack(states)


def _log_convolution(first: Array, second: Array) -> Array:
    """As long as `second`. A long fixed test is one step, whose chances would underflow."""
    if len(first) == 1:
        return np.asarray(first + second)
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(np.convolve(np.exp(first), np.exp(second))[: len(second)]))


def fixed_rule(accept_at_most: int, consumer_risk: float) -> StoppingRule:
    """The fixed-length test that allows c failures: T = chi2(1 - beta; 2c + 2) / 2."""
    length = float(special.gammainccinv(accept_at_most + 1, consumer_risk))
    before = np.full(accept_at_most + 1, -np.inf)
    return StoppingRule(np.full(accept_at_most + 1, length), np.append(before, length))


def failures_allowed(
    ratio: float, consumer_risk: float, producer_risk: float, most: int
) -> int | None:
    """The least c, up to `most`, whose fixed test has 1 - PoissonCDF(c; T / ratio) <= alpha."""
    rejecting = np.arange(1, most + 2)
    risks = special.gammainc(rejecting, special.gammainccinv(rejecting, consumer_risk) / ratio)
    enough = np.flatnonzero(risks <= producer_risk)
    return int(enough[0]) if len(enough) else None


def wald_rule(ratio: float, consumer_risk: float, producer_risk: float, most: int) -> StoppingRule:
    """Wald's sequential probability ratio test, truncated at the failure number `most`.

    With n failures it accepts from (ln((1 - alpha) / beta) + n ln(ratio)) / (1 - 1 / ratio), and
    rejects up to the same with ln(alpha / (1 - beta)). It ends midway between the two lines.

    References
    ----------
    Wald (1947), Sequential Analysis.
    """
    steps = np.arange(most + 1) * math.log(ratio)
    accept = (math.log((1 - producer_risk) / consumer_risk) + steps) / (1 - 1 / ratio)
    reject = (math.log(producer_risk / (1 - consumer_risk)) + steps) / (1 - 1 / ratio)
    length = max((accept[-1] + reject[-1]) / 2, accept[0])
    return StoppingRule(np.minimum(accept[:-1], length), np.append(reject[:-1], length))
