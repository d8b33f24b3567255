"""The project file. Docstrings and descriptions here reach editors through the JSON Schema."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    ValidationInfo,
    model_validator,
)

from predict.catalog.languages import language_named
from predict.catalog.survey import Origin
from predict.errors import InputError, Problem, at_key, raise_any
from predict.files.schema import (
    NUMBER_OR_TEXT_SCHEMA,
    NUMBER_SCHEMA,
    Amount,
    DateText,
    ErrorFactor,
    FormatVersion,
    Hours,
    InnerShare,
    PositiveHours,
    Section,
    Text,
    whole,
    within,
)
from predict.names import choose, fold
from predict.project.blocks import MOST_BLOCKS, Diagram, Hardware
from predict.project.density import Density
from predict.project.library import Library
from predict.project.operation import (
    MOST_MONTHS,
    DutyCycle,
    FailuresPerDefect,
    Growth,
    MonthCount,
    Restore,
    SevereFraction,
)
from predict.project.requirements import AllocationSection, ComponentRequirement, Requirement
from predict.units import parse_number, parse_share

MOST_COMPONENTS = 10_000
MOST_RELEASES = 500
TOTAL_NAME = "total"
SYSTEM_NAME = "system"
_UNNAMED = "Unnamed project"


@dataclass(frozen=True)
class Context:
    """What checking one part of a project needs to know of the rest."""

    library: Library
    components: list[str]
    hardware: list[str]


class Size(Section):
    """KSLOC by origin, function points of new code, and installed KB of COTS."""

    new: Amount = 0.0
    modified: Amount = 0.0
    lightly_modified: Amount = 0.0
    deleted: Amount = 0.0
    generated: Amount = 0.0
    reused: Amount = 0.0
    function_points: Amount = 0.0
    cots_kb: Amount = 0.0

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if not self.model_fields_set:
            raise InputError("no size is given. Write, say, {new: 12}.")
        return self


class Increment(Section):
    """A part of a component, which may have its own density."""

    size: Size
    density: Density | None = None


class Component(Section):
    """A piece of software. Its duty cycle and the like override the project's."""

    SYNONYMS = {"mtbcf": "mttcf"}

    language: Annotated[Text, AfterValidator(language_named)] | None = None
    size: Size | None = None
    increments: list[Increment] | None = Field(default=None, min_length=1)
    density: Density | None = None
    size_weights: dict[Origin, Amount] = {}
    duty_cycle: DutyCycle | None = None
    severe_fraction: SevereFraction | None = None
    restore: Restore | None = None
    growth: Growth | None = None
    failures_per_defect: FailuresPerDefect | None = None
    mttcf: PositiveHours | None = Field(
        default=None, description="A vendor's or a measured figure, in place of size and density."
    )
    error_factor: ErrorFactor | None = Field(default=None, description="Of that MTTCF.")
    requirement: ComponentRequirement | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.mttcf is not None:
            return self._with_a_given_mttcf()
        if self.error_factor is not None:
            message = (
                "this is the error of a given `mttcf`. For a density, set uncertainty.density."
            )
            raise at_key(message, "error_factor")
        if (self.size is None) == (self.increments is None):
            raise InputError(
                "a component has a `size`, `increments` or a vendor's `mttcf`. Give one of them."
            )
        if not (self.density or (self.increments and all(i.density for i in self.increments))):
            raise at_key("this key is required. Add, say, {fielded: 0.5}.", "density")
        return self

    def _with_a_given_mttcf(self) -> Self:
        unused = ("size", "increments", "density", "size_weights", "growth", "failures_per_defect")
        message = "a given `mttcf` is a constant figure, which this does not change. Remove one."
        raise_any(Problem(message, path=(key,)) for key in unused if getattr(self, key))
        if self.severe_fraction == 0:
            message = (
                "with an MTTCF, some failures are critical. Give more than 0, or leave it out."
            )
            raise at_key(message, "severe_fraction")
        return self


class Testing(Section):
    """System test: its length, its hours, the share of defects that it finds, and their peak."""

    months: MonthCount | None = None
    hours_per_month: PositiveHours | None = None
    efficiency: InnerShare | None = None
    peak: (
        Annotated[float, PlainValidator(within(parse_share, 0.001, 1)), NUMBER_OR_TEXT_SCHEMA]
        | None
    ) = None
    extra_months: (
        Annotated[float, PlainValidator(within(parse_number, 0, MOST_MONTHS)), NUMBER_SCHEMA] | None
    ) = Field(
        default=None,
        description="Months of test beyond the plan, which leave fewer fielded defects.",
    )


