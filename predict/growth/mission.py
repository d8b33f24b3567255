"""Reliability, time between critical failures and availability, from a failure intensity."""

import math
from dataclasses import dataclass

from predict.failures.data import FailureData
from predict.growth.options import positive_duration, share_option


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
            share = share_option(severe_fraction, "--severe-fraction")
        return cls(
            positive_duration(data, mission, "--mission"),
            positive_duration(data, mtswr, "--mtswr"),
            share,
        )

    @property
    def critical_share(self) -> float:
        """With no severe share, every failure is critical."""
        return 1.0 if self.severe_fraction is None else self.severe_fraction

    def figures(self, intensity: float, hazard: float | None) -> dict[str, float]:
        """Those that these settings allow.

        `hazard` is minus the logarithm of the chance of a mission without any failure.
        """
        share = self.critical_share
        critical = share * intensity if share else 0.0
        found = {}
        if hazard is not None:
            found["reliability"] = math.exp(-share * hazard) if share else 1.0
        if self.severe_fraction is not None:
            found["mtbcf"] = reciprocal(critical)
        if self.mtswr is not None:
            found["availability"] = 1 / (1 + critical * self.mtswr)
        return found


def reciprocal(rate: float) -> float:
    return 1 / rate if rate else math.inf
