"""Reliability, mean time to a critical failure and availability, from an intensity."""

import math
from dataclasses import dataclass
from operator import attrgetter
from typing import ClassVar

from predict.failures.data import FailureData
from predict.growth.options import positive_duration, share_option
from predict.names import option


@dataclass(frozen=True)
class Service:
    """How the product is used. Times are in the data's unit."""

    mission: float | None = None
    mtswr: float | None = None
    severe_fraction: float | None = None

    @classmethod
    def read(
        cls,
        data: FailureData,
        mission: float | str | None,
        mtswr: float | str | None,
        severe_fraction: float | str | None,
    ) -> "Service":
        share = data.severe_share
        if severe_fraction is not None:
            share = share_option(severe_fraction, option("severe_fraction"))
        return cls(
            positive_duration(data, mission, option("mission")),
            positive_duration(data, mtswr, option("mtswr")),
            share,
        )

    @property
    def critical_share(self) -> float:
        """With no severe share, every failure is critical."""
        return 1.0 if self.severe_fraction is None else self.severe_fraction

    def figures(self, intensity: float, hazard: float | None) -> dict[str, float]:
        """Those that these settings allow.

        With the severe share s, and H the cumulative hazard of any failure over a mission:
        R = exp(-s H), MTTCF = 1 / (s intensity) and A = MTTCF / (MTTCF + MTSWR).
        """
        share = self.critical_share
        critical = share * intensity if share else 0.0
        found = {}
        if hazard is not None:
            found["reliability"] = math.exp(-share * hazard) if share else 1.0
        if self.severe_fraction is not None:
            found["mttcf"] = reciprocal(critical)
        if self.mtswr is not None:
            found["availability"] = 1 / (1 + critical * self.mtswr)
        return found


class HasService:
    """For a result with a `service`, whose settings are keys of its JSON."""

    JSON_PROPERTIES: ClassVar[tuple[str, ...]] = ("mission", "mtswr", "severe_fraction")
    service: Service
    mission = property(attrgetter("service.mission"))
    mtswr = property(attrgetter("service.mtswr"))
    severe_fraction = property(attrgetter("service.severe_fraction"))


def reciprocal(rate: float) -> float:
    return 1 / rate if rate else math.inf
