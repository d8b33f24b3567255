"""What one estimator makes of one model, before any bounds."""

import math
from dataclasses import dataclass

from predict.growth.curve import Curve
from predict.growth.estimation.search import Optimum
from predict.growth.models.base import Status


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

    claims_perfection = has_zero_intensity

    def _penalised(self, each: float) -> float | None:
        if self.status != "ok" or self.log_likelihood is None:
            return None
        return each * self.size - 2 * self.log_likelihood
