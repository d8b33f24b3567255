"""How each component is used, after the project's values and the defaults have filled its gaps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from predict.catalog.tables import DEFAULT_GROWTH_ROW, shipped_table
from predict.errors import InputError
from predict.formulas.restore import mean_restore_hours
from predict.pipeline.draws import Revision, sigma_of
from predict.pipeline.ledger import Ledger
from predict.pipeline.parts import Part
from predict.project.loading import Project
from predict.project.operation import CALIBRATED, MOST_MONTHS, Duty, Growth, RestoreAction
from predict.project.schema import Uncertainty


@dataclass(frozen=True)
class Usage:
    """With growth by use, `growth_hours` is given and `growth_rate` is NaN."""

    duty: Duty
    severe_fraction: float
    restore: tuple[RestoreAction, ...]
    mtswr_hours: float
    growth_rate: float
    growth_months: int
    growth_shape: float
    growth_hours: float | None
    failures_per_defect: float
    growth_sigma: float
    severe_sigma: float
    calibrated: frozenset[str]  # of "growth" and "severe_fraction"
    revision: Revision | None = None


def usage_of(project: Project, parts: Sequence[Part], ledger: Ledger) -> Usage:
    """The usage of the component that these parts make up."""
    return _UsageReader(project, parts, ledger).usage()


def _uncalibrated(growth: Growth) -> Growth:
    return growth.model_copy(update={"row": None}) if growth.row == CALIBRATED else growth


class _UsageReader:
    def __init__(self, project: Project, parts: Sequence[Part], ledger: Ledger) -> None:
        self.project, self.spec, self.ledger = project, project.spec, ledger
        self.name = parts[0].component
        self.component = self.spec.components[self.name]
        self.surveys = [d.score.survey for part in parts for d in part.density.methods if d.score]
        self.calibrated: set[str] = set()

    def usage(self) -> Usage:
        spec, component = self.spec, self.component
        if component.duty_cycle:
            for row in component.duty_cycle.rows:
                self.ledger.figure("duty-cycles", row)
            self.ledger.assume(
                "its own figures use its own duty cycle. The total, the system and the RBD sheet "
                "use the project's hours, so that the rates add up.",
                self.name,
            )
        restore = component.restore or spec.restore
        figures = self._of_given_mttcf() if component.mttcf else self._of_defects()
        return Usage(
            duty=component.duty_cycle or spec.duty_cycle,
            restore=tuple(restore),
            mtswr_hours=mean_restore_hours(
                [a.time for a in restore], [a.weight or 0 for a in restore]
            ),
            calibrated=frozenset(self.calibrated),
            **figures,
        )

    def _of_given_mttcf(self) -> dict[str, Any]:
        own = self.component.severe_fraction
        if isinstance(own, str):
            self._calibration("severe_fraction")
        others = "" if own else " Its other failures are unknown, and left out of the MTTF."
        self.ledger.assume(
            f"its given MTTCF holds in every month, with no growth.{others}", self.name
        )
        months = self._growth_figure([_uncalibrated(self.spec.growth or Growth())], "months")
        return {
            "severe_fraction": own or 1.0,
            "severe_sigma": 0.0,
            "failures_per_defect": 1.0,
            "growth_rate": 0.0,
            "growth_months": int(months),
            "growth_shape": 1.0,
            "growth_hours": None,
            "growth_sigma": 0.0,
        }

    def _of_defects(self) -> dict[str, Any]:
        spec, component = self.spec, self.component
        own, error_factor = component.severe_fraction, None
        severe = spec.severe_fraction if own is None else own
        if isinstance(severe, str):
            calibration = self._calibration("severe_fraction")
            severe, error_factor = calibration.value, calibration.error_factor
        per_defect = component.failures_per_defect or spec.failures_per_defect
        return self._growth() | {
            "severe_fraction": severe,
            "severe_sigma": self._sigma("severe_fraction", error_factor),
            "failures_per_defect": self.ledger.given_or_default(per_defect, "failures_per_defect"),
        }

    def _growth(self) -> dict[str, Any]:
        """Each figure comes from the nearest section that has it, itself or through its row."""
        sections = [each for each in (self.component.growth, self.spec.growth) if each]
        pace = next((each for each in sections if each.rate or each.hours or each.row), Growth())
        if pace.row != CALIBRATED and not any(survey.growth for survey in self.surveys):
            # With a pace of its own, a component that has no calibration needs none.
            sections = [_uncalibrated(each) for each in sections]
        months, shape = (self._growth_figure(sections, key) for key in ("months", "shape"))
        whole = min(math.ceil(months), MOST_MONTHS)
        rate = math.nan if pace.hours else self._growth_figure(sections, "rate")
        self._doubt_other_growth(rate, months, shape, pace.row == CALIBRATED)
        if pace.row not in (None, CALIBRATED) and (pace.rate or pace.hours):
            self.ledger.warn(
                f'The growth names the row "{pace.row}", but has a rate or hours of its own, which '
                "are used. Remove them to use the row's rate.",
                self.name if pace is self.component.growth else "",
            )
        error_factor = self._row(pace.row).error_factor if pace.row else None
        return {
            "growth_rate": rate * (whole / months) ** shape,
            "growth_months": whole,
            "growth_shape": shape,
            "growth_hours": pace.hours,
            "growth_sigma": self._sigma("growth_rate", error_factor),
        }

    def _growth_figure(self, nearest_first: list[Growth], key: str) -> float:
        for growth in nearest_first:
            if (value := getattr(growth, key)) is not None:
                return float(value)
            if growth.row:
                return float(getattr(self._row(growth.row), key) or 1.0)
        if key == "shape":
            return 1.0
        value = self.ledger.figure("growth", DEFAULT_GROWTH_ROW, key)
        self.ledger.defaulted(f"growth.{key}", value)
        return value

    def _row(self, name: str) -> Any:
        if name == CALIBRATED:
            return self._calibration("growth")
        self.ledger.figure("growth", name, "rate")
        return shipped_table("growth").rows[name]

    def _calibration(self, key: str) -> Any:
        found = [figures for survey in self.surveys if (figures := getattr(survey, key))]
        if not found or any(each != found[0] for each in found):
            own = getattr(self.component, key) is not None
            what = "growth" if key == "growth" else "severe fraction"
            raise InputError(
                f"{self.name} has {'more than one' if found else 'no'} calibrated {what}. Give "
                f"it a `{key}` of its own, or take its density from one calibration on a "
                f"tracker's dated reports{'' if key == 'growth' else ' with their severities'}.",
                self.project.place(("components", self.name, key) if own else (key,)),
            )
        self.calibrated.add(key)
        return found[0]

    def _doubt_other_growth(self, rate: float, months: float, shape: float, named: bool) -> None:
        remedy = "Set the growth to `calibrated`"
        if named:
            remedy = "The growth's own figures take the place of the calibrated ones: remove them"
        for fitted in (survey.growth for survey in self.surveys):
            if fitted and not all(
                math.isclose(*pair, rel_tol=0.02)
                for pair in ((fitted.rate, rate), (fitted.months, months), (fitted.shape, shape))
            ):
                self.ledger.doubt(
                    f"its density was calibrated with a growth rate of {fitted.rate:.3g}, and "
                    f"holds only with that profile. {remedy}.",
                    self.name,
                )

    def _sigma(self, key: str, of_source: float | None) -> float:
        """The project's own error factor wins, then the source's, then the default."""
        given = getattr(self.spec.uncertainty or Uncertainty(), key) or of_source
        return sigma_of(self.ledger.given_or_default(given, f"uncertainty.{key}"))
