"""Signs that a tracker's export is cut off, or holds reports that are not failures."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from predict import plurals
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Options, as_flag
from predict.failures.reading.report_types import ReportTypes
from predict.failures.reading.trackers import (
    bare_outcome,
    is_tracker,
    resembles_tracker,
    resolution_columns,
)
from predict.failures.reading.validation import OF_NO_TYPE, OF_TYPE, repeated_rows
from predict.failures.reading.values import values_kept
from predict.failures.source_rows import Mask
from predict.files.tables import Column
from predict.files.tables.cells import text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import is_missing, listed

_TOOL_LIMITS = {
    30: "gh lists 30 unless given --limit",
    500: "Redmine exports, and Bugzilla lists, 500 by default",
    1000: "Jira exports 1,000 by default",
    10_000: "Jira Cloud and Bugzilla stop at 10,000",
}
_PAGE_SIZES = (20, 25, 50, 100)
_GITLAB_LIMIT = (14.5e6, 17e6)  # bytes: it stops after the row that passes 15 MB


def doubts_on_completeness(layout: Layout) -> Iterator[str]:
    table = layout.table
    total = table.facts.get("total")
    if isinstance(total, float) and total > (held := len(table) - len({*repeated_rows(layout)})):
        yield f"The file holds {held:,} of {total:,.0f} reports. Export the other pages too."
    elif total is None and table.facts.get("more_pages") == "true":
        yield "The file ends with a page that says that more follow. Export the other pages too."
    elif not {"total", "more_pages"} & {*table.facts} and (limit := _limit_reached(layout)):
        yield (
            f"The export has exactly {len(table):,} rows and may be cut off: {limit}. Check the "
            "number against the tracker."
        )
    if "Created At (UTC)" in table.names and _GITLAB_LIMIT[0] < table.size < _GITLAB_LIMIT[1]:
        yield (
            "The export is about 15 MB long, which is where GitLab cuts a CSV file off. Check the "
            f"{len(table):,} rows against the tracker, or export shorter spans and join them."
        )
    if len(table) > 1 and _all_open(layout):
        yield (
            "Every report is open. Most trackers list only those by default, as Redmine's filter "
            "and gh do. If closed ones exist, export them too (gh: --state all)."
        )


def _limit_reached(layout: Layout) -> str | None:
    table, rows = layout.table, len(layout.table)
    if not layout.named("id", "number", "key", "title") and not table.find_all(
        "createdAt", "created"
    ):
        return None
    if rows == 30 and not any(name in table.names for name in ("createdAt", "created_at")):
        return None
    if rows in _PAGE_SIZES:
        return "that is a usual size of one page of results" if table.is_from_api else None
    return _TOOL_LIMITS.get(rows)


def _outcomes(layout: Layout, columns: list[Column]) -> set[str | None]:
    texts = {text_of(cell) for c in columns for cell in set(c.cells) if not _is_unset(cell)}
    return {layout.words.outcome_of(bare_outcome(text)) for text in texts}


def _is_unset(cell: object) -> bool:
    return cell in ("---", "None", "none") or (isinstance(cell, str) and is_missing(cell))


def _all_open(layout: Layout) -> bool:
    resolutions = resolution_columns(layout)
    found = _outcomes(layout, [*layout.named("status"), *resolutions])
    closing = layout.named("fixed") if is_tracker(layout) else []
    if any(text_of(cell)[:4] not in ("", "0001") for c in closing for cell in set(c.cells)):
        return False
    if closing and layout.named("tracker"):
        found.discard("resolved")  # in Redmine it stays open until it is closed
    if found - {"open", None}:
        return False
    return found == {"open"} or bool(closing and (found or resolutions))


def doubts_on_types(
    layout: Layout, types: ReportTypes, kept: Mask, left_out: Counter[str], options: Options
) -> Iterator[str]:
    """`left_out` has the number of rows for each reason."""
    others = {why: n for why, n in left_out.items() if why.startswith((OF_TYPE, OF_NO_TYPE))}
    if others and types.column:
        names = listed(why.removeprefix(OF_TYPE).strip('"') for why in others if why != OF_NO_TYPE)
        which = " or ".join([OF_TYPE + names] * bool(names) + [OF_NO_TYPE] * (OF_NO_TYPE in others))
        yield (
            f"{plurals.count(sum(others.values()), 'report')} {which} did not count, since "
            f"{types.column.called} marks others as defects. If they are failures too, give "
            "--keep other-types."
        )
    if types.column and "other-types" not in options.keep:
        yield from _types_counted(layout, types, types.column, kept)
    neutral = not types.groups or types.hides_defects
    # Keywords such as "crash" mark only some of the defects.
    labelled = "defects" in map(layout.words.type_of, types.defect_labels)
    if layout.kind == "dates" and neutral and labelled:
        plain = sum(row not in types.defects for row in np.flatnonzero(kept).tolist())
        if plain:
            only = f"{layout.named('labels')[0].name}={','.join(types.defect_labels)}"
            yield (
                f"{plurals.count(plain, 'report')} with no label such as bug counted as failures. "
                f"To count only labelled ones, give {as_flag('only', only)}."
            )


def _types_counted(layout: Layout, types: ReportTypes, column: Column, kept: Mask) -> Iterator[str]:
    unsure = kept.copy()
    unsure[list(types.defects)] = False
    counted = values_kept(column, unsure)
    unknown = [text_of(cell) for cell in counted if types.groups[cell] in (None, "other_work")]
    if not types.of_reports:
        unknown *= layout.kind == "dates" or len(values_kept(column, kept)) > 1
    else:
        unknown = [text_of(cell) for cell in counted if types.groups[cell] is None]
    if unknown:
        yield (
            f"Reports of type {listed(unknown)} counted as failures. To leave a type out, give "
            f"{as_flag('leave_out', f'{column.name}={unknown[0]}')}."
        )
    untyped = sum(n for cell, n in counted.items() if types.groups[cell] in ("blank", "neutral"))
    if untyped and types.only_defects:
        yield (
            f"{plurals.count(untyped, 'report')} with no type of defect counted as failures. To "
            f"leave them out, give {as_flag('leave_out', f'{column.name}={_untyped(types)}')}."
        )


def _untyped(types: ReportTypes) -> str:
    return next(text_of(c) for c, group in types.groups.items() if group in ("blank", "neutral"))


def doubts_on_outcomes(layout: Layout, kept: Mask) -> Iterator[str]:
    resolutions = [column for column in resolution_columns(layout) if not column.is_blank]
    statuses = layout.named("status") if is_tracker(layout) and not resolutions else []
    for column in (*resolutions, *statuses):
        counted = {text_of(c): n for c, n in values_kept(column, kept).items() if not _is_unset(c)}
        for text, count in counted.items():
            if name_key(text) == "notplanned":
                yield (
                    f'{plurals.count(count, "report")} closed as "not planned" counted as '
                    "failures. To leave them out, give "
                    f"{as_flag('leave_out', f'{column.name}={text}')}."
                )
        unknown = [text for text in counted if not layout.words.outcome_of(bare_outcome(text))]
        # Teams name the steps of their work freely, so one known status is enough.
        if unknown and column not in resolutions and _outcomes(layout, [column]) != {None}:
            unknown = [text for text in unknown if _hints_at_no_defect(layout, text)]
        if unknown:
            yield (
                f"Reports with {listed(unknown)} in {column.called} counted as failures, as that "
                "is no known outcome. To leave out one that means a duplicate or no defect, give "
                f"{as_flag('leave_out', f'{column.name}={unknown[0]}')}."
            )


def _hints_at_no_defect(layout: Layout, status: str) -> bool:
    """As "Duplicate of #12" does, or "Done - not a bug"."""
    words = re.findall(r"[\w']+", status[:100])
    phrases = (" ".join(words[at : at + n]) for at in range(len(words)) for n in (1, 2, 3))
    outcomes = set(map(layout.words.outcome_of, phrases))
    return bool(outcomes & {"duplicates", "invalid", "unreproducible"})


def doubt_on_missing_types(layout: Layout, types: ReportTypes, options: Options) -> Iterator[str]:
    """Bugzilla and Mantis have no types: the severity marks what is no defect."""
    known = set(types.groups.values()) - {"neutral", "blank"}
    of_defects = layout.table.find_all("bug id", "defect id", "failure id", "dupe of") or [
        column for column in layout.named("severity") if len(set(column.cells)) > 1
    ]
    if types.defects or of_defects or options.only:
        return
    if known and types.hides_defects and types.column and is_tracker(layout):
        untyped = _untyped(types)
        yield (
            f"Reports {OF_TYPE + listed([untyped]) if untyped else OF_NO_TYPE} counted as "
            "failures, but they may be feature requests too, as no type or label marks the "
            "defects. Give those a type or a label such as bug, and export it."
        )
    elif not known and resembles_tracker(layout):
        yield (
            "This looks like a tracker's export, but no type or label in it marks the defects, so "
            "tasks and feature requests would count as failures. Export the type too, or name its "
            "column with --column type=NAME."
        )
