"""The rows that count, after the rules and the user's own choices."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from predict.failures.reading.columns import Layout
from predict.failures.reading.export_doubts import (
    doubt_on_missing_types,
    doubts_on_completeness,
    doubts_on_outcomes,
    doubts_on_types,
)
from predict.failures.reading.filters import RowChoice, choices
from predict.failures.reading.options import Account, Options
from predict.failures.reading.report_types import ReportTypes, find_types
from predict.failures.reading.spare_columns import doubts_on_spare_columns
from predict.failures.reading.validation import PULL_REQUEST, rows_ruled_out, tallied
from predict.failures.source_rows import Mask


@dataclass(frozen=True)
class Selection:
    kept: Mask
    real: Mask  # the rows that no rule leaves out
    choices: list[RowChoice]
    rules: dict[int, str]  # for the rows that a rule leaves out, and no choice of the user's

    def ruled_out(self, within: Mask) -> dict[str, int]:
        """How many of these rows each rule leaves out."""
        return dict(Counter(rule for row, rule in self.rules.items() if within[row]))


def select_rows(layout: Layout, options: Options, account: Account) -> Selection:
    """The rows that count. The others are tallied, and what is unsure becomes a doubt."""
    chosen = list(choices(layout, options, account))
    types = find_types(layout, options)
    ruled_out = rows_ruled_out(layout, types, options)
    real = np.ones(len(layout.table), dtype=bool)
    real[list(ruled_out)] = False
    reasons: dict[int, str] = {}
    for choice in chosen:
        # A duplicate of another severity is tallied as a duplicate.
        drops = choice.drops & real if choice.keyword == "severity" else choice.drops
        reasons = dict.fromkeys(np.flatnonzero(drops).tolist(), choice.reason) | reasons
    if any(why.reason != PULL_REQUEST and row not in reasons for row, why in ruled_out.items()):
        account.remarks.append("--keep counts such reports")
    rules = {
        row: why.rule
        for row, why in ruled_out.items()
        if why.rule and not any(choice.drops[row] for choice in chosen)
    }
    reasons = {row: why.reason for row, why in ruled_out.items()} | reasons
    kept = real.copy()
    kept[list(reasons)] = False
    left_out = Counter(reasons.values())
    account.left_out += [tallied(count, reason) for reason, count in left_out.most_common()]
    if options.from_file:
        _add_doubts(layout, types, kept, left_out, options, account)
    return Selection(kept, real, chosen, rules)


def _add_doubts(
    layout: Layout,
    types: ReportTypes,
    kept: Mask,
    left_out: Counter[str],
    options: Options,
    account: Account,
) -> None:
    of_reports = layout.kind == "dates" and layout.one_row_a_report
    if of_reports:
        account.doubts += doubts_on_completeness(layout)
    if layout.one_row_a_report or layout.get("type"):
        account.doubts += doubts_on_types(layout, types, kept, left_out, options)
    spare = list(doubts_on_spare_columns(layout, types, kept, options))
    account.doubts += spare
    if of_reports:
        account.doubts += doubts_on_outcomes(layout, kept)
        if not any("type=" in doubt for doubt in spare):
            account.doubts += doubt_on_missing_types(layout, types, options)
