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
from predict.failures.reading.filters import Choice, choices
from predict.failures.reading.options import Account, Options
from predict.failures.reading.report_types import ReportTypes, find_types
from predict.failures.reading.spare_columns import doubts_on_spare_columns
from predict.failures.reading.validation import PULL_REQUEST, rows_ruled_out, tallied
from predict.failures.source_rows import Mask


@dataclass(frozen=True)
class Selection:
    kept: Mask
    real: Mask  # the rows that no rule leaves out
    choices: list[Choice]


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
    if any(why != PULL_REQUEST and row not in reasons for row, why in ruled_out.items()):
        account.remarks.append("--keep counts such reports")
    reasons = ruled_out | reasons
    kept = real.copy()
    kept[list(reasons)] = False
    left_out = Counter(reasons.values())
    account.left_out += [tallied(count, reason) for reason, count in left_out.most_common()]
    if options.from_file:
        _add_doubts(layout, types, kept, left_out, options, account)
    return Selection(kept, real, chosen)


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
