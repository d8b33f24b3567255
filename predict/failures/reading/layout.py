"""Which kind of failure data a table holds, and in which columns."""

from predict.errors import InputError
from predict.failures.reading.columns import Layout
from predict.failures.reading.contents import find_lone_date, follow_contents
from predict.failures.reading.options import Account, Options, column_as
from predict.failures.reading.other_tools import casre_roles, follow_casre, follow_pysrat
from predict.failures.reading.roles import find_roles, role_named, role_of
from predict.failures.reading.spare_columns import (
    check_for_unnamed_counts,
    holds_identifiers,
    is_identifier,
)
from predict.failures.reading.trackers import has_own_fields, is_tracker
from predict.failures.reading.values import counts_up
from predict.failures.reading.vocabulary import Vocabulary
from predict.files.dates import holds_dates
from predict.files.tables import Column, Table
from predict.files.tables.cells import Unreadable, is_value, quoted, text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import listed
from predict.names import option

KINDS = {
    "times": "time",
    "gaps": "gap",
    "counts": "count",
    "cumulative": "cumulative",
    "dates": "date",
}


def find_layout(table: Table, words: Vocabulary, options: Options, account: Account) -> Layout:
    """The table's layout; or a refusal that names the option which settles it."""
    layout, rivals = Layout(table, words), find_roles(table, words)
    layout.reserved = set(map(table.require, options.covariates))
    for role, columns in rivals.items():
        layout.columns[role] = next((c for c in columns if not c.is_blank), columns[0])
    follow_contents(layout, options, account)
    kind = _follow_options(layout, options)
    if options.component_column is not None:
        layout.columns["component"] = table.require_repeated(options.component_column)
    for role in ("time", "gap", "count", "cumulative", "end", "length"):
        _check_rivals(layout, role, rivals.get(role, []))
    if options.from_file:
        _drop_unfilled(layout)
        follow_pysrat(layout, kind)
    if kind is None:
        kind = _kind_by_names(layout)
        if kind != "counts" and options.from_file:
            check_for_unnamed_counts(layout, kind, account)
    elif layout.get(KINDS[kind]) is None:
        _fill_main_role(layout, kind, account)
    if kind in ("counts", "cumulative") and not (
        _has_clock(layout) or layout.get("date", "period")
    ):
        find_lone_date(layout)
    layout.kind = {"gaps": "times", "cumulative": "counts"}.get(kind, kind)
    by_clock = _has_clock(layout) and layout.get("count", "cumulative")
    if layout.kind == "counts" and "date" in layout.columns and not by_clock:
        layout.kind = "dates"
    if layout.kind == "times":
        if "indicator" not in layout.columns:
            layout.drop("count")
        layout.drop("cumulative", "end", "begin", "length", "period", "hours", "date")
    elif layout.kind == "dates":
        layout.drop("time", "gap", "end", "length", "period", "indicator")
        if layout.get("count", "cumulative") is None and "hours" not in layout.stated:
            layout.drop("hours")
    else:
        layout.drop("date")
        if (flags := layout.get("indicator")) and name_key(flags.name) not in ("indicator", "type"):
            layout.drop(*{"indicator"} - layout.stated)
    if options.from_file:
        _check_counts_are_counts(layout, account)
    return layout


def _check_counts_are_counts(layout: Layout, account: Account) -> None:
    count = layout.get("count", "cumulative")
    if count is None or layout.kind == "times" or len(layout.table) < 3:
        return
    distinct = len(set(count.cells)) == len(count.cells)
    if (distinct and count in layout.named("id", "key")) or (
        distinct and is_tracker(layout) and is_identifier(layout, count)
    ):
        raise InputError(
            f"{count.called} identifies the rows, and counts nothing. Leave it out of "
            f"{option('column')}: each row is then one failure.",
            layout.table.header_place,
        )
    if "count" in layout.stated and holds_identifiers(count):
        account.doubts.append(
            f"The numbers in {count.called} all differ and lie close together, as identifiers do. "
            "If they are, leave it out of --column: each row is then one failure."
        )


