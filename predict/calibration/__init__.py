"""Past projects to a density model, with its leave-one-out accuracy."""

from predict.calibration.calibrating import calibrate
from predict.calibration.placing import place_project
from predict.calibration.result import Calibration, Placement

__all__ = ["Calibration", "Placement", "calibrate", "place_project"]
