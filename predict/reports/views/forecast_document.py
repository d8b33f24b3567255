"""The JSON of `predict forecast`."""

from typing import Any

from predict.forecasting.backtest import Backtest
from predict.forecasting.predictive import Figure
from predict.forecasting.result import Forecast, Stop
from predict.growth.mission import reciprocal
from predict.reports.views.backtest import backtest_entry
from predict.reports.views.failures import data_document
from predict.results import document


def forecast_document(result: Forecast, backtest: Backtest | None = None) -> dict[str, Any]:
    stop, reliability = result.to_objective, result.reliability
    body = {
        "data": None if result.method == "given" else data_document(result.data),
        "method": result.method,
        "confidence": result.confidence,
        "horizon": result.horizon,
        "failures": _figure(result.failures),
        "intensity": result.intensity.median,
        "expected_intensity": result.intensity.expected,
        "mttf": reciprocal(result.intensity.median),
        "mission": result.service.mission,
        "severe_fraction": result.service.severe_fraction,
        "reliability": reliability and reliability.point,
        "time_to_objective": result.time_to_objective,
        "bounds": {
            "intensity": _bounds(result.intensity),
            "reliability": _bounds(reliability),
            "time_to_objective": _bounds(stop.time if stop else None),
        },
        "weights": result.weights,
        "parameters": result.parameters,
        "scatter": result.scatter,
        "periods": [_entry(period) for period in result.periods],
        "next_failures": [_entry(each) for each in result.next_failures],
        "remaining": _figure(result.remaining),
        "objective": result.objective and vars(result.objective) | (_stop(stop) or {}),
        "least_cost": _stop(result.least_cost),
        "shipment": result.shipment and _entry(result.shipment),
        "sources": [vars(source) for source in result.sources],
        "assumptions": result.assumptions,
    }
    if backtest is not None:
        body["backtest"] = backtest_entry(backtest)
    return document(body, all_warnings(result, backtest))


def all_warnings(result: Forecast, backtest: Backtest | None) -> list[str]:
    return list(dict.fromkeys((*result.warnings, *(backtest.warnings if backtest else ()))))


def _figure(value: Figure | None) -> dict[str, float | None] | None:
    return None if value is None else dict(vars(value))


def _bounds(value: Figure | None) -> list[float | None] | None:
    return None if value is None or value.low is None else [value.low, value.high]


def _entry(answers: object) -> dict[str, Any]:
    return {
        name: _figure(value) if isinstance(value, Figure) else value
        for name, value in vars(answers).items()
    }


def _stop(stop: Stop | None) -> dict[str, Any] | None:
    return None if stop is None else _entry(stop)
