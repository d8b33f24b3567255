"""The layouts of other reliability tools, where their names mean something else than ours."""

import re
from dataclasses import replace
from itertools import groupby

from predict.errors import InputError
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Account, column_as
from predict.failures.reading.values import counts_up, rises
from predict.files.tables.cells import text_of
from predict.files.tables.header import name_key


def follow_pysrat(layout: Layout, kind: str | None) -> None:
    """In the layout of pysrat and Rsrat, "time" is a gap or a length."""
    time, count = layout.get("time"), layout.get("count")
    if not (time and count and name_key(time.label) == "time" and name_key(count.name) == "fault"):
        return
    if "time" in layout.stated:
        return
    if (indicator := layout.table.find("indicator", "type")) and indicator.is_numeric:
        layout.assign("indicator", indicator)
    if "indicator" not in layout.columns and len(time.cells) > 1 and rises(time):
        raise InputError(
            f"{time.called} could hold each interval's end or, as in pysrat, its length. Give "
            f"{column_as('end', 'time')} or {column_as('length', 'time')}.",
            layout.table.header_place,
        )
    timed = "indicator" in layout.columns and not any(count.numbers()) and kind != "counts"
    layout.assign("gap" if timed else "length", time)
    if timed:
        layout.drop("count")


def casre_roles(layout: Layout, role: str) -> tuple[str, ...]:
    """The roles after the row's number, if the table has CASRE's layout for gaps or counts."""
    columns = layout.table.columns
    if len(columns) < 3 or layout.stated:
        return ()
    # An interval has a row for each severity of its failures.
    numbers = replace(columns[0], cells=[cell for cell, _ in groupby(columns[0].cells)])
    repeats = len(numbers.cells) < len(layout.table)
    if not counts_up(numbers) or (repeats and (role, len(columns)) != ("count", 4)):
        return ()
    roles = {"gap": ("gap", "severity"), "count": ("count", "length", "severity")}.get(role, ())
    is_severity = all(re.fullmatch(r"\d|N/A", text_of(cell)) for cell in columns[-1].cells)
    if role == "count" and len(columns) == 3 and layout.table.titles:
        return roles[:2]
    return roles if len(columns) == len(roles) + 1 and is_severity else ()


def follow_casre(layout: Layout, role: str, account: Account) -> bool:
    """CASRE's rows: number, gap, severity; or number, count, length, severity."""
    columns, roles = layout.table.columns, casre_roles(layout, role)
    if not roles:
        return False
    for each, column in zip(roles, columns[1:], strict=True):
        layout.assign(each, column)
    if len(set(columns[0].cells)) < len(layout.table):
        layout.assign("period", columns[0])
    account.remarks.append(f"CASRE's layout: number, {', '.join(roles)}")
    return True
