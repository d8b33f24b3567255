"""Newton's method within a box, on many starts at once.

One call of the objective serves every start and every difference, so the cost of a search is
a few dozen numpy calls, whatever the number of starts.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from predict.growth.data import Array
from predict.growth.models.base import Rows

# Takes points as (starts, trials, coordinates), and which starts they belong to.
Objective = Callable[[Array, Rows], Array]

_LONGEST_STEP = 2.0
_SECOND_DIFFERENCE = 1e-8  # far above rounding error, and small enough to be exact
_RADII = np.array([4, 4, 1, 1 / 4, 1 / 20])[:, None]


def climb(
    objective: Objective,
    starts: Array,
    low: Array,
    high: Array,
    tolerance: float = 1e-13,
    rounds: int = 200,
) -> tuple[Array, Array, Rows]:
    """The local maximum above each start, its value, and the starts that were still climbing."""
    x = np.clip(starts, low, high)
    count, size = x.shape
    value = objective(x[:, None], np.arange(count))[:, 0]
    spacing, radius = np.full(x.shape, 1e-5), np.full(count, _LONGEST_STEP / 4)
    active = np.flatnonzero(np.isfinite(value))
    # The first trial overshoots along the flattest direction, to cross long slopes quickly.
    boost = np.ones((len(_RADII), size))
    boost[0, 0] = 2.5
    for _ in range(rounds):
        if not active.size:
            break
        here, h = x[active], spacing[active]
        rises = objective(here[:, None] + _stencil(size) * h[:, None], active) - value[active, None]
        broken = ~np.isfinite(rises.sum(axis=1))
        rises[broken] = 0
        slope, bend = _derivatives(rises, h)
        wanted = np.sqrt(_SECOND_DIFFERENCE / np.abs(np.diagonal(bend, axis1=1, axis2=2)))
        wanted = np.where(
            broken[:, None], h / 30, np.clip(wanted, h / 100, np.minimum(30 * h, 0.01))
        )
        spacing[active] = wanted
        free = ~(((here <= low) & (slope < 0)) | ((here >= high) & (slope > 0)))
        slope, bend = slope * free, bend * (free[:, None] & free[:, :, None])
        curvature, directions = np.linalg.eigh(-bend)
        along = (slope[:, None] @ directions)[:, 0]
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
        radius[active[lengths[:, 1] == 0]] = _LONGEST_STEP / 4
        active = active[np.where(broken, wanted.max(axis=1) > 1e-13, ~settled)]
    return x, value, active


@cache
def _stencil(size: int) -> Array:
    """Each axis and each pair of axes, forward; then the same, backward."""
    axes = np.eye(size)
    first, second = _pairs(size)
    forward = np.vstack([axes, axes[first] + axes[second]])
    return np.vstack([forward, -forward])


@cache
def _pairs(size: int) -> tuple[Rows, Rows]:
    first, second = np.triu_indices(size, 1)
    return first, second


def _derivatives(rises: Array, spacing: Array) -> tuple[Array, Array]:
    count, size = spacing.shape
    half = rises.shape[1] // 2
    forward, backward = rises[:, :half], rises[:, half:]
    sums = forward + backward
    first, second = _pairs(size)
    bend = np.empty((count, size, size))
    bend[:, range(size), range(size)] = sums[:, :size]
    mixed = (sums[:, size:] - sums[:, first] - sums[:, second]) / 2
    bend[:, first, second] = bend[:, second, first] = mixed
    slope = (forward - backward)[:, :size] / (2 * spacing)
    return slope, bend / (spacing[:, None] * spacing[:, :, None])
