"""What each column of a failure file is, going by its name."""

import re

from predict.errors import InputError
from predict.files.tables import Column, Table
from predict.files.tables.header import name_key
from predict.names import find, option, suggest
from predict.units import unit_named


def _of_failures(patterns: str) -> str:
    nouns = ("failure", "fault", "defect", "bug", "error", "issue", "incident")
    return ", ".join(patterns.replace("{}", noun) for noun in nouns)


# Within a role, the earlier name wins.
_NAMES = {
    "time": "time, FT, failure time, cumulative time, cum time, time of failure, elapsed time, "
    "cumulative failure time, cumulative test time, cumulative execution time, total time, "
    "time since start, cumulative hours, cumulative test hours, cum hours, elapsed",
    "gap": "gap, IF, TBF, IFT, time between failures, time between failure, interfailure time, "
    "interfailure, time since last failure, time since previous failure, interarrival time, "
    "failure interval, hours since last failure, seconds since last failure, "
    "hours between failures, time since the previous failure, time since the last failure",
    "end": "end, T, interval end, end time, end of interval, period end, end date",
    "begin": "start, begin, interval start, start time, start date",
    "length": "length, interval length, test length, length of interval, test interval length",
    "period": "week, day, month, year, interval, period, sprint, test week, test day, "
    "test interval, week number, week no, day number, interval number, interval no, wk, "
    "calendar week, working day, iteration",
    "hours": "hours, test hours, test time, execution time, operating hours, operating time, "
    "cpu time, cpu hours, run time, hours tested, testing hours, testing time, duration, "
    "execution hours, exposure, seconds, minutes, cpu seconds",
    "count": "count, FC, "
    + _of_failures(
        "{}s, {} count, number of {}s, no of {}s, # of {}s, num {}s, n {}s, new {}s, {}s found, "
        "{}s detected, {}s observed, observed {}s, {}s reported"
    )
    + ", fault, failure, found, detected, crashes, n, frequency, Anzahl",
    "cumulative": "CFC, cumulative, cumulative count, cum count, running total, "
    + _of_failures("cumulative {}s, cum {}s, cumulative {} count, cumulative number of {}s"),
    "total": _of_failures("total {}s"),  # a count, or a running total
    "date": "date, created, created at, opened, created date, created on, creation date, "
    "creation time, creation ts, date created, open date, opened at, opened on, date opened, "
    "System.CreatedDate, reported, date reported, reported on, reported date, report date, "
    "submitted, date submitted, failure date, date found, found on, detected on, occurred, "
    "timestamp, date time, date/time, week ending, week beginning, week starting, week of, "
    "erstellt, angelegt, datum, créé, création, creado, creada, fecha",
    "indicator": "indicator, event, failed, censored",
    "severity": "severity, bug severity, Microsoft.VSTS.Common.Severity, custom field severity, "
    "sev, severity level, severity class, criticality, severe, priority, "
    "Microsoft.VSTS.Common.Priority",
    "fixed": "fixed, cumulative fixed, fixes, defects fixed, faults fixed, bugs fixed, corrected, "
    "removed, fixed date, date fixed, fixed on, fixed at, resolved, resolution date, "
    "resolved date, Microsoft.VSTS.Common.ResolvedDate, cf last resolved, closed at, closed, "
    "closed on, closed date, Microsoft.VSTS.Common.ClosedDate",
}
NAMES = {role: tuple(names.split(", ")) for role, names in _NAMES.items()}
CHANGE_DATES = (
    *("changed", "updated", "changed date", "updated at", "updated on", "change date"),
    *("last change time", "last modified", "modified", "System.ChangedDate"),
)
TRACKER_NAMES = (
    *("id", "bug id", "issue key", "issue id", "summary", "title", "subject", "status", "state"),
    *("resolution", "work item type", "tracker", "assignee", "assigned to", "labels"),
    *("System.Title", "System.State"),
)
ID_NAMES = (
    *("id", "number", "no", "nr", "#", "FN", "index", "row", "failure number", "failure no"),
    *("failure id", "bug id", "issue id", "iid", "key", "issue key"),
)
SETTABLE = tuple(role for role in NAMES if role not in ("begin", "total"))

_PLURALS = ("time", "gap", "count", "period", "end", "length", "date")
_KNOWN = {
    key: (role, rank)
    for role, names in NAMES.items()
    for rank, name in enumerate(names)
    for key in (name_key(name) + "s" * (role in _PLURALS), name_key(name))
}
EXPECTED = (*_KNOWN, *CHANGE_DATES, *TRACKER_NAMES)
_CUMULATIVE = re.compile(r"\bcum|accum|running|to date|so far|since (?:the )?start", re.IGNORECASE)
_SOMETHING_ELSE = re.compile(
    r"%|updat|chang|modif|clos|resol|fix|repair|due|predict|expect|plan|fitted|remain", re.I
)
_BETWEEN = re.compile(r"since (?:the )?(?:last|prev)|between|inter-?fail|\bgap|delta", re.I)


def role_of(column: Column) -> tuple[str, int] | None:
    """A column's role, and the rank of its name within the role."""
    if not column.named:
        return None
    if "#" in column.name and name_key(column.name) in ("failure", "fault"):
        return None  # its number
    known = _KNOWN.get(name_key(column.name))
    if known is not None and not column.name.endswith((")", "]")):
        return known
    known = _KNOWN.get(name_key(column.label)) or known
    if known is None or (known[0] != "fixed" and _SOMETHING_ELSE.search(column.unit)):
        return None
    role, rank = known
    if _CUMULATIVE.search(column.unit):
        role = {"count": "cumulative", "hours": "time"}.get(role, role)
    elif role in ("time", "hours") and _BETWEEN.search(column.unit):
        role = "gap"
    return role, rank


def says_cumulative(column: Column) -> bool:
    return bool(_CUMULATIVE.search(column.name.replace("_", " ")))


def find_roles(table: Table) -> dict[str, list[Column]]:
    """The columns that could play each role, the likeliest first."""
    ranked = [(found, column) for column in table.columns if (found := role_of(column))]
    roles: dict[str, list[Column]] = {}
    for (role, _), column in sorted(ranked, key=lambda item: item[0]):
        roles.setdefault(role, []).append(column)
    return roles


def role_named(text: str) -> str:
    role = find(text, SETTABLE) or find(text.removesuffix("s"), SETTABLE)
    if role is None:
        raise InputError(f'unknown role "{text}". {suggest(text, SETTABLE)}', option("column"))
    return role


def unit_of(column: Column) -> str | None:
    """The unit of time in a column's name. A name such as "y" or "s" is no unit."""
    if not column.named or len(column.name) < 3:
        return None
    if column.unit == "s" and unit_in(column.label):
        return unit_in(column.label)  # "Hour(s)"
    return unit_in(column.name) or (unit_in(column.unit) if len(column.unit) > 1 else None)


def unit_in(text: str) -> str | None:
    """The one unit of time that a name or a title states, as in "Time (CPU seconds)"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|'s\b|(?<![Mm]e)(?<=[a-z])\(s\)", " ", text[:200])
    if re.search(
        r"(?<![a-z])\d|thousand|hundred|million|kilo|\bk\b|micro|nano|working|work\b", spaced, re.I
    ):
        return None  # a multiple, or a day that is not 24 hours
    found = {unit_named(word) for word in re.findall(r"[^\W\d_]+", spaced)} - {None}
    return found.pop() if len(found) == 1 else None
