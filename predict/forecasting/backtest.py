"""How each model and the combination would have predicted these very data, a row at a time."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting import constants
from predict.forecasting.choosing import too_few
from predict.forecasting.combination import combine
from predict.forecasting.named import fit_named, read_fit_options
from predict.forecasting.one_step import NextRow, u_plot
from predict.forecasting.phases import calendar_months, ensemble_for
from predict.forecasting.refitting import earlier_curve
from predict.forecasting.sparse import ConstantRate
from predict.formulas.arrays import Array
from predict.growth.assessment import ks_critical
from predict.growth.estimation.point import point_fit
from predict.growth.models.base import GrowthModel, UnsuitedError, stand_in_for_zero
from predict.growth.models.catalog import MODELS, read_models
from predict.growth.options import FitOptions
from predict.names import option
from predict.results import NOT_IN_JSON, Result, Source

COMBINED = "combined"
_FEWEST_ROWS = 3
_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class BacktestScore:
    """One forecaster's record. The arrays have an entry for each step."""

    model: str
    log_likelihood: float  # prequential: higher is better
    u_distance: float
    bias: str | None  # "optimistic" or "pessimistic", if the distance is significant
    error: float  # for counts the mean absolute error; for times the median factor between gaps
    stand_ins: int  # the steps at which it had no estimate, and a constant rate stood in
    predicted: Array = field(repr=False)  # the median gap, or the expected count
    log_likelihoods: Array = field(repr=False)
    # u, and the share at or below it
    u_plot: tuple[Array, Array] = field(repr=False, metadata=NOT_IN_JSON)


@dataclass(frozen=True, eq=False)
class Backtest(Result):
    """The scores, best first. `backtest["weibull"]` is one model's."""

    PAGE = "backtest.backtest_page"
    CHARTS = "backtest.backtest_charts"

    data: FailureData = field(metadata=NOT_IN_JSON)
    rows: tuple[int, ...]  # those predicted, numbered as `first` takes them
    observed: Array  # each one's gap or count
    window: int | None
    u_critical: float
    models: tuple[BacktestScore, ...]
    sources: tuple[Source, ...]
    warnings: tuple[str, ...]

    @property
    def scores(self) -> tuple[BacktestScore, ...]:
        return self.models

    @property
    def input_files(self) -> list[str]:
        return [self.data.source]

    def __getitem__(self, model: str | int) -> BacktestScore:
        if not isinstance(model, str):
            return self.models[model]
        name = model if model == COMBINED else read_models(model)[0].name
        return {score.model: score for score in self.models}[name]

    def __contains__(self, model: object) -> bool:
        try:
            return (self[model] if isinstance(model, str) else model) in self.models
        except (InputError, KeyError):
            return False

    def __iter__(self) -> Iterator[BacktestScore]:
        return iter(self.models)

    def __len__(self) -> int:
        return len(self.models)

    def _headline(self) -> dict[str, Any]:
        return {"rows": len(self.rows), "models": len(self), "best": self.models[0].model}

    def _rows(self) -> Iterable[BacktestScore]:
        return self.models


