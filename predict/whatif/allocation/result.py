"""An allocation: each block's budget beside its prediction."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from predict.formulas.rates import mean_time
from predict.pipeline.figures import Bounds
from predict.project.loading import Project
from predict.project.requirements import Span
from predict.results import NOT_IN_JSON, Result, Source
from predict.whatif.allocation.software import WITHIN
from predict.whatif.metrics import period_of


@dataclass(frozen=True)
class Budget:
    """Rates are critical failures per operating hour of the project, of the whole block.

    `allocated_rate` is NaN where no budget exists, and infinite where any rate will do. Hardware
    rates are taken as exact, so their `probability` of meeting the budget is 1 or 0.
    """

    JSON_PROPERTIES = ("allocated_mttcf_hours", "predicted_mttcf_hours", "gap", "ratio", "met")

    name: str
    kind: str  # "software" or "hardware"
    fixed: bool
    quantity: int
    repair_hours: float  # which the budget counts on
    allocated_rate: float
    predicted_rate: float
    probability: float
    by_own_requirement: bool = False  # which is tighter than its share
    bounds: Mapping[str, Bounds] = field(default_factory=dict)
    hours_share: float = 1.0  # its own operating hours over the project's
    severe_fraction: float | None = None
    effective_ksloc: float | None = None
    fielded_defects: float | None = None
    most_fielded_defects: float | None = None
    fielded_density: float | None = None
    highest_density: float | None = None
    extra_test_months: float | None = None  # beyond the project's own
    extra_test_hours: float | None = None

    @property
    def allocated_mttcf_hours(self) -> float:
        return float(mean_time(self.allocated_rate))

    @property
    def predicted_mttcf_hours(self) -> float:
        return float(mean_time(self.predicted_rate))

    @property
    def gap(self) -> float:
        """The rate that has still to go; negative where there is room."""
        return self.predicted_rate - self.allocated_rate

    @property
    def ratio(self) -> float:
        """The prediction over the budget."""
        if self.allocated_rate == 0:
            return math.inf if self.predicted_rate else 1.0
        return self.predicted_rate / self.allocated_rate

    @property
    def met(self) -> bool:
        return self.ratio <= WITHIN


@dataclass(frozen=True)
class AllocatedFigure:
    """One figure of the requirement, and what the predictions and the budgets give for it."""

    metric: str
    required: float
    predicted: float
    with_budgets: float
    fixed_alone: float  # with every other block perfect
    tightest: bool


@dataclass(frozen=True)
class Allocation(Result):
    """A requirement, divided among the blocks. It is also a collection of their names.

    If it is not `feasible`, `limited_by` names the fixed blocks that miss the requirement by
    themselves, the largest first, or else those that miss a requirement of their own. `factor` is
    the common one on the method's relative rates.
    """

    PAGE = "allocation.allocation_page"
    REPORT_PAGE = "allocation.whole_page"
    CHARTS = "allocation.allocation_charts"
    SHEETS = "allocation.add_supplier_sheets"

    name: str
    method: str
    margin: float
    month: int
    months: Span
    confidence: float
    feasible: bool
    limited_by: tuple[str, ...]
    factor: float
    requirement: tuple[AllocatedFigure, ...]
    blocks: Mapping[str, Budget]
    doubts: tuple[str, ...]
    sources: tuple[Source, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    project: Project = field(metadata=NOT_IN_JSON)

    @property
    def period(self) -> str:
        return period_of(self.months)

    @property
    def input_files(self) -> Iterable[Path]:
        return self.project.files

    def __len__(self) -> int:
        return len(self.blocks)

    def __iter__(self) -> Iterator[str]:
        return iter(self.blocks)

    def __getitem__(self, name: str) -> Budget:
        return self.blocks[name]

    def _headline(self) -> Mapping[str, Any]:
        over = sum(not each.met for each in self.blocks.values())
        shown = {"name": self.name, "method": self.method, "feasible": self.feasible}
        return shown | {"blocks": len(self)} | ({"over_budget": over} if self.feasible else {})

    def _rows(self) -> Iterable[Any]:
        return self.blocks.values()
