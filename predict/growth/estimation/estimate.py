"""What one estimator makes of one model, before any bounds."""

import copy
import math
from dataclasses import dataclass, replace

from predict.growth.curve import Curve
from predict.growth.estimation.search import Optimum
from predict.growth.models.base import Status
from predict.growth.models.paced import PacedFamily, Plan


@dataclass(frozen=True, eq=False)
class PointEstimate:
    """A point fit. `curve` is there exactly when the status is "ok"."""

    model: str
    method: str
    status: Status
    notes: tuple[str, ...] = ()
    curve: Curve | None = None
    log_likelihood: float | None = None  # the supremum, if there is no maximum
    objective: float | None = None  # what the method minimises
    size: int = 0  # the number of fitted parameters
    limit: str | None = None  # what it tends to, if there is no maximum
    limit_curve: Curve | None = None
    limit_optimum: Optimum | None = None
    discarded_curve: Curve | None = None  # the best, if its total is below the defects found
    comparable: bool = True  # fitted to all of the data, as they are
    start: int | None = None  # schneidewind's first interval
    optimum: Optimum | None = None

    @property
    def aic(self) -> float | None:
        """2 k - 2 ln L, for k parameters (Akaike, 1974)."""
        return self._penalised(2.0)

    @property
    def bic(self) -> float | None:
        """k ln n - 2 ln L (Schwarz, 1978), where n is the failures, however they are grouped."""
        if self.curve is None:
            return None
        return self._penalised(math.log(self.curve.family.data.failures))

    @property
    def has_zero_intensity(self) -> bool:
        """Whether it says that the product will never fail again: keep it out of forecasts."""
        return self.curve is not None and self.curve.present_intensity == 0

    def with_plan(self, plan: Plan) -> "PointEstimate":
        """The same fit, with a future in which the covariates take planned values."""

        def planned(best: Optimum | None) -> Optimum | None:
            if best is None or not isinstance(best.criterion.family, PacedFamily):
                return best
            criterion = copy.copy(best.criterion)
            criterion.family = best.criterion.family.with_plan(plan)
            return replace(best, criterion=criterion)

        best, limit = planned(self.optimum), planned(self.limit_optimum)
        curve = best.curve if best and self.curve and self.curve.coefficients else self.curve
        limit_curve = limit.curve if limit and limit is not self.limit_optimum else self.limit_curve
        return replace(
            self, optimum=best, curve=curve, limit_optimum=limit, limit_curve=limit_curve
        )

    def _penalised(self, each: float) -> float | None:
        if self.status != "ok" or self.log_likelihood is None:
            return None
        return each * self.size - 2 * self.log_likelihood