def _has_clock(layout: Layout) -> bool:
    return layout.get("time", "end", "length", "gap") is not None or "period" in layout.stated


def _follow_options(layout: Layout, options: Options) -> str | None:
    """Apply --column, and give the kind if the options settle it."""
    kind = options.kind
    if sum(not role for role, _ in options.columns) > 1:
        raise InputError(
            f"several columns are given. Say what each is: {column_as('end', 'Week')} "
            f"{column_as('count', 'Bugs')}.",
            option("column"),
        )
    for role, name in options.columns:
        column = layout.table.require(name)
        if role:
            role = role_named(role)
        else:
            role = KINDS[kind] if kind else _role_alone(layout, column)
            if role == "count" and layout.get("cumulative") is column:
                role = "cumulative"
            layout.drop(*{"time": ("gap",), "gap": ("time",)}.get(role, ()))
            if role in ("time", "gap", "date") and "count" not in layout.stated:
                layout.drop(*(() if role == "date" else ("count", "cumulative")))
                kind = kind or f"{role}s"
        layout.assign(role, column)
        layout.stated.add(role)
    for one, other in (("count", "cumulative"), ("end", "time"), ("length", "end")):
        if (one in layout.stated) != (other in layout.stated):
            layout.drop(other if one in layout.stated else one)
    if kind is None and "date" in layout.stated:
        return "dates"
    if "period" in layout.stated:
        layout.drop(*{"time", "end", "length"} - layout.stated)
    return kind


def _role_alone(layout: Layout, column: Column) -> str:
    role = next((role for role, found in layout.columns.items() if found is column), None)
    role = role or (role_of(column, layout.words) or ("", 0))[0]
    if role in KINDS.values():
        return role
    if holds_dates(column):
        return "date"
    raise _ask_for_kind(layout.table, f"{column.called} could hold")


def _ask_for_kind(table: Table, subject: str, more: str = "") -> InputError:
    return InputError(
        f"{subject} the times of failures, the gaps between them or counts per interval. Say which "
        f"with {option('kind', 'times')}, {option('kind', 'gaps')} or "
        f"{option('kind', 'counts')}{more}.",
        table.header_place,
    )


def _check_rivals(layout: Layout, role: str, rivals: list[Column]) -> None:
    chosen = layout.get(role)
    if chosen is None or role in layout.stated:
        return
    unused = set(layout.unused)
    for other in rivals:
        if other in unused and other.cells != chosen.cells and other.is_numeric:
            if role == "count" and counts_up(other):
                continue
            raise InputError(
                f"columns {listed([chosen.name, other.name])} could each be the {role}. Choose one "
                f"with {column_as(role, 'NAME')}, or by its number.",
                layout.table.header_place,
            )


def _drop_unfilled(layout: Layout) -> None:
    """Of two columns that say the same, one may be empty, or formulas never calculated."""
    for pair in (("gap", "time"), ("cumulative", "count"), ("length", "end")):
        for role in pair:
            if all(each in layout.columns for each in pair):
                column = layout.columns[role]
                if column.is_blank or any(isinstance(c, Unreadable) for c in column.cells):
                    layout.drop(role)


