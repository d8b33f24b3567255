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
_SAFETY = 10  # times the gain that the quadratic model promises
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
    to_beat: float | None = None,
) -> tuple[Array, Array, Rows]:
    """The local maximum above each start, its value, and the starts that were still climbing.

    Central differences give the gradient g and the Hessian H = V diag(e) V'. The step is
    V diag(1 / |e|) V' g, which rises at a saddle too. It is cut to several trust radii, and the
    best of those trials is taken. A coordinate that presses against the box is held there.

    `to_beat` says that all starts climb one objective, and that only a maximum above this value
    matters. A start then stops if the objective is concave there and promises far too little to
    win. One that comes close to the best start is dropped: its value is minus infinity.

    References
    ----------
    Nocedal and Wright (2006), Numerical Optimization, sections 3.4 (eigenvalue modification),
    4.1 (trust regions) and 8.1 (finite differences).
    """
    x = _within(starts, low, high)
    count, size = x.shape
    value, active = np.full(count, -np.inf), np.arange(count)
    spacing, radius = np.full(x.shape, first_spacing), np.full(count, _LONGEST_STEP / 4)
    # The first trial overshoots along the flattest direction, to cross long slopes quickly.
    boost = np.ones((len(_RADII), size))
    boost[0, 0] = 2.5
    stencil, differences = _stencil(size)
    for _ in range(rounds):
        if not active.size:
            break
        here, h = x[active], spacing[active]
        around = objective(here[:, None] + stencil * h[:, None], active)
        centre, rises = around[:, 0], around[:, 1:] - around[:, :1]
        undefined = ~np.isfinite(rises.sum(axis=1))
        rises[undefined] = 0
        derivatives = rises @ differences
        gradient = derivatives[:, :size] / h
        hessian = derivatives[:, size:].reshape(-1, size, size) / (h[:, None] * h[:, :, None])
        wanted = np.sqrt(_SECOND_DIFFERENCE / np.abs(hessian.diagonal(0, 1, 2)))
        wanted = _within(wanted, h / 100, np.minimum(30 * h, 0.01))
        spacing[active] = wanted = np.where(undefined[:, None], h / 30, wanted)
        if (held := np.where(gradient < 0, here <= low, here >= high)).any():
            gradient, hessian = gradient * ~held, hessian * ~(held[:, None] | held[:, :, None])
        curvature, directions = _eigen(-hessian)
        along = (gradient[:, None] @ directions)[:, 0]
        newton = along / np.maximum(np.abs(curvature), 1e-14)

        reach = np.minimum(radius[active, None, None] * _RADII, _LONGEST_STEP)
        steps = _within(newton[:, None] * boost, -reach, reach)
        trials = _within(here[:, None] + steps @ directions.swapaxes(1, 2), low, high)
        values = objective(trials, active)
        best = values.argmax(axis=1)
        taken = np.arange(active.size), best
        gain = values[taken] - centre
        better = gain > 0
        x[active] = np.where(better[:, None], trials[taken], here)
        value[active] = np.maximum(values[taken], centre)

        lengths = np.abs(steps).max(axis=2)
        shortened = np.where(better, lengths[taken], lengths[:, -1] / 16)
        radius[active] = np.where(lengths[:, 1] > 0, shortened, _LONGEST_STEP / 4)
        promised = (along * steps[:, 1]).sum(axis=1)
        settled = (np.maximum(promised, gain) < tolerance) & (wanted < 10 * h).all(axis=1)
        # After so short a full step, the error left is of the order of its square.
        settled |= (np.abs(newton).max(axis=1) < _LAST_STEP) & (promised < 1e-8) & (best == 1)
        if to_beat is not None and to_beat > -np.inf:
            hope = value[active] + _SAFETY * (along * newton).sum(axis=1)
            settled |= (curvature[:, 0] > 0) & (hope < to_beat)
        going = np.where(undefined, wanted.max(axis=1) > 1e-13, ~settled)
        active = active[going & (centre > -np.inf)]
        if to_beat is not None and count > 1:
            leader = value.argmax()
            merged = (np.abs(x[active] - x[leader]).max(axis=1) <= _SAME) & (active != leader)
            value[active[merged]], active = -np.inf, active[~merged]
    return x, value, active


def _within(values: Array, low: Array, high: Array) -> Array:
    """As `np.clip`, whose checks cost more than the work on arrays this small."""
    return np.minimum(np.maximum(values, low), high)


def _eigen(matrices: Array) -> tuple[Array, Array]:
    if matrices.shape[-1] == 1:
        return matrices[:, 0], np.ones(matrices.shape)
    return np.linalg.eigh(matrices)


@cache
def _stencil(size: int) -> tuple[Array, Array]:
    """The centre and steps along each axis and pair of axes; the map from rises to derivatives."""
    axes = np.eye(size)
    first, second = np.triu_indices(size, 1)
    forward = np.vstack([axes, axes[first] + axes[second]])
    hessian = np.zeros((len(forward), size, size))
    hessian[range(size), range(size), range(size)] = 1
    for pair, (i, j) in enumerate(zip(first.tolist(), second.tolist(), strict=True), size):
        hessian[[pair, i, j], i, j] = hessian[[pair, i, j], j, i] = 0.5, -0.5, -0.5
    gradient, hessians = np.eye(len(forward), size) / 2, hessian.reshape(len(forward), -1)
    steps = np.vstack([np.zeros(size), forward, -forward])
    return steps, np.block([[gradient, hessians], [-gradient, hessians]])
