"""What some parts bring to the field: defects, failures, critical failures and downtime."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from predict.formulas.restore import mean_restore_hours
from predict.pipeline.streams import Errors, Shape, Streams, merged

KINDS = ("defects", "failures", "critical", "downtime")


class LoadTerm(NamedTuple):
    """Totals over all time; or, for a shape with no growth, rates per operating hour."""

    shape: Shape
    defects: float
    failures: float
    critical: float
    mtswr_hours: float

    @property
    def downtime(self) -> float:
        return self.critical * self.mtswr_hours


@dataclass(frozen=True)
class Load:
    terms: tuple[LoadTerm, ...]

    def __add__(self, other: "Load") -> "Load":
        return Load(self.terms + other.terms)

    def merged(self) -> "Load":
        """The same load in as few terms as it takes."""
        sums: defaultdict[tuple[Shape, float], list[tuple[float, ...]]] = defaultdict(list)
        for term in self.terms:
            sums[term.shape, term.mtswr_hours].append(term[1:4])
        totals = ((key, np.sum(amounts, axis=0).tolist()) for key, amounts in sums.items())
        return Load(tuple(LoadTerm(key[0], a, b, c, key[1]) for key, (a, b, c) in totals))

    @cached_property
    def defects(self) -> Streams:
        return self._streams("defects")

    @cached_property
    def failures(self) -> Streams:
        return self._streams("failures")

    @cached_property
    def critical(self) -> Streams:
        return self._streams("critical")

    @cached_property
    def downtime(self) -> Streams:
        return self._streams("downtime")

    def mtswr_hours(self, first_release_only: bool = False) -> float:
        """The mean restore time of the critical failures: of a year's, where they never end."""
        terms = [t for t in self.terms if not (first_release_only and t.shape.release_month)]
        terms = terms or list(self.terms)
        critical = [term.critical * term.shape.weight for term in terms]
        weights = critical if any(critical) else [1.0] * len(terms)
        return mean_restore_hours([term.mtswr_hours for term in terms], weights)

    def _streams(self, kind: str) -> Streams:
        sums = merged((term.shape, getattr(term, kind)) for term in self.terms)
        return merged(
            (shape._replace(errors=errors_on(kind, shape.errors)), n) for shape, n in sums
        )


@lru_cache(maxsize=1024)
def errors_on(kind: str, errors: Errors) -> Errors:
    """Those of the errors that bear on one of the KINDS."""
    if kind in ("defects", "failures"):
        return errors._replace(severe=0.0, most_severe=np.inf, restore=0.0)
    return errors._replace(restore=0.0) if kind == "critical" else errors
