"""The user's own choice of rows, and the failures that it costs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from predict.errors import InputError
from predict.failures.data import RowFilter
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Account, Options
from predict.failures.reading.severity import (
    is_severity_word,
    matching_rows,
    says_severe,
    severity_columns,
)
from predict.failures.reading.times import failure_flags
from predict.failures.reading.trackers import bare_label, labels_in
from predict.failures.source_rows import Mask, values_by_row, values_in
from predict.files.tables import Column
from predict.files.tables.cells import text_of
from predict.files.tables.table import listed
from predict.formulas.arrays import Array
from predict.names import flag_of, fold, option


@dataclass(frozen=True, eq=False)
class RowChoice:
    """The rows that one option drops, going by one column."""

    keyword: str
    column: Column
    values: tuple[str, ...]
    drops: Mask

    @property
    def reason(self) -> str:
        by_column = f"by {flag_of(self.keyword)} {self.column.name}"
        return "of another severity" if self.keyword == "severity" else by_column


def choices(layout: Layout, options: Options, account: Account) -> Iterator[RowChoice]:
    for keyword, rules in (("only", options.only), ("leave_out", options.leave_out)):
        merged: dict[Column, list[str]] = {}
        for name, values in rules:
            merged.setdefault(layout.table.require_repeated(name), []).append(values)
        for column, given in merged.items():
            hits = _rows_holding(layout, column, given)
            held = f"Its values are {listed(dict.fromkeys(column.texts()))}."
            if len(hits) and not hits.any():
                if keyword == "only":
                    raise InputError(
                        f"no row has that value in {column.called}. {held}", option(keyword)
                    )
                account.warnings.append(
                    f"--leave-out: no row has that value in {column.called}. {held}"
                )
            named = tuple(value for each in given for value in values_in(each) or [""])
            yield RowChoice(keyword, column, named, hits != (keyword == "only"))
    if options.severity:
        hits = matching_rows(layout, options.severity, "severity", account)
        yield RowChoice(
            "severity", severity_columns(layout, "severity")[0], options.severity, ~hits
        )


def _rows_holding(layout: Layout, column: Column, given: list[str]) -> Mask:
    wanted = {fold(value) for values in given for value in (values, *values_in(values))}
    is_labels = column in layout.named("labels")

    def holds(text: str) -> bool:
        values = labels_in(text) if is_labels else values_in(text)
        forms = [text, *values, *(map(bare_label, values) if is_labels else ())]
        return bool(text) and not wanted.isdisjoint(map(fold, forms))

    hits = np.zeros(len(column.cells), dtype=bool)
    blank = ~hits
    # Flattened JSON numbers the labels: "labels[0].name", "labels[1].name".
    numbered = [each for each in layout.named("labels") if each.label == column.label]
    for each in numbered if is_labels else column.namesakes:
        texts = each.texts()
        held = {text: holds(text) for text in set(texts)}
        hits |= np.array([held[text] for text in texts], dtype=bool)
        blank &= np.array([not text for text in texts], dtype=bool)
    return hits | blank if "" in wanted else hits


def tally(layout: Layout, chosen: list[RowChoice], real: Mask) -> tuple[RowFilter, ...]:
    """What each choice costs, among the `real` rows: those that would otherwise count."""
    return tuple(
        _tally(layout, choice, _failures_by_row(layout, choice.column) * real) for choice in chosen
    )


def _tally(layout: Layout, choice: RowChoice, failures: Array) -> RowFilter:
    dropped: Counter[str] = Counter()
    kept: Counter[str] = Counter()
    by_row = zip(values_by_row(choice.column), choice.drops.tolist(), strict=True)
    for (values, drops), count in zip(by_row, failures.tolist(), strict=True):
        for value in (values or ("",)) if count else ():
            (dropped if drops else kept)[value] += count
    by_severity = (
        choice.keyword == "severity"
        or choice.column in (layout.get("severity"), *layout.named("severity", "priority"))
        or all(is_severity_word(value) for value in choice.values)
    )
    return RowFilter(
        choice.keyword,
        choice.column.name,
        choice.values,
        float(failures @ choice.drops),
        dict(dropped.most_common()),
        dict(kept.most_common()),
        by_severity,
        tuple(filter(says_severe, dropped)),
    )


def _failures_by_row(layout: Layout, series: Column) -> Array:
    """Read leniently, as a row that is left out need not be sound."""
    counted, flags = layout.get("count", "cumulative"), layout.get("indicator")
    ones = np.ones(len(layout.table))
    if counted is None or layout.kind == "times" or not counted.is_numeric:
        return failure_flags(flags) if flags and "" not in flags.cells else ones
    counts: Array = np.nan_to_num(np.array(counted.numbers(), dtype=float))
    if layout.get("count"):
        return counts
    if np.all(np.diff(counts) >= 0):
        return np.diff(counts, prepend=0.0)
    before: dict[str, float] = {}  # each series has its own running total
    for row, name in enumerate(map(text_of, series.cells)):
        counts[row], before[name] = max(counts[row] - before.get(name, 0.0), 0), counts[row]
    return counts
