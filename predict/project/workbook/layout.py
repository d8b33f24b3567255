"""The sheets of a project workbook, and the key of the project file that each cell holds.

This is a stored format. Sheets, columns and settings are found by their titles, so a title may be
added, but never changed or removed.
"""

from dataclasses import dataclass
from typing import Literal

WORKBOOK_FORMAT = 1
SUFFIXES = (".xlsx", ".xlsm")


@dataclass(frozen=True)
class KeyHeading:
    """A column, or a row of Settings. `key` is dotted; one that starts with "@" places the row."""

    key: str
    title: str
    note: str
    unit: str = ""
    kind: Literal["number", "text", "list"] = "number"
    choices: str = ""  # the name of its drop-down list

    @property
    def path(self) -> tuple[str, ...]:
        return tuple(self.key.split("."))

    @property
    def full_title(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


@dataclass(frozen=True)
class SheetLayout:
    """The first `needed` of the columns may not be deleted."""

    name: str
    columns: tuple[KeyHeading, ...]
    needed: int = 1


def _text(key: str, title: str, note: str, choices: str = "") -> KeyHeading:
    return KeyHeading(key, title, note, kind="text", choices=choices)


def _time(key: str, title: str, note: str) -> KeyHeading:
    return KeyHeading(key, title, f"{note} Hours, or a number with its unit, such as 15 min.", "h")


def _error_factor(key: str, of: str) -> KeyHeading:
    note = "The 95th percentile over the median; 1 means no error."
    return KeyHeading(f"uncertainty.{key}", f"Error factor of {of}", note)


_ORIGINS = {
    "new": ("New", "Code that is written for this release."),
    "modified": ("Modified", "Existing code that is changed."),
    "lightly_modified": ("Lightly modified", "Existing code with only small changes."),
    "deleted": ("Deleted", "Existing code that is taken out."),
    "generated": ("Generated", "Code that a tool writes."),
    "reused": ("Reused", "Existing code that is left as it is."),
}
SIZES = (
    *(
        KeyHeading(f"size.{key}", title, f"{note} Thousands of source lines.", "KSLOC")
        for key, (title, note) in _ORIGINS.items()
    ),
    KeyHeading("size.function_points", "Function points", "New code, if its lines are not known."),
    KeyHeading("size.cots_kb", "Bought software", "The installed size of its executables.", "KB"),
)
_USE = (
    KeyHeading(
        "duty_cycle",
        "Duty cycle",
        "Continuous (730), office (176), a number, or one for each month: 100; 200; 730.",
        "h a month",
        "list",
        "duty cycles",
    ),
    KeyHeading(
        "severe_fraction",
        "Severe fraction",
        "The share of fielded defects that affect availability, such as 2%; or calibrated.",
    ),
    KeyHeading(
        "failures_per_defect", "Failures per defect", "How often a defect fails before its fix."
    ),
    _text("growth.row", "Growth", "A row of the growth table, or calibrated.", "growth"),
    KeyHeading(
        "growth.rate",
        "Growth rate",
        "How fast defects show in the field. Leave it blank to use the rate that Growth names.",
    ),
    KeyHeading(
        "growth.months", "Growth period", "The time to which the growth rate refers.", "months"
    ),
    KeyHeading(
        "growth.shape", "Growth shape", "Above 1, the defects a month rise before they fall."
    ),
    _time("growth.hours", "Growth by use", "The fleet's hours in which 63% of the defects show."),
)
_REQUIREMENT = (
    _time("requirement.mttcf", "Required MTTCF", "The least mean time to a critical failure."),
    KeyHeading("requirement.availability", "Required availability", "Such as 0.9999."),
    KeyHeading("requirement.reliability", "Required reliability", "Of one mission, such as 0.999."),
    KeyHeading("requirement.month", "Required in month", "The month of operation; the first is 1."),
    KeyHeading(
        "requirement.months",
        "Required over months",
        "In place of one month: on the average from a first to a last, written as 1; 12.",
        kind="list",
    ),
)
VERSION = KeyHeading(
    "@version", "Workbook format", "The version of this layout. Leave it as it is."
)
SETTINGS_BY_GROUP = {
    "The product and its use": (
        _text("name", "Name", "The product's name, as reports show it."),
        _time("mission", "Mission", "Required. The length of one mission."),
        *_USE[:2],
        KeyHeading("copies", "Copies", "The number of installed units."),
        *_USE[2:],
    ),
    "The requirement": (
        *_REQUIREMENT,
        _time("requirement.system_mtbcf", "Required system MTBCF", "Of the system, with repair."),
    ),
    "The title block of reports": tuple(
        _text(f"document.{key}", key.capitalize(), "Shown on reports.")
        for key in ("author", "organisation", "revision", "date", "reference")
    ),
    "System test": (
        KeyHeading("testing.months", "Test period", "The planned length of system test.", "months"),
        KeyHeading("testing.hours_per_month", "Test hours", "Hours of testing.", "h a month"),
        KeyHeading(
            "testing.efficiency", "Test efficiency", "The share of defects that test finds."
        ),
        KeyHeading("testing.peak", "Test peak", "The share of the period at which defects peak."),
        KeyHeading("testing.extra_months", "Extra test", "Testing beyond the plan.", "months"),
    ),
    "The bounds": (
        KeyHeading("confidence", "Confidence", "Of the bounds, such as 90%."),
        _error_factor("scope", "the scope"),
        _error_factor("sizing", "the sizing"),
        _error_factor("density", "the density"),
        _error_factor("growth_rate", "the growth rate"),
        _error_factor("severe_fraction", "the severe fraction"),
        _error_factor("restore", "the restore time"),
        _error_factor("efficiency", "the test efficiency"),
    ),
    "Staffing": (
        _time("staffing.hours_per_fix", "Work per fix", "To correct one fielded defect."),
        KeyHeading(
            "staffing.maintainers", "Maintainers", "The people who correct fielded defects."
        ),
        _time("staffing.hours_per_person_month", "Work per person-month", "One person's month."),
        _time("staffing.hours_per_defect_found", "Work per defect found", "A tester's, in test."),
        KeyHeading("staffing.hours_per_test_hour", "Work per test hour", "Tester hours for each."),
    ),
    "Allocation": (
        _text(
            "allocation.method", "Allocation method", "How to divide the requirement.", "methods"
        ),
        KeyHeading("allocation.margin", "Allocation margin", "The share of each budget held back."),
        KeyHeading(
            "allocation.fixed", "Fixed blocks", "They keep their rates: fan; pump.", kind="list"
        ),
    ),
    "Weights in the effective size": tuple(
        KeyHeading(f"size_weights.{key}", f"Weight of {name.lower()} code", "A new line weighs 1.")
        for key, (name, _) in (_ORIGINS | {"cots": ("Bought", "")}).items()
    ),
    "Versions": (VERSION, KeyHeading("format", "Project format", "Leave it as it is.")),
}

_COMPONENT = _text("@component", "Component", "Its name on the sheet Components.", "components")
_INCREMENT = KeyHeading(
    "@increment",
    "Increment",
    "Leave blank, unless the component is built in parts. Then add a row for each, with the "
    "component's name and the part's number, its size and, if it has its own, its density.",
)
_METHOD = KeyHeading(
    "@method",
    "Combined method",
    "Leave blank, unless several density methods are combined. Then add a row for each, with the "
    "component's name, the method's number and its density.",
)
_PER_KSLOC = "per KSLOC"
_ONE_METHOD = "Fill in one density method: a survey, a table, a history, or your own figures."

SETTINGS = SheetLayout(
    "Settings",
    (
        _text("@setting", "Setting", "Leave these titles as they are."),
        KeyHeading("@value", "Value", "A blank takes the default, which each result lists."),
        _text("@unit", "Unit", "Of a bare number. Leave it as it is."),
        _text("@meaning", "Meaning", "What the setting is for."),
    ),
    needed=2,
)
COMPONENTS = SheetLayout(
    "Components",
    (
        _text("@component", "Component", "A piece of software. Give each its own name."),
        _text("language", "Language", "Its programming language.", "languages"),
        *SIZES,
        _text(
            "density.survey", "Survey", f"Answer it on the sheet Answers. {_ONE_METHOD}", "surveys"
        ),
        _text("density.lookup", "Density table", _ONE_METHOD, "tables"),
        _text("density.row", "Table row", "The row of the density table.", "rows"),
        KeyHeading("density.fielded", "Fielded density", _ONE_METHOD, _PER_KSLOC),
        KeyHeading("density.testing", "Testing density", _ONE_METHOD, _PER_KSLOC),
        KeyHeading("density.start_of_test", "Density at start of test", _ONE_METHOD, _PER_KSLOC),
        _text("density.history", "History file", "A table of your past projects or releases."),
        _text("density.failures", "Defect reports file", "A tracker's export for that history."),
        _text("density.answers", "Answers file", "An answer sheet, in place of the sheet Answers."),
        _time("mttcf", "Vendor's MTTCF", "For bought software, in place of size and density."),
        KeyHeading(
            "error_factor", "Error factor of that MTTCF", "95th percentile over the median."
        ),
        _INCREMENT,
        _METHOD,
        *_USE,
        *_REQUIREMENT,
    ),
)
RESTORE = SheetLayout(
    "Restore",
    (
        _text("action", "Action", "One way in which service comes back after a critical failure."),
        _time("time", "Mean time", "The mean, which is often several times the typical time."),
        KeyHeading("weight", "Weight", "How often it is needed, relative to the others."),
        _text("@component", "Component", "Blank for the whole project.", "components"),
    ),
)
_ONE_RATE = "Give the rate in one of the four ways."
HARDWARE = SheetLayout(
    "Hardware",
    (
        _text("@block", "Block", "A piece of hardware. Give each its own name."),
        _time("mtbf", "MTBF", f"Mean time between failures. {_ONE_RATE}"),
        KeyHeading("failure_rate", "Failure rate", _ONE_RATE, "per h"),
        KeyHeading("fpmh", "FPMH", f"Failures per million hours. {_ONE_RATE}"),
        KeyHeading("fit", "FIT", f"Failures per thousand million hours. {_ONE_RATE}"),
        _time("mttr", "MTTR", "Required. Mean time to repair."),
        KeyHeading("quantity", "Quantity", "So many of them, in series."),
    ),
)
DIAGRAM = SheetLayout(
    "Block diagram",
    (
        _text(
            "@name",
            "Block or group",
            "A component, a piece of hardware, or your own name for a group of them. A block that "
            "stands in two rows is one block. With no rows, everything is in series.",
            "blocks",
        ),
        _text("@parent", "Part of", "The group that holds it. Blank for the whole system alone."),
        _text("@kind", "Kind of group", "How its members are joined. Blank for a block.", "groups"),
        KeyHeading("@needed", "Members needed", "For k of n: how many must work."),
    ),
)
RELEASES = SheetLayout(
    "Releases",
    (
        _text(
            "@release", "Release", "A later release, with a row for each component that it changes."
        ),
        KeyHeading("@month", "Month", "When it ships. The first release ships at month 0."),
        _COMPONENT,
        *SIZES,
    ),
)
ANSWERS = SheetLayout(
    "Answers",
    (
        _COMPONENT,
        _text("@text", "Question", "For you to read. The question is known by its id."),
        KeyHeading("answer", "Answer", "Pick one from the list, or type a number."),
        _text("note", "Evidence", "Where the answer is shown. It reaches the reports."),
        _text("@choices", "Choices", "What may be answered."),
        KeyHeading(
            "effort", "Effort", "How hard the answer is to improve, relative to the others."
        ),
        _text("@id", "Question id", "Leave it as it is."),
        KeyHeading("@increment", _INCREMENT.title, "As on the sheet Components."),
        KeyHeading("@method", _METHOD.title, "As on the sheet Components."),
    ),
)
_RATED = "For the feasibility method: from 1 to 10."
ALLOCATION = SheetLayout(
    "Allocation",
    (
        _text("@block", "Block", "Only two allocation methods need this sheet.", "blocks"),
        KeyHeading("intricacy", "Intricacy", _RATED),
        KeyHeading("state_of_the_art", "State of the art", _RATED),
        KeyHeading("operating_time", "Operating time", _RATED),
        KeyHeading("environment", "Environment", _RATED),
        KeyHeading("modules", "Modules", "For the AGREE method: the block's number of modules."),
        KeyHeading(
            "importance", "Importance", "For AGREE: the chance that its failure ends a mission."
        ),
        _time("operating_hours", "Operating hours", "For AGREE: its running time in a mission."),
    ),
)
MORE = SheetLayout(
    "More",
    (
        _text(
            "@key",
            "Key",
            "Any key of the project file that has no cell of its own, such as "
            "components.app.size_weights.reused. Put a name in double quotes if it holds a dot.",
        ),
        _text("@value", "Value", "As in the project file."),
    ),
)
SHEETS = (SETTINGS, COMPONENTS, ANSWERS, RESTORE, HARDWARE, DIAGRAM, RELEASES, ALLOCATION, MORE)
ONLY_SHOWN = ("@meaning", "@text", "@choices")  # columns for people to read
GROUP_KINDS = {"series": "series", "parallel": "parallel", "k_of_n": "k of n"}
