"""Filtering by severity, and the share of failures that are severe."""

import re
import unicodedata

import numpy as np

from predict.errors import InputError
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Account, Options, column_as
from predict.failures.reading.trackers import labels_in
from predict.failures.reading.values import NO, YES, rows_with, words_in
from predict.failures.source_rows import Mask, values_in
from predict.files.tables import Column
from predict.files.tables.cells import text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import is_missing, listed
from predict.formulas.arrays import Array
from predict.names import fold, option

_SEVERE = frozenset({"blocker", "critical", "severe", "fatal", "catastrophic", "showstopper"})
_LESSER = frozenset(
    {"major", "high", "normal", "medium", "moderate", "minor", "low", "trivial", "cosmetic"}
    | {"marginal", "negligible", "enhancement", "noncritical", "nonsevere"}
)
_RANKED = re.compile(r"(\w{0,3}\d) ?[-:.] ?(\D.*)")  # such as Azure DevOps's "1 - Critical"
_SEVERITY_LABEL = re.compile(r"(?:sev(?:erity)?|prio(?:rity)?)(?:\b|\d)|[ps]\d\b", re.I)
_UNRATED = frozenset({"---", "none", "unspecified", "undefined", "unknown"})


def _key(value: str) -> str:
    return fold(unicodedata.normalize("NFKC", value).rstrip("."))


def _forms(value: str) -> set[str]:
    """The ways to name a value: "1 - Critical" is also "1" and "Critical"."""
    ranked = _RANKED.fullmatch(value)
    return {_key(form) for form in (value, *(ranked.groups() if ranked else ()))}


def _ratings(layout: Layout) -> Column | None:
    """The column of severities, unless it is unfilled or is a column of labels."""
    column = layout.get("severity")
    if column is None or column in layout.named("labels"):
        return None
    return column if not len(layout.table) or any(map(_is_rated, words_in(column))) else None


def severity_columns(layout: Layout, keyword: str) -> list[Column]:
    column = _ratings(layout)
    columns = [column] if column else layout.named("labels")
    if not columns:
        raise InputError(
            f"{option(keyword)} needs a column of severities, priorities or labels, and the "
            f"columns are {listed(layout.table.names)}. Name one with "
            f"{column_as('severity', 'NAME')}.",
            layout.table.header_place,
        )
    return columns


def matching_rows(layout: Layout, wanted: tuple[str, ...], keyword: str, account: Account) -> Mask:
    """Whether each row has one of the values."""
    keys, found = set(map(_key, wanted)), np.zeros(len(layout.table), dtype=bool)
    values: dict[str, set[str]] = {}
    for column in severity_columns(layout, keyword):
        texts = column.texts()
        split = labels_in if column in layout.named("labels") else values_in
        labels = {text: split(text) for text in dict.fromkeys(texts)}
        values |= {label: _forms(label) for each in labels.values() for label in each}
        hits = {text: any(values[v] & keys for v in each) for text, each in labels.items()}
        found |= np.array([hits[text] for text in texts], dtype=bool)
    occurring = set().union(*values.values())
    absent = [value for value in wanted if _key(value) not in occurring]
    told = f"{listed(absent)}. The values in the file are {listed(values) or 'all blank'}."
    if len(absent) == len(wanted) and len(layout.table):
        raise InputError(f"no row has the severity {told} Name some of those.", option(keyword))
    if absent:
        notes = account.doubts if keyword == "severity" else account.warnings
        notes.append(f"--{keyword}: no row has the severity {told}")
    return found


def severe_flags(
    layout: Layout, failures: Array, options: Options, account: Account
) -> Array | None:
    """1 for each severe row, 0 for a lesser and NaN for an unrated one, if that can be told."""
    column = _ratings(layout)
    named = options.severe or (_plainly_severe(layout, column) if column else ())
    if not named:
        if column:
            account.remarks.append(f"{column.called} gives no severe share without --severe")
        return None
    severe = matching_rows(layout, named, "severe", account).astype(float)
    if column:
        unrated = {cell: True for cell in set(column.cells) if not _is_rated(text_of(cell))}
        severe[[row for row, _ in rows_with(column, unrated)]] = np.nan
    count, total = failures @ np.nan_to_num(severe), failures @ ~np.isnan(severe)
    if total:
        rest = f", {failures.sum() - total:.12g} unrated" if failures.sum() > total else ""
        account.remarks.append(f"severe ({', '.join(named)}): {count:.12g} of {total:.12g}{rest}")
    return severe


def is_severity_word(value: str) -> bool:
    """Whether a value, or a label such as "severity::high", speaks of severity."""
    return bool(
        _forms(value) & (_SEVERE | _LESSER - {"enhancement"}) or _SEVERITY_LABEL.match(value)
    )


def says_severe(value: str) -> bool:
    return bool(_forms(value) & _SEVERE)


def _is_rated(text: str) -> bool:
    return not is_missing(text) and text.lower() not in _UNRATED


def _plainly_severe(layout: Layout, column: Column) -> tuple[str, ...]:
    """The values whose own words say that they are severe, if every value is such a word."""
    values = [text for text in map(text_of, dict.fromkeys(column.cells)) if _is_rated(text)]
    if name_key(column.name) == "severe" and {value.lower() for value in values} <= YES | NO:
        return tuple(value for value in values if value.lower() in YES)
    if "priority" in column.name.lower() or column in layout.named("priority"):
        return ()  # how soon to mend it, not how bad it is
    if not all(_forms(value) & (_SEVERE | _LESSER) for value in values):
        return ()
    return tuple(filter(says_severe, values))
