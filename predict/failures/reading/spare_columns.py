"""Columns with no role that may change the count: counts, types, flags and units."""

import re
from collections.abc import Iterator

from predict.errors import InputError
from predict.failures.reading.columns import FAILED, NOT_FAILED, Layout
from predict.failures.reading.options import Account, Options, as_flag, column_as
from predict.failures.reading.report_types import ReportTypes
from predict.failures.reading.times import marks_start_or_end
from predict.failures.reading.trackers import is_tracker, resembles_tracker
from predict.failures.reading.validation import OUTCOME_RULES
from predict.failures.reading.values import counts_up, never_fall, rises, values_kept, words_in
from predict.failures.reading.vocabulary import DEFECT_TYPES
from predict.failures.source_rows import Mask
from predict.files.tables import Column
from predict.files.tables.cells import text_of
from predict.files.tables.table import listed
from predict.names import option
from predict.units import unit_named

_MOST_CLASSES = 30  # a column with more values is free text
_NAMES_AN_IDENTIFIER = re.compile(r"\b(?:id|key|code|ref|version|build|release|year)\b", re.I)
_NAMES_A_MEASURE = re.compile(r"\b(?:mt[bt]c?[fr]|rate|mean|average|cost|age|time|line)\b", re.I)
_COUNTS = re.compile(r"\b(?:count|bugs|defects|failures|faults|errors|crashes|issues)\b", re.I)
_NAMES_A_TYPE = re.compile(r"\b(?:type|kind|event|result|verdict|outcome)\b", re.I)
_NAMES_A_PART = re.compile(
    r"(?:class|module|file|component|package|function|method|subsystem) ?(?:name|path)?|name", re.I
)
_NAMES_A_VERDICT = re.compile(
    r"\b(?:dup\w*|bug|defect|(?:in)?valid|fail\w*|relevant|reproduc\w*|exclu\w*|ignore\w*)\b", re.I
)


def _words_of(column: Column) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", column.name)


def is_identifier(layout: Layout, column: Column) -> bool:
    """Whether a column's name says that its numbers identify something, and count nothing."""
    named = layout.named("id", "key", "number", "unit", "release", "severity", "priority")
    name = _words_of(column)
    return column in named or bool(_NAMES_AN_IDENTIFIER.search(name) and not _COUNTS.search(name))


def names_parts(layout: Layout, column: Column) -> bool:
    """Whether the rows are classes, files or modules, as in data for predicting defects."""
    named = column in layout.named("component") or _NAMES_A_PART.fullmatch(_words_of(column))
    return bool(named) and not column.is_numeric and len(set(column.cells)) > 1


def holds_identifiers(column: Column) -> bool:
    """Whether its numbers all differ, and lie closer to each other than to 0, or run on."""
    texts = [text_of(cell) for cell in column.cells]
    if len(texts) < 3 or len(set(texts)) < len(texts) or not all(map(str.isdecimal, texts)):
        return False
    numbers = [float(text) for text in texts]
    low, spread = min(numbers), max(numbers) - min(numbers)
    return low >= max(spread, 1000) or (len(numbers) > 7 and spread < 1.5 * len(numbers))


def check_for_unnamed_counts(layout: Layout, kind: str, account: Account) -> None:
    """Each row is about to count as one failure, so numbers that might be counts matter."""
    table, hours, date = layout.table, layout.get("hours"), layout.get("date")
    if is_tracker(layout) or len(table) < 2:
        account.doubts += (
            f"Each report counts as one failure. If {column.called} counts failures, give "
            f"{as_flag('column', f'count={column.name}')}."
            for column in table.find_all("count", "failures")
            if column in layout.unused and column.is_numeric and not counts_up(column)
        )
        return
    spare = [*layout.unused, *filter(None, [hours if kind != "times" else None])]
    numeric = [c for c in spare if not counts_up(c) and c.is_numeric]
    numeric = [c for c in numeric if not is_identifier(layout, c)]
    if not numeric or resembles_tracker(layout):
        return
    if numbering := [c for c in numeric if holds_identifiers(c)]:
        numeric = [c for c in numeric if c not in numbering]
        account.doubts.append(
            f"Each row counts as one failure, and the numbers in {numbering[0].called} are taken "
            "for identifiers, as they all differ and lie close together."
        )
    whole = [c for c in numeric if all(text_of(cell).isdigit() for cell in c.cells)]
    whole = [c for c in whole if c is not hours and not words_in(c) <= {"0"}]
    whole = [c for c in whole if not _NAMES_A_MEASURE.search(_words_of(c))]
    bare = all(column is date or column.is_numeric for column in table.columns)
    if kind == "dates" and date and whole and bare and len(set(date.cells)) == len(table):
        raise InputError(
            f"each row could be one failure, or {whole[0].called} could count them. Give "
            f"{option('kind', 'dates')} for the first, or "
            f"{column_as(_count_or_total(whole[0]), whole[0].name)}.",
            table.header_place,
        )
    times = [c for c in numeric if kind == "dates" and "" not in c.cells and rises(c)]
    for column in (whole or times)[:1]:
        role = _count_or_total(column) if whole else "time"
        if whole and kind == "times" and words_in(column) == {"0", "1"}:
            role = "indicator"
        holds = {
            "count": "counts failures",
            "cumulative": "is a running total of failures",
            "time": "holds their times",
            "indicator": "tells which rows are failures",
        }
        account.doubts.append(
            f"Each row counts as one failure. If {column.called} {holds[role]}, give "
            f"{as_flag('column', f'{role}={column.name}')}."
        )


