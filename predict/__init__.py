"""Software reliability from proposal to field. The names in `__all__` are the public API."""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from predict.calibration import calibrate as calibrate
    from predict.calibration import place_project as place_project
    from predict.catalog.survey_score import score_survey as score_survey
    from predict.errors import InputError as InputError
    from predict.failures.data import FailureData as FailureData
    from predict.failures.reading import failure_data as failure_data
    from predict.failures.reading import read_failures as read_failures
    from predict.forecasting.backtest import backtest as backtest
    from predict.forecasting.effort import Resources as Resources
    from predict.growth.evaluation import evaluate as evaluate
    from predict.growth.fitting import fit as fit
    from predict.growth.models.catalog import growth_models as growth_models
    from predict.growth.pretest import pretest as pretest
    from predict.growth.trend import trend as trend
    from predict.pipeline.rbd import rbd_rows as rbd_rows
    from predict.pipeline.run import Prediction as Prediction
    from predict.pipeline.run import run as run
    from predict.project.loading import Project as Project
    from predict.project.loading import load_project as load_project
    from predict.reports.analysis import write_report as write_report
    from predict.reports.export import export as export
    from predict.reports.project_files import convert as convert
    from predict.reports.starter import start_project as start_project
    from predict.sizing.installed import installed_size as installed_size
    from predict.sizing.source import source_size as source_size
    from predict.tracking.before_test import pretest_project as pretest_project
    from predict.tracking.demonstration import demonstrate as demonstrate
    from predict.tracking.forecast import forecast as forecast
    from predict.tracking.observed import track as track
    from predict.whatif.allocation.allocating import allocate as allocate
    from predict.whatif.explanation import explain_change as explain_change
    from predict.whatif.goals import seek_goal as seek_goal
    from predict.whatif.ranking import rank as rank
    from predict.whatif.scenarios import compare as compare
    from predict.whatif.sweeps import sweep as sweep

# Loaded on first use, because imports are most of a command's time.
_HOMES = {
    "FailureData": "failures.data",
    "InputError": "errors",
    "Prediction": "pipeline.run",
    "Project": "project.loading",
    "Resources": "forecasting.effort",
    "allocate": "whatif.allocation.allocating",
    "backtest": "forecasting.backtest",
    "calibrate": "calibration",
    "compare": "whatif.scenarios",
    "convert": "reports.project_files",
    "demonstrate": "tracking.demonstration",
    "evaluate": "growth.evaluation",
    "explain_change": "whatif.explanation",
    "export": "reports.export",
    "failure_data": "failures.reading",
    "fit": "growth.fitting",
    "forecast": "tracking.forecast",
    "growth_models": "growth.models.catalog",
    "installed_size": "sizing.installed",
    "load_project": "project.loading",
    "place_project": "calibration",
    "pretest": "growth.pretest",
    "pretest_project": "tracking.before_test",
    "rank": "whatif.ranking",
    "rbd_rows": "pipeline.rbd",
    "read_failures": "failures.reading",
    "run": "pipeline.run",
    "score_survey": "catalog.survey_score",
    "seek_goal": "whatif.goals",
    "source_size": "sizing.source",
    "start_project": "reports.starter",
    "sweep": "whatif.sweeps",
    "track": "tracking.observed",
    "trend": "growth.trend",
    "write_report": "reports.analysis",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'predict' has no attribute '{name}'")
    found = getattr(importlib.import_module(f"predict.{_HOMES[name]}"), name)
    if not isinstance(found, type):
        found = importlib.import_module("predict.arguments").with_named_errors(found)
    return globals().setdefault(name, found)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
