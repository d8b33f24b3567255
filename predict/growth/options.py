"""The choices that a fit takes besides its data and its model."""

import math
import re
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.names import choose, option
from predict.units import parse_share

LIKELIHOOD_METHODS = ("mle", "conditional-mle")
DISTANCE_METHODS = ("ls", "lav", "relative-ls", "relative-lav")
HAND_RULES = {"line": "goel-okumoto", "peak-rule": "rayleigh", "one-point": "rayleigh"}
METHODS = (*LIKELIHOOD_METHODS, *DISTANCE_METHODS, *HAND_RULES)

_CHOICES = {
    "method": METHODS,
    "on": ("cumulative", "increments", "intensity"),
    "optimizer": ("newton", "descending-mean"),
    "early": ("all", "ignore", "lump"),
}


@dataclass(frozen=True)
class FitOptions:
    """Each field is the argument of `fit` that has its name."""

    method: str = "mle"
    on: str = "cumulative"
    recent_weight: float = 1.0
    optimizer: str = "newton"
    resolution: float | None = None
    removal_probability: float | None = None
    exponent: float | None = None
    start: int | None = None
    early: str | None = None
    covariates: tuple[str, ...] = ()  # keys of the data's `covariates`
    change_point: float | None = None

    def __post_init__(self) -> None:
        for name, known in _CHOICES.items():
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, choose(given, known, "choice", option(name)))
        if not 0 <= self.recent_weight <= 1:
            raise InputError(
                "write 0 (late rows count most) to 1 (all rows count alike).",
                option("recent_weight"),
            )
        if self.method not in DISTANCE_METHODS:
            remedy = (
                f"this needs one of these as {option('method')}: {', '.join(DISTANCE_METHODS)}."
            )
            if self.on != "cumulative":
                raise InputError(remedy, option("on"))
            if self.recent_weight != 1:
                raise InputError(remedy, option("recent_weight"))
        for name in ("resolution", "exponent"):
            if (value := getattr(self, name)) is not None:
                require_positive(value, option(name))
        if self.removal_probability is not None and not 0 < self.removal_probability <= 1:
            raise InputError("write a share above 0 and at most 1.", option("removal_probability"))
        if self.start is not None and (self.start < 1 or self.start % 1):
            raise InputError("write the number of an interval, from 1.", option("start"))
        if self.start not in (None, 1) and self.early == "all":
            raise InputError(
                f"this needs {option('early', 'ignore')} or {option('early', 'lump')}.",
                option("start"),
            )
        if self.paced and self.method in HAND_RULES:
            raise InputError(
                f"a hand method takes no covariate or change point. Use {option('method', 'mle')}.",
                option("method"),
            )

    @property
    def paced(self) -> bool:
        """Whether the model's time runs at a pace that varies."""
        return bool(self.covariates) or self.change_point is not None

    @classmethod
    def read(cls, data: FailureData, **given: Any) -> "FitOptions":
        """From the values as users write them, with units and percentages."""
        if given.get("resolution") is not None:
            given["resolution"] = data.duration(given["resolution"], option("resolution"))
        if (share := given.get("removal_probability")) is not None:
            given["removal_probability"] = share_option(share, option("removal_probability"))
        if (change := given.get("change_point")) is not None:
            given["change_point"] = _change_time(data, change)
        if "covariates" in given:
            named = given["covariates"]
            names = () if named is None else [named] if isinstance(named, str) else named
            chosen = (choose(n, data.covariates, "covariate", option("covariates")) for n in names)
            given["covariates"] = tuple(dict.fromkeys(chosen))
        return cls(**given)


def _change_time(data: FailureData, given: float | str | date) -> float:
    """A time within the observation; a date stands for the start of that day."""
    place = option("change_point")
    if day := re.match(r"\d{4}-\d\d-\d\d", str(given).strip()):
        if data.start is None or data.days is None:
            raise InputError("the data have no dates. Write a time since their start.", place)
        try:
            days = (date.fromisoformat(day[0]) - data.start).days
        except ValueError:
            raise InputError(f"{day[0]} is no date. Write year, month and day.", place) from None
        time = float(np.interp(days, [0, *data.days], [0, *data.times]))
    else:
        time = data.duration(str(given) if isinstance(given, date) else given, place)
    if not 0 < time < data.end:
        raise InputError(
            f"this is outside the observation. Write a time above 0 and below {data.end:g}.",
            place,
        )
    return time


def positive_duration(data: FailureData, given: float | str | None, place: str) -> float | None:
    """A duration above zero in the data's unit, if one is given."""
    return None if given is None else require_positive(data.duration(given, place), place)


def require_positive(value: float, place: str) -> float:
    """The value, if it is a finite number above zero."""
    if not 0 < value < math.inf:
        raise InputError(f"{value:g} will not do. Write a number above 0.", place)
    return value


def share_option(value: float | str, place: str) -> float:
    """A share written as 0.02 or 2%."""
    with at_place(place):
        return parse_share(value)


def confidence_option(value: float | str) -> float:
    confidence = share_option(value, option("confidence"))
    if not 0.01 <= confidence <= 0.999999:
        raise InputError("write a share from 1% to 99.9999%, such as 0.9.", option("confidence"))
    return confidence