def _count_or_total(column: Column) -> str:
    running = len(column.cells) > 3 and len(set(column.cells)) > 2
    return "cumulative" if running and never_fall(column.numbers(never_fall)) else "count"


def doubts_on_spare_columns(
    layout: Layout, types: ReportTypes, kept: Mask, options: Options
) -> Iterator[str]:
    """Columns that sort the rows in some way that was not followed."""
    known = {*layout.named("title", "assignee", "labels", "release", "other", "priority")}
    understood = {*layout.named("resolution", "status", "reason", "cause", "severity")}
    understood |= {types.column} if types.column else set()
    tracker = is_tracker(layout)
    for column in layout.unused:
        if column in known or len(set(column.cells[:1000])) > _MOST_CLASSES:
            continue
        values = [text_of(cell) for cell in values_kept(column, kept)]
        values = [value for value in values if not marks_start_or_end(value)]
        doubt = None
        if column not in understood or not layout.one_row_a_report:
            doubt = _by_known_words(layout, types, column, values, options)
        if doubt is None and 1 < len(values) <= _MOST_CLASSES and layout.one_row_a_report:
            doubt = _by_look(layout, column, values, tracker, column in understood)
        if doubt:
            yield doubt


def _by_known_words(
    layout: Layout, types: ReportTypes, column: Column, values: list[str], options: Options
) -> str | None:
    if column in (layout.get("type"), layout.get("resolution")):
        return None
    words, rules = layout.words, set(OUTCOME_RULES) - options.keep
    groups = {words.type_of(value) if len(value) < 40 else None for value in values}
    typed = types.of_reports and layout.one_row_a_report
    sorts_rows = len(values) > 1 and not groups <= {*DEFECT_TYPES}
    if not typed and sorts_rows and groups & {"defects", "enhancements"}:
        role, what = "type", "types of report"
    elif any(words.outcome_of(value) in rules for value in values):
        role, what = "resolution", "outcomes of reports"
    else:
        return None
    return (
        f"The values {listed(filter(None, values))} in {column.called} look like {what}, and all "
        f"counted as failures. To go by them, give {as_flag('column', f'{role}={column.name}')}."
    )


def _by_look(
    layout: Layout, column: Column, values: list[str], tracker: bool, understood: bool
) -> str | None:
    lower, name = {value.lower() for value in values}, _words_of(column)
    first = next(filter(None, values))
    holds = f"{listed(filter(None, values))} in {column.called}"
    if layout.kind == "times" and all(map(unit_named, filter(None, values))) and len(first) > 1:
        return (
            f"The values {holds} look like units of time, and were not applied. If they are, name "
            'the column "unit".'
        )
    if layout.kind == "times" and column in layout.named("unit"):
        return (
            f"The rows of {holds} are read as one series, on one clock. If each has its own "
            "clock, give each a file of its own."
        )
    is_flag = lower <= FAILED | NOT_FAILED | {"", "passed", "ok"}
    if is_flag and (_NAMES_A_VERDICT.search(name) if tracker else not column.is_numeric):
        marked = next((value for value in values if value.lower() in FAILED), first)
        rule = f"{column.name}={marked}"
        return (
            f"Every row counted as a failure, whatever the flag in {column.called} says. To go by "
            f"it, give {as_flag('only', rule)} or {as_flag('leave_out', rule)}."
        )
    if not (tracker or understood or column.is_numeric) and _NAMES_A_TYPE.search(name):
        return (
            f"The rows with {holds} all counted as failures. To leave some out, give "
            f"{as_flag('leave_out', f'{column.name}={first}')}."
        )
    return None
