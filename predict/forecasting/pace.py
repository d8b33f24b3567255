"""Forecasts with covariates or a change point, which set the pace at which time runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.forecasting.mixture import Mixture
from predict.forecasting.named import fit_named
from predict.forecasting.refitting import usable_curve
from predict.growth.curve import Curve
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.models.base import GrowthModel, has_equal_intervals
from predict.growth.models.catalog import read_models
from predict.growth.models.paced import PacedFamily, Plan
from predict.growth.options import FitOptions
from predict.names import choose, option
from predict.units import parse_number

_PACE_MODELS = ("goel-okumoto", "musa-okumoto", "delayed-s")  # for the default combination
_MOST_PACE_FACTOR = 1e6


@dataclass(frozen=True)
class CovariateEffect:
    """What a covariate does in a forecast."""

    coefficient: float  # time runs at the pace exp(sum of coefficient times covariate)
    planned: tuple[float, ...]  # its value in each further interval; the last one repeats
    failures_per_unit: float  # added within the horizon by one more in every interval


@dataclass(frozen=True, eq=False)
class Pace:
    """The coefficients of the model that fits best, as a clock for a combination of models."""

    estimate: PointEstimate

    @classmethod
    def of(cls, data: FailureData, models: Sequence[GrowthModel], options: FitOptions) -> "Pace":
        fits = [fit_named(data, model, options) for model in models or read_models(_PACE_MODELS)]
        if not (usable := [each for each in fits if usable_curve(each)]):
            raise InputError(
                f"no effect can be estimated. {' '.join(fits[0].notes)}",
                option("covariates" if options.covariates else "change_point"),
            )
        return cls(max(usable, key=lambda each: (each.log_likelihood or 0.0) - each.size))

    def curve(self, plan: Plan) -> Curve:
        curve = usable_curve(self.estimate.with_plan(plan))
        assert curve is not None
        return curve

    def slowest(self, plan: Mapping[str, Sequence[float]]) -> float:
        """The lower of the plan's first pace and its last, over the mean pace so far."""
        with np.errstate(over="ignore"):
            paces = [
                self.curve({name: [values[end]] for name, values in plan.items()}).present_pace
                for end in (0, -1)
            ]
        if plan and not all(1 / _MOST_PACE_FACTOR < pace < _MOST_PACE_FACTOR for pace in paces):
            raise InputError(
                "these values change the pace of testing a millionfold. Plan values like those "
                "in the data.",
                option("planned"),
            )
        return min(paces)

    def on_effective_time(self, data: FailureData) -> FailureData:
        """The data as if the pace had been steady. Their end stays where it is."""
        times = np.minimum(self.curve({}).effective_time(data.times), data.end)
        if data.kind == "counts":
            times[-1] = data.end
        return replace(data, times=times, covariates={})

    def applied(self, mixture: Mixture, plan: Plan) -> Mixture:
        curve = self.curve(plan)
        assert isinstance(curve.family, PacedFamily)
        starts = curve.family.covariates.starts
        edges = np.append(starts[starts >= curve.end], starts[-1] + curve.end)
        return mixture.at_paces(
            edges[:-1] - curve.end, np.diff(curve.effective_time(edges)) / np.diff(edges)
        )


def read_plan(data: FailureData, names: Sequence[str], given: Plan) -> dict[str, tuple[float, ...]]:
    """Each covariate's planned values. One that is not planned keeps its last value."""
    plan: dict[str, tuple[float, ...]] = {n: (float(data.covariates[n][-1]),) for n in names}
    with at_place(option("planned")):
        for name, values in given.items():
            listed = values.split(",") if isinstance(values, str) else np.ravel(values).tolist()
            plan[choose(name, names, "covariate")] = tuple(map(parse_number, listed))
    return plan


def held_out_plan(data: FailureData, whole: FailureData) -> Plan | None:
    """The values that the covariates really had later, where a plan can state them."""
    if whole.kind != "counts" or not has_equal_intervals(whole):
        return None
    return {name: values[data.rows :].tolist() for name, values in whole.covariates.items()}


def extrapolations(data: FailureData, plan: Mapping[str, Sequence[float]]) -> Iterator[str]:
    for name, values in plan.items():
        low, high = data.covariates[name].min(), data.covariates[name].max()
        if min(values) < low or max(values) > high:
            yield (
                f"{name} is planned outside the range of {low:g} to {high:g} in the data, where "
                "its effect is not known."
            )
