"""Newton's method within a box, on many starts at once.

One call of the objective serves every start and every difference, so the cost of a search is
a few dozen numpy calls, whatever the number of starts.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from predict.formulas.arrays import Array
from predict.growth.models.base import Rows

# Takes points as (starts, trials, coordinates), and which starts they belong to.
Objective = Callable[[Array, Rows], Array]

_LONGEST_STEP = 2.0
_LAST_STEP = 3e-4
_SAME = 0.02
_SECOND_DIFFERENCE = 1e-8  # far above rounding error, and small enough to be exact
_RADII = np.array([4, 4, 1, 1 / 4, 1 / 20])[:, None]


def newton_maxima(
    objective: Objective,
    starts: Array,
    low: Array,
    high: Array,
    tolerance: float = 1e-13,
    rounds: int = 200,
    first_spacing: float = 1e-5,
    shared_objective: bool = False,
) -> tuple[Array, Array, Rows]:
    """The local maximum above each start, its value, and the starts that were still climbing.

    Central differences give the gradient g and the Hessian H = V diag(e) V'. The step is
    V diag(1 / |e|) V' g, which rises at a saddle too. It is cut to several trust radii, and the
    best of those trials is taken. A coordinate that presses against the box is held there.
    With `shared_objective`, a start that has come close to the best one stops.

    References
    ----------
    Nocedal and Wright (2006), Numerical Optimization, sections 3.4 (eigenvalue modification),
    4.1 (trust regions) and 8.1 (finite differences).
    """
    x = np.clip(starts, low, high)
    count, size = x.shape
    value = objective(x[:, None], np.arange(count))[:, 0]
    spacing, radius = np.full(x.shape, first_spacing), np.full(count, _LONGEST_STEP / 4)
    active = np.flatnonzero(np.isfinite(value))
    # The first trial overshoots along the flattest direction, to cross long slopes quickly.
    boost = np.ones((len(_RADII), size))
    boost[0, 0] = 2.5
    stencil, differences = _stencil(size)
    for _ in range(rounds):
        if not active.size:
            break
        here, h = x[active], spacing[active]
        rises = objective(here[:, None] + stencil * h[:, None], active) - value[active, None]
        undefined = ~np.isfinite(rises.sum(axis=1))
        rises[undefined] = 0
        derivatives = rises @ differences
        gradient = derivatives[:, :size] / h
        hessian = derivatives[:, size:].reshape(-1, size, size) / (h[:, None] * h[:, :, None])
        wanted = np.sqrt(_SECOND_DIFFERENCE / np.abs(np.diagonal(hessian, axis1=1, axis2=2)))
        wanted = np.where(
            undefined[:, None], h / 30, np.clip(wanted, h / 100, np.minimum(30 * h, 0.01))
        )
        spacing[active] = wanted
        free = ~(((here <= low) & (gradient < 0)) | ((here >= high) & (gradient > 0)))
        gradient, hessian = gradient * free, hessian * (free[:, None] & free[:, :, None])
        curvature, directions = np.linalg.eigh(-hessian)
        along = (gradient[:, None] @ directions)[:, 0]
        newton = along / np.maximum(np.abs(curvature), 1e-14)

        reach = np.minimum(radius[active, None, None] * _RADII, _LONGEST_STEP)
        steps = np.clip(newton[:, None] * boost, -reach, reach)
        trials = np.clip(here[:, None] + steps @ directions.swapaxes(1, 2), low, high)
        values = objective(trials, active)
        rows, best = np.arange(active.size), values.argmax(axis=1)
        gain = values[rows, best] - value[active]
        better = gain > 0
        x[active[better]] = trials[rows, best][better]
        value[active[better]] = values[rows, best][better]

        lengths = np.abs(steps).max(axis=2)
        radius[active] = np.where(better, lengths[rows, best], lengths[:, -1] / 16)
        promised = (along * steps[:, 1]).sum(axis=1)
        settled = (promised < tolerance) & (gain < tolerance) & (wanted < 10 * h).all(axis=1)
        # After so short a full step, the error left is of the order of its square.
        settled |= (np.abs(newton).max(axis=1) < _LAST_STEP) & (promised < 1e-8) & (best == 1)
        radius[active[lengths[:, 1] == 0]] = _LONGEST_STEP / 4
        active = active[np.where(undefined, wanted.max(axis=1) > 1e-13, ~settled)]
        if shared_objective and count > 1:
            leader = value.argmax()
            active = active[
                (np.abs(x[active] - x[leader]).max(axis=1) > _SAME) | (active == leader)
            ]
    return x, value, active


@cache
def _stencil(size: int) -> tuple[Array, Array]:
    """Steps along each axis and each pair of axes, and the map from their rises to derivatives."""
    axes = np.eye(size)
    first, second = np.triu_indices(size, 1)
    forward = np.vstack([axes, axes[first] + axes[second]])
    hessian = np.zeros((len(forward), size, size))
    hessian[range(size), range(size), range(size)] = 1
    for pair, (i, j) in enumerate(zip(first.tolist(), second.tolist(), strict=True), size):
        hessian[[pair, i, j], i, j] = hessian[[pair, i, j], j, i] = 0.5, -0.5, -0.5
    gradient, hessians = np.eye(len(forward), size) / 2, hessian.reshape(len(forward), -1)
    return np.vstack([forward, -forward]), np.block([[gradient, hessians], [-gradient, hessians]])
