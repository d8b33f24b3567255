"""Software reliability from proposal to field. The names in `__all__` are the public API."""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from predict.catalog.sheet_reading import score_survey as score_survey
    from predict.errors import InputError as InputError
    from predict.pipeline.installed import installed_size as installed_size
    from predict.pipeline.run import Prediction as Prediction
    from predict.pipeline.run import run as run
    from predict.project.loading import Project as Project
    from predict.project.loading import load_project as load_project
    from predict.reports.export import export as export
    from predict.tracking import track as track
    from predict.whatif.goals import seek_goal as seek_goal
    from predict.whatif.ranking import rank as rank
    from predict.whatif.scenarios import compare as compare
    from predict.whatif.sweeps import sweep as sweep

# Loaded on first use, because imports are most of a command's time.
_HOMES = {
    "InputError": "errors",
    "Prediction": "pipeline.run",
    "Project": "project.loading",
    "calibrate": "calibration",
    "compare": "whatif.scenarios",
    "export": "reports.export",
    "failure_data": "growth.reading",
    "installed_size": "pipeline.installed",
    "load_project": "project.loading",
    "place_project": "calibration",
    "rank": "whatif.ranking",
    "read_failures": "growth.reading",
    "run": "pipeline.run",
    "score_survey": "catalog.sheet_reading",
    "seek_goal": "whatif.goals",
    "sweep": "whatif.sweeps",
    "track": "tracking",
    "write_report": "reports.analysis",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'predict' has no attribute '{name}'")
    return getattr(importlib.import_module(f"predict.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
