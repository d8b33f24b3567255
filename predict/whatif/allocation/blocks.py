"""A project's blocks, and what a requirement makes of any rates that they are given."""

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate
from predict.pipeline import metrics
from predict.pipeline.model import ProjectModel
from predict.pipeline.requirement import Demand
from predict.pipeline.system.solving import System
from predict.project.blocks import Group
from predict.project.requirements import Span
from predict.targets import METRICS


class Blocks:
    """Rates are critical failures per operating hour of the project, averaged over the span.

    Software with another average keeps the shape of its prediction from month to month.
    """

    def __init__(self, model: ProjectModel, span: Span) -> None:
        self.model, self.span, self.system = model, span, System(model)
        self.names = self.system.diagram.blocks
        self.is_software = self.system.is_software
        self.hours = metrics.operating_hours(model, span)
        by_month = metrics.block_rates(self.system, lambda s: metrics.point_rates(model, span, s))
        by_month = np.where(self.hours > 0, by_month, 0.0)
        mean = failure_rate(by_month @ self.hours, self.hours.sum())
        self.predicted = np.where(np.ptp(by_month, axis=1) == 0, by_month[:, 0], mean)
        some = self.predicted[:, None] > 0
        ones = np.ones_like(by_month)
        self.profile = np.divide(by_month, self.predicted[:, None], out=ones, where=some)

    @property
    def in_series(self) -> bool:
        return _in_series(self.system.structure)

    def value(self, demand: Demand, rates: Array) -> float:
        """The demand's metric, were the blocks to have these rates."""
        by_month = rates[:, None] * self.profile
        if METRICS[demand.metric].of_system:
            values = self.system.metric(demand.metric, by_month)
        else:
            is_downtime = metrics.KIND_OF[demand.metric] == "downtime"
            weights = self.is_software * (self.system.repair_hours if is_downtime else 1.0)
            values = metrics.software_metric(self.model, demand.metric, weights @ by_month)
        return float(metrics.span_average(demand.metric, values, self.hours))

    def shares(self, demand: Demand, rates: Array) -> Array:
        """How much each block has to do with the demand's failures, at these rates."""
        if METRICS[demand.metric].of_system:
            return self.system.importance(demand.metric, rates)
        return np.asarray(rates * self.is_software)


def _in_series(member: Group | str) -> bool:
    if isinstance(member, str):
        return True
    return member.needed == len(member.members) and all(map(_in_series, member.members))