def _kind_by_names(layout: Layout) -> str:
    table, date = layout.table, layout.get("date")
    chosen = layout.stated & set(KINDS.values())
    if date and date not in layout.named("date") and has_own_fields(layout) and not chosen:
        layout.drop("count", "cumulative")
        return "dates"
    if layout.get("count", "cumulative"):
        count, gap = layout.get("count"), layout.get("gap")
        numbered = (running := layout.get("cumulative")) and not count and counts_up(running)
        ones = count and all(text_of(cell) == "1" for cell in count.cells)
        timed = (numbered and layout.get("time", "gap") and len(table) > 2) or (gap and ones)
        return "times" if timed else "counts"
    if (timed := layout.get("time", "gap")) and not (date and timed.is_blank):
        return "times"
    if layout.get("date"):
        return "dates"
    _refuse_without_creation_date(layout)
    dated = [column for column in table.columns if holds_dates(column)]
    if len(dated) == len(table.columns) == 1 and not table.has_header:
        layout.assign("date", dated[0])
        return "dates"
    candidates = _candidates(layout)
    has_words = any(not column.is_numeric for column in table.columns if column not in dated)
    if dated and (has_words or (table.has_header and not candidates)):
        first = dated[0].name if dated[0].named else dated[0].name.split()[-1]
        raise InputError(
            "no column is named time, gap, count or date. If each row is one failure, name the "
            f"column with its date, as in {column_as('date', first)}. The columns with "
            f"dates are {listed(column.name for column in dated)}.",
            table.header_place,
        )
    if not table.has_header:
        # Naming CASRE's counts by number would lose the lengths beside them.
        unclear = len(candidates) > 2 and not casre_roles(layout, "count")
        more = f", and the column with {option('column', 'NUMBER')}" if unclear else ""
        raise _ask_for_kind(table, "there is no header, so the numbers could be", more)
    if len(candidates) == 1 and not dated:
        raise _ask_for_kind(table, f"{candidates[0].called} could hold")
    raise InputError(
        f"no column is named time, gap, count or date. The columns are {listed(table.names)}. Name "
        f"one with {option('column', 'NAME')}, and say what it holds with "
        f"{option('kind', 'times')}, gaps, counts or dates.",
        table.header_place,
    )


def _refuse_without_creation_date(layout: Layout) -> None:
    table, changed = layout.table, layout.named("changed")
    if changed or (is_tracker(layout) and not any(map(holds_dates, table.columns))):
        instead = f" {quoted(changed[0].name)} is the date of the last change." if changed else ""
        raise InputError(
            f"this export has no creation date.{instead} Export it again with the creation date: "
            '"Created" in Jira and Redmine, "Opened" in Bugzilla, "Created Date" in Azure DevOps, '
            "createdAt in gh. If a column here holds it, name that with "
            f"{column_as('date', 'NAME')}.",
            table.header_place,
        )


def _candidates(layout: Layout) -> list[Column]:
    """The columns of numbers that are not row numbers, nor known to be something else."""
    aside = {layout.get(role) for role in (*layout.stated, "severity", "fixed", "indicator")}
    aside.update(layout.named("id", "number", "key"), layout.reserved)
    columns = [
        column
        for column in layout.table.columns
        if column not in aside and any(map(is_value, column.cells[:20])) and not holds_dates(column)
    ]
    alone = len(layout.table.columns) == 1 or not layout.table.has_header
    return [column for column in columns if not counts_up(column)] or columns[-1:] * alone


def _fill_main_role(layout: Layout, kind: str, account: Account) -> None:
    """--kind is given, and no column has the name that goes with it."""
    table, role = layout.table, KINDS[kind]
    twin = {"time": "gap", "count": "cumulative"}.get(role, "")
    if twin in layout.columns or (
        kind == "counts" and layout.get("date") and has_own_fields(layout)
    ):
        return
    if kind == "dates":
        _refuse_without_creation_date(layout)
        found = [column for column in layout.unused if holds_dates(column)]
        found = found or list(table.columns[: len(table.columns) == 1])
    elif other := layout.get({"gap": "time", "cumulative": "count"}.get(role, "")):
        found = [other]
    else:
        found = _candidates(layout)
        if role in ("count", "cumulative"):
            clocks = [layout.get(r) for r in ("time", "end", "begin", "length", "period", "hours")]
            found = [column for column in found if column not in clocks] or found
    if not table.has_header and kind != "dates" and follow_casre(layout, role, account):
        return
    if len(found) != 1:
        raise InputError(
            f"cannot tell which column holds the {kind}. The columns are {listed(table.names)}. "
            f"Name it with {option('column')}, by name or by number.",
            table.header_place,
        )
    layout.assign(role, found[0])