def backtest(
    data: FailureData,
    models: str | Iterable[str] | None = None,
    *,
    window: int | None = None,
    validate_from: int | None = None,
    validate_to: int | None = None,
    phase: str = "test",
    progress: Callable[[Sequence[int]], Iterable[int]] = iter,
    **fit_options: Any,
) -> Backtest:
    """Score how each model would have predicted each row from the rows before it.

    The score is the prequential log-likelihood, the sum of ln p(row i | the rows before i).

    Parameters
    ----------
    data : the failures, as times or as whole counts.
    models : the models to score beside the default combination; by default all that apply.
    window : fit to only this many rows before each step.
    validate_from, validate_to : the numbers of the first and the last row to predict.
    phase : "test", or "field" for the combination with priors from fielded software.
    progress : wraps the loop over the rows, as `rich.progress.track` does.
    **fit_options : options of `fit`, such as method="ls".

    References
    ----------
    Abdel-Ghaly, Chan and Littlewood (1986), IEEE Transactions on Software Engineering 12.

    Examples
    --------
    >>> data = predict.read_failures("examples/weekly_counts.csv")
    >>> sorted(score.model for score in predict.backtest(data, "goel-okumoto"))
    ['combined', 'goel-okumoto']
    """
    data.require_whole_counts("a back-test", "Give the counts themselves.")
    named = read_models(models)
    for name in ("covariates", "change_point"):
        if {"covariates": data.covariates, **fit_options}.get(name):
            said = "a back-test takes no covariate or change point. Leave one of the two out."
            raise InputError(said, option(name))
    options = read_fit_options(data, named or MODELS, fit_options)
    sources = ensemble_for(phase, None).sources
    if window is not None and (window < _FEWEST_ROWS or window % 1):
        raise InputError(f"write a number of rows, {_FEWEST_ROWS} or more.", option("window"))
    wanted = _validation_range(data, validate_from, validate_to)
    rows = wanted[:: -(-len(wanted) // _MOST_STEPS)]
    for model in named:
        fit_named(data.head(rows[0]), model, replace(options, start=None))
    tested = named or [model for model in MODELS if _applies(data, model, options)]
    zero_gap, zero_note = stand_in_for_zero(data, options, "A gap of 0")
    gaps = np.where(data.gaps > 0, data.gaps, zero_gap)

    steps: dict[str, list[Array]] = {name: [] for name in (COMBINED, *(m.name for m in tested))}
    stand_ins = dict.fromkeys(steps, 0)
    for row in progress(rows):
        past = _before(data, row, window, zero_gap)
        step, steady = NextRow(past, float(gaps[row]), float(data.counts[row])), None
        for name, found in _predictions(past, step, tested, options, phase):
            if found is None:
                stand_ins[name] += 1
                found = steady = (
                    step.by_mixture(ConstantRate(past, 0.05)) if steady is None else steady
                )
            steps[name].append(found)

    observed = (gaps if data.kind == "times" else data.counts)[list(rows)]
    critical = ks_critical(len(rows))
    scores = [
        _score(name, np.array(found), observed, data.kind, critical, stand_ins[name])
        for name, found in steps.items()
    ]
    warnings = list(data.warnings)
    if len(rows) < len(wanted):
        warnings.append(
            f"One row in {rows.step} is predicted, {len(rows)} in all. To have every row, narrow "
            "the range with --validate-from and --validate-to."
        )
    if data.kind == "times" and not data.gaps[list(rows)].all():
        warnings.append(zero_note)
    return Backtest(
        data,
        tuple(row + data.first_row for row in rows),
        observed,
        window,
        critical,
        tuple(sorted(scores, key=lambda score: -float(f"{score.log_likelihood:.9g}"))),
        sources,
        tuple(warnings),
    )


def _validation_range(data: FailureData, first: int | None, last: int | None) -> range:
    """The indices of the rows to predict."""
    size, offset = data.times.size, data.first_row
    earliest = max(_FEWEST_ROWS, int(np.searchsorted(data.times, 0.0, side="right")) + 1)
    if first is None:
        enough = min(
            constants.FEWEST_BACKTESTED, max(constants.FEWEST_TO_COMBINE, data.failures / 2)
        )
        start = max(earliest, int(np.searchsorted(np.cumsum(data.counts), enough)) + 1)
    else:
        start = first - offset
    if size <= (start if first is None else earliest):
        few = data.kind == "times" or data.failures < constants.FEWEST_TO_COMBINE
        lacking = "failures" if few else "intervals"
        raise InputError(
            f"there are too few {lacking} for a back-test. It needs {constants.FEWEST_TO_COMBINE} "
            f"failures in {_FEWEST_ROWS} rows or more, and then a row to predict.",
            data.source,
        )
    stop = size if last is None else last - offset + 1
    for flag, index, least in (("from", start, earliest), ("to", stop - 1, start)):
        if not least <= index < size:
            raise InputError(
                f"write a row from {least + offset} to {size - 1 + offset}.",
                option(f"validate_{flag}"),
            )
    return range(start, stop)


def _applies(data: FailureData, model: GrowthModel, options: FitOptions) -> bool:
    try:
        point_fit(data, model, options)
    except UnsuitedError:
        return False
    return True


def _before(data: FailureData, row: int, window: int | None, least_time: float) -> FailureData:
    past = data.head(row)
    if window is None or row <= window:
        return past
    past = past.after(row - int(window))
    return replace(past, end=past.end or least_time)


def _predictions(
    past: FailureData, step: NextRow, models: Sequence[GrowthModel], options: FitOptions, phase: str
) -> Iterator[tuple[str, Array | None]]:
    ensemble = ensemble_for(phase, calendar_months(past))
    yield COMBINED, None if too_few(past) else step.by_mixture(combine(past, 0.05, ensemble)[0])
    for model in models:
        curve = earlier_curve(past, model, options)
        yield model.name, None if curve is None else step.by_curve(curve)


def _score(
    name: str, steps: Array, observed: Array, kind: str, critical: float, stand_ins: int
) -> BacktestScore:
    logs, below, upto, predicted = steps.T
    u, shares = u_plot(below, upto)
    widest = int(np.abs(shares - u).argmax())
    distance = abs(float(shares[widest] - u[widest]))
    # Too many small values of u mean short gaps, but low counts.
    optimistic = (shares[widest] > u[widest]) == (kind == "times")
    bias = ("optimistic" if optimistic else "pessimistic") if distance > critical else None
    if kind == "times":
        error = math.exp(np.median(np.abs(np.log(predicted / observed))))
    else:
        error = float(np.abs(predicted - observed).mean())
    total = float(logs.sum())
    return BacktestScore(
        name, total, distance, bias, error, stand_ins, predicted, logs, (u, shares)
    )