class Uncertainty(Section):
    """Error factors: the 95th percentile over the median. 1 means no error."""

    scope: ErrorFactor | None = None
    sizing: ErrorFactor | None = None
    density: ErrorFactor | None = None
    growth_rate: ErrorFactor | None = None
    efficiency: ErrorFactor | None = None
    severe_fraction: ErrorFactor | None = None
    restore: ErrorFactor | None = None


class TitleBlock(Section):
    """What reports show of the document itself."""

    SYNONYMS = {"organization": "organisation"}

    author: Text | None = None
    organisation: Text | None = None
    revision: Text | None = None
    date: DateText | None = None
    reference: Text | None = None


def _known_component(name: str, info: ValidationInfo) -> str:
    context: Any = info.context
    return choose(name, context.components, "component")


class Release(Section):
    """A later release. Its defects start to show in the month after `month`."""

    name: Text
    month: Annotated[int, PlainValidator(whole(0, MOST_MONTHS)), NUMBER_SCHEMA]
    sizes: dict[Annotated[Text, AfterValidator(_known_component)], Size] = Field(min_length=1)


class Staffing(Section):
    """The work that a defect causes, and the people at hand."""

    hours_per_fix: PositiveHours | None = None
    hours_per_person_month: PositiveHours | None = None
    maintainers: Amount | None = None
    hours_per_defect_found: Hours | None = None
    hours_per_test_hour: Amount | None = None

    @model_validator(mode="after")
    def _usable(self) -> Self:
        testers_only = self.hours_per_defect_found is not None and self.maintainers is None
        if self.hours_per_fix is None and not testers_only:
            raise at_key("this key is required. Add the hours that a fix takes.", "hours_per_fix")
        return self


class ProjectSection(Section):
    """A software reliability prediction."""

    format: FormatVersion = 1
    name: Annotated[Text, BeforeValidator(lambda name: _UNNAMED if name is None else name)] = (
        _UNNAMED
    )
    document: TitleBlock | None = None
    mission: PositiveHours = Field(description='The length of one mission, such as "8 h".')
    duty_cycle: DutyCycle = Field(
        description="Operating hours a month: continuous, office, a number, or a list by month."
    )
    copies: Annotated[float, PlainValidator(within(parse_number, 1)), NUMBER_SCHEMA] = Field(
        1.0, description="Installed units."
    )
    severe_fraction: SevereFraction = Field(
        description="The share of defects that affect availability, or `calibrated`."
    )
    restore: Restore
    growth: Growth | None = None
    failures_per_defect: FailuresPerDefect | None = Field(
        default=None, description="The failures that a defect causes before it is fixed."
    )
    testing: Testing | None = None
    confidence: InnerShare | None = Field(default=None, description="Of the bounds.")
    uncertainty: Uncertainty | None = None
    requirement: Requirement | None = None
    size_weights: dict[Origin, Amount] = {}
    components: dict[Text, Component] = Field(min_length=1, max_length=MOST_COMPONENTS)
    releases: list[Release] | None = Field(default=None, max_length=MOST_RELEASES)
    staffing: Staffing | None = None
    hardware: dict[Text, Hardware] | None = Field(default=None, max_length=MOST_BLOCKS)
    system: Diagram | None = None
    allocation: AllocationSection | None = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        """The software's MTTCF may be called an MTBCF, but not where the system has its own."""
        keys = {fold(str(k)): v for k, v in given.items()} if isinstance(given, Mapping) else {}
        required = keys.get("requirement")
        if isinstance(required, Mapping) and (keys.get("hardware") or keys.get("system")):
            for key in (key for key in map(str, required) if fold(key) == "mtbcf"):
                message = (
                    "whose MTBCF is this? Write system_mtbcf, or mttcf for the software alone."
                )
                raise at_key(message, "requirement", key)
        return given

    @property
    def has_system(self) -> bool:
        return bool(
            self.hardware or self.system or (self.requirement and self.requirement.system_mtbcf)
        )

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        rows = [TOTAL_NAME, SYSTEM_NAME] if self.has_system else [TOTAL_NAME]
        taken = {name: f"the RBD sheet's row for the {name}" for name in rows}
        for section, names in (("components", self.components), ("hardware", self.hardware or {})):
            for name in names:
                if fold(name) in taken:
                    raise at_key(
                        f"this name is taken by {taken[fold(name)]}. Rename it.", section, name
                    )
                taken[fold(name)] = f"{section}.{name}"
        return self

    @model_validator(mode="after")
    def _releases_have_densities(self) -> Self:
        for index, release in enumerate(self.releases or ()):
            for name in release.sizes:
                if self.components[name].mttcf is not None:
                    message = f"{name} has a given MTTCF, and no density for more code. Remove it."
                    raise at_key(message, "releases", index, "sizes", name)
                if self.components[name].density is None:
                    message = f"a release takes the component's density. Give {name} a `density`."
                    raise at_key(message, "releases", index, "sizes", name)
        return self
