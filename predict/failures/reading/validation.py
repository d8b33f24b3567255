"""Which reports are software failures: the rules for trackers, and the user's own."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from predict import plurals
from predict.errors import InputError
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Account, Options
from predict.failures.reading.roles import ID_NAMES, NAMES
from predict.files.tables import Cell, Column, Table
from predict.files.tables.cells import quoted, text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import listed
from predict.formulas.arrays import Array
from predict.names import flag_of, fold, option

_VALUES = {
    "duplicates": "duplicate, duplicated, dup, dupe, duplikat, doublon, duplicado",
    "enhancements": "enhancement, feature, new feature, feature request, improvement, story, "
    "user story, epic, task, sub-task, initiative, spike, chore, question, support, "
    "documentation, docs, wish, wishlist, suggestion, proposal, idea, change request, "
    "requirement, product backlog item, test case, test plan, test suite, shared steps, "
    "impediment, risk, review, service request, technical task, dependency upgrade, "
    "pull request, aufgabe, unteraufgabe, verbesserung, neue funktion, unterstützung",
    "invalid": "invalid, not a bug, not a defect, not a problem, not an issue, rejected, "
    "as designed, by design, works as designed, works as intended, working as intended, "
    "false positive, false alarm, user error, operator error, test error, spam, removed, "
    "not our bug, abgewiesen",
    "unreproducible": "cannot reproduce, can't reproduce, could not reproduce, not reproducible, "
    "unreproducible, unable to reproduce, no repro, not repro, works for me, no fault found, "
    "nicht reproduzierbar",
    "hardware": "hardware, hw, hardware fault, hardware failure, hardware defect, hardware bug, "
    "hardware issue",
}
RULES = tuple(_VALUES)
_RULE_OF = {name_key(v): rule for rule, values in _VALUES.items() for v in values.split(", ")}
_DEFECTS = frozenset(
    {"bug", "defect", "failure", "fault", "incident", "problem", "error", "crash", "regression"}
    | {"issue", "anomaly", "software", "fehler", "anomalie"}
)
_NOT_ENHANCEMENTS = frozenset(RULES) - {"enhancements"}
# Each sort of column, its names, and the rules that its values can invoke. Bugzilla's column
# "Hardware" is the platform, and a status "Review" is no kind of work, so neither counts.
_COLUMNS = (
    ("type", "issue type, type, work item type, work type, tracker, kind, bug type, "
     "System.WorkItemType, vorgangstyp", frozenset(RULES)),
    ("outcome", "resolution, status, state, state reason, reason, resolved reason, bug status, "
     "System.State, System.Reason, Microsoft.VSTS.Common.ResolvedReason, disposition, lösung",
     _NOT_ENHANCEMENTS),
    ("cause", "cause, root cause, failure type, fault type, "
     "Microsoft.VSTS.CMMI.RootCause", _NOT_ENHANCEMENTS),
    ("part", "category, component, components, component/s", frozenset({"hardware"})),
    ("severity", "severity, bug severity", frozenset({"enhancements"})),
    ("labels", "labels, label, tags, keywords, System.Tags", frozenset(RULES)),
)  # fmt: skip
_LABEL_COLUMNS = _COLUMNS[-1][1].split(", ")
# As a label, these name an area or a step of the work rather than a kind of report.
_WEAK_LABELS = frozenset({"review", "risk", "removed", "support", "testcase", "requirement"})
_SCOPE = re.compile(
    r"^(?:type|kind|t|c|status|resolution|closed|category|cause|area|component|r) ?(?:::?|/|-) ?",
    re.I,
)
_COUNTABLE = re.compile(r"(?:duplicate|story|ment|feature|task|epic|request|question)$")
_TOOL_LIMITS = {
    30: "gh lists 30 unless given --limit",
    500: "Redmine exports, and Bugzilla lists, 500 by default",
    1000: "Jira exports 1,000 by default",
    10_000: "Jira Cloud and Bugzilla stop at 10,000",
}


def labels_in(text: str) -> list[str]:
    """The labels in one cell."""
    return [label.strip() for label in re.split(r"[,;]", text) if label.strip()]


def _bare(label: str) -> str:
    """A label without its scope or its emoji: "type::bug" is "bug"."""
    plain = re.sub(r"^:\w+: | :\w+:$|[^\w\s:/'\u2019-]", "", label[:200]).strip()
    return _SCOPE.sub("", plain).strip()


def label_columns(table: Table) -> list[Column]:
    return table.find_all(*_LABEL_COLUMNS)


def rows_kept(layout: Layout, options: Options, account: Account) -> Array:
    """1 for each row that counts, and 0 for each that is left out."""
    table = layout.table
    reasons: dict[int, str] = {}
    one_per_report = layout.get("count", "cumulative") is None
    for row, reason in _by_user(table, options):
        reasons.setdefault(row, reason)
    if one_per_report and options.from_file:
        by_rule = len(reasons)
        for row, reason in _by_rules(table, options):
            reasons.setdefault(row, reason)
        if len(reasons) > by_rule:
            account.remarks.append("--keep counts such reports")
    kept = np.ones(len(table))
    kept[list(reasons)] = 0
    tally = Counter(reasons.values())
    account.left_out += [_tallied(count, reason) for reason, count in tally.most_common()]
    if layout.kind == "dates" and one_per_report:
        account.doubts += _doubts(table, kept)
    return kept


def _reason(rule: str, value: str) -> str:
    if rule == "duplicates":
        return "duplicate"
    return value if rule == "enhancements" else f"marked {quoted(value)}"


def _tallied(count: int, reason: str) -> str:
    if count == 1 or reason.startswith(("by ", "marked ", "listed ")):
        return f"{count:,} {reason}"
    if _COUNTABLE.search(reason):
        return f"{count:,} {re.sub('y$', 'ie', reason)}s"
    return f"{count:,} marked {quoted(reason)}"


def _by_user(table: Table, options: Options) -> Iterator[tuple[int, str]]:
    for keyword, rules in (("only", options.only), ("leave_out", options.leave_out)):
        merged: dict[Column, set[str]] = {}
        for name, values in rules:
            wanted = {fold(value) for value in (values, *labels_in(values))}
            merged.setdefault(table.require(name), set()).update(wanted)
        for column, wanted in merged.items():
            same_name = [other for other in table.columns if other.name == column.name]
            hits = [
                any(fold(value) in wanted for text in texts for value in (text, *labels_in(text)))
                for texts in zip(*(other.texts() for other in same_name), strict=True)
            ]
            if hits and not any(hits) and keyword == "only":
                raise InputError(
                    f"no row has that value in {column.called}. Its values are "
                    f"{listed(dict.fromkeys(column.texts()))}.",
                    option(keyword),
                )
            for row, hit in enumerate(hits):
                if hit != (keyword == "only"):
                    yield row, f"by {flag_of(keyword)} {column.name}"


def _by_rules(table: Table, options: Options) -> Iterator[tuple[int, str]]:
    for column in table.find_all("pull_request"):
        yield from ((row, "pull request") for row, cell in enumerate(column.cells) if cell != "")
    defects = _marked_as_defects(table)
    for sort, names, rules in _COLUMNS:
        for column in table.find_all(*names.split(", ")):
            texts = list(map(text_of, column.cells))
            found = {text: list(_rules_invoked(text, sort)) for text in set(texts)}
            for row, text in enumerate(texts):
                for rule, value in found[text]:
                    outweighed = sort == "labels" and rule == "enhancements" and row in defects
                    if rule in rules and rule not in options.keep and not outweighed:
                        yield row, _reason(rule, value.lower())
    if "duplicates" not in options.keep:
        for column in table.find_all("dupe_of", "duplicate of", "duplicated to id"):
            cells = enumerate(column.cells)
            yield from ((row, "duplicate") for row, cell in cells if text_of(cell).strip("-"))
        yield from ((row, "listed twice") for row in _repeats(table))


def _repeats(table: Table) -> Iterator[int]:
    """The rows that repeat a report, as when two exports overlap."""
    identity = [*table.find_all(*ID_NAMES), *table.find_all("summary", "title", "subject")]
    if not table.find_all("issue key", "bug id", "issue id") and not (
        table.find_all(*ID_NAMES) and table.find_all("summary", "title", "subject")
    ):
        return
    identity += table.find_all(*NAMES["date"], *NAMES["time"], *NAMES["gap"])
    seen: dict[tuple[Cell, ...], int] = {}
    for row, cells in enumerate(zip(*(column.cells for column in identity), strict=True)):
        if cells[0] != "" and seen.setdefault(cells, row) != row:
            yield row


def _rules_invoked(text: str, sort: str) -> Iterator[tuple[str, str]]:
    """Each rule that a cell invokes, with the word that does."""
    if sort == "outcome":  # such as "RESOLVED DUPLICATE" or "Closed (duplicated)"
        text = re.sub(r"^(?:resolved|closed|verified)\W+", "", text, flags=re.I).strip("()")
    for label in labels_in(text):
        value = _bare(label) if sort == "labels" else label
        key = name_key(value)
        if key in _RULE_OF and not (sort == "labels" and key in _WEAK_LABELS):
            yield _RULE_OF[key], value


def _marked_as_defects(table: Table) -> set[int]:
    """The rows whose type or label says that they are defects."""
    rows: set[int] = set()
    for column in (*table.find_all(*_COLUMNS[0][1].split(", ")), *label_columns(table)):
        texts = list(map(text_of, column.cells))
        says = {
            text: any(name_key(_bare(v)) in _DEFECTS - {"issue"} for v in labels_in(text))
            for text in set(texts)
        }
        rows.update(row for row, text in enumerate(texts) if says[text])
    return rows


def _values_kept(columns: list[Column], kept: Array) -> Counter[str]:
    cells = (
        cell for c in columns for cell, keep in zip(c.cells, kept.tolist(), strict=True) if keep
    )
    return Counter(map(text_of, cells))


def _doubts(table: Table, kept: Array) -> Iterator[str]:
    """Signs that the export is cut off, or holds reports that are not failures."""
    total = table.facts.get("total", table.facts.get("total_count"))
    if isinstance(total, float) and total > len(table):
        yield f"The file holds {len(table):,} of {total:,.0f} reports. Export the other pages too."
    elif table.facts.get("isLast") == "false":
        yield "The file is one page of several. Export the other pages too."
    elif total is None and (limit := _limit_reached(table)):
        yield (
            f"The export has exactly {len(table):,} rows and may be cut off: {limit}. Check the "
            "number against the tracker."
        )
    states = {fold(text_of(cell)) for column in table.find_all("state") for cell in column.cells}
    if states in ({"open"}, {"opened"}) and len(table) > 1:
        yield "Every report is open. If closed ones exist, export them too (gh: --state all)."
    outcomes = _values_kept(table.find_all("state reason"), kept)
    if unplanned := sum(n for value, n in outcomes.items() if fold(value) == "notplanned"):
        yield (
            f'{plurals.count(unplanned, "report")} closed as "not planned" counted as failures. '
            "To leave them out, give --leave-out stateReason=not_planned."
        )
    for column in table.find_all(*_COLUMNS[0][1].split(", "))[:1]:
        kinds = _values_kept([column], kept)
        unknown = [
            v for v in kinds if v and name_key(v) not in _DEFECTS and name_key(v) not in _RULE_OF
        ]
        if unknown:
            yield (
                f"Reports of type {listed(unknown)} counted as failures. To leave a type out, give "
                f"--leave-out {quoted(f'{column.name}={unknown[0]}')}."
            )
    defects = _marked_as_defects(table)
    plain = sum(row not in defects for row in np.flatnonzero(kept).tolist())
    if (
        plain
        and label_columns(table)
        and defects
        and not table.find_all("issue type", "tracker", "work item type")
    ):
        yield (
            f"{plurals.count(plain, 'report')} with no label such as bug counted as failures. To "
            "count only labelled ones, give --only labels=bug."
        )


def _limit_reached(table: Table) -> str | None:
    rows = len(table)
    if not table.find_all(*ID_NAMES, "title", "summary", "subject", "createdAt", "created"):
        return None
    if rows == 30 and not any(name in table.names for name in ("createdAt", "created_at")):
        return None
    if rows in (20, 25, 50, 100):
        from_api = table.delimiter is None and table.sheet is None
        return "that is a usual size of one page of results" if from_api else None
    return _TOOL_LIMITS.get(rows)
