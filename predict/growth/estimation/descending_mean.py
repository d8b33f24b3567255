"""Searches that need no derivatives: Zhuang's descending mean, and the simplex method."""

from collections.abc import Callable

import numpy as np

from predict.formulas.arrays import Array

Score = Callable[[Array], Array]  # of a row of coordinates each; higher is better

_SAMPLES_PER_AXIS = 150
_KEPT_PER_AXIS = 8
_MOST_ROUNDS = 40
_MARGIN = 0.25


def descending_mean(score: Score, first: tuple[Array, Array], low: Array, high: Array) -> Array:
    """The best points found by sampling a box, from `first` on, and shrinking it around them.

    Each round keeps the best points that beat the mean score of the last round's, and takes the
    box that holds them, with a margin. It ends when the mean stops improving.

    References
    ----------
    Zhuang (1998).
    """
    generator = np.random.default_rng(0)
    size = low.size
    box, mean = first, -np.inf
    kept, values = np.empty((0, size)), np.empty(0)
    for _ in range(_MOST_ROUNDS):
        fresh = generator.uniform(*box, size=(_SAMPLES_PER_AXIS * size, size))
        points, scores = np.vstack([kept, fresh]), np.concatenate([values, score(fresh)])
        best = np.argsort(-scores)[: _KEPT_PER_AXIS * size]
        best = best[scores[best] > mean]
        if not best.size:
            break
        kept, values = points[best], scores[best]
        previous, mean = mean, float(values.mean())
        if mean - previous < 1e-9:
            break
        margin = _MARGIN * np.ptp(kept, axis=0)
        box = (
            np.maximum(kept.min(axis=0) - margin, low),
            np.minimum(kept.max(axis=0) + margin, high),
        )
    return kept


def nelder_mead(score: Score, start: Array, low: Array, high: Array, precision: float) -> Array:
    """SciPy's simplex method, restarted until it gains nothing, since it stalls at kinks.

    References
    ----------
    Nelder and Mead (1965), A simplex method for function minimization.
    """
    from scipy.optimize import minimize

    def loss(x: Array) -> float:
        return -float(score(np.clip(x, low, high)[None])[0])

    x, value = start, loss(start)
    for width in (0.3, -0.05, 0.5, -0.01, 0.1, -0.3):
        simplex = np.vstack([x, x + width * np.eye(x.size)])
        found = minimize(
            loss,
            x,
            method="Nelder-Mead",
            options={"initial_simplex": simplex, "xatol": precision, "fatol": precision / 100},
        )
        gain = value - found.fun
        if gain > 0:
            x, value = np.clip(found.x, low, high), found.fun
        if not gain > precision / 100:
            break
    return x
