"""What a prediction says of the system, and of releases and staff."""

import math

from predict.pipeline.releases import LONGEST_SPACING, ReleasePlan
from predict.pipeline.system.prediction import SystemMonth, SystemPrediction
from predict.reports.numbers import count, figure, percent, probability, span
from predict.reports.page import Page


def system_rows(month: SystemMonth) -> list[tuple[str, str, str]]:
    """Each figure's title, its value and its bounds."""
    return [
        (title, show(getattr(month, key)), span(*month.bounds[key], show))
        for title, key, show in (
            ("MTBCF with repair (h)", "mtbcf_hours", figure),
            ("availability", "availability", probability),
            ("reliability", "reliability", probability),
            ("mean down time (h)", "mean_down_hours", figure),
            ("MTTF without repair (h)", "mttf_hours", figure),
        )
    ]


def add_system(page: Page, system: SystemPrediction, month: int, most: int | None = None) -> None:
    now = system.months[month - 1]
    page.heading(f"The system, in month {month}")
    rows = [(title[0].upper() + title[1:], *cells) for title, *cells in system_rows(now)]
    page.table(("", "predicted", "with the software at its bounds"), rows)
    page.text(
        f"Perfect software would remove {percent(now.software_share)} of the unreliability, and "
        f"perfect hardware {percent(now.hardware_share)}."
    )
    ranked = sorted(system.blocks, key=lambda block: -block.importance)
    page.table(
        ("block", "kind", "failures per hour", "repair (h)", "importance"),
        [
            (
                b.name if b.quantity == 1 else f"{b.name} ({b.quantity:,} in series)",
                b.kind,
                figure(b.failure_rate),
                figure(b.repair_hours),
                percent(b.importance),
            )
            for b in ranked[:most]
        ],
        "ll",
    )
    if most and len(ranked) > most:
        page.text(f"{len(ranked) - most} less important blocks are not shown.")
    last = len(system.months)
    page.table(
        (
            "month",
            "reliability",
            "availability",
            "MTBCF (h)",
            "mean down time (h)",
            "software share",
        ),
        [
            (
                str(m.month),
                probability(m.reliability),
                probability(m.availability),
                figure(m.mtbcf_hours),
                figure(m.mean_down_hours),
                percent(m.software_share),
            )
            for m in system.months
            if m.month in (1, 6, 12, 24, month, last)
        ],
    )


def add_releases(page: Page, plan: ReleasePlan) -> None:
    page.heading("Releases and staff")
    starts = {month + 1 for month in plan.release_months}
    deepest = max(plan.months, key=lambda month: month.backlog).month
    shown = starts | {plan.overrun_month, deepest, max(starts) + 6, max(starts) + 12}
    page.table(
        ("month", "new in service", "defects", "maintainers needed", "backlog"),
        [
            (
                str(month.month),
                ", ".join(
                    name
                    for name, start in zip(plan.names, plan.release_months, strict=True)
                    if start + 1 == month.month
                ),
                *map(figure, (month.defects, month.staff, month.backlog)),
            )
            for month in plan.months
            if month.month in shown
        ],
        "ll",
    )
    page.text(" ".join(staffing_sentences(plan)))
    if len(plan.tests) > 1:
        page.table(
            ("test of", "defects found", "MTTF at its end (h)", "MTTCF (h)", "most testers"),
            [
                (
                    test.name,
                    *map(figure, (test.defects, test.mttf_hours, test.mttcf_hours, test.testers)),
                )
                for test in plan.tests
            ],
        )


def staffing_sentences(plan: ReleasePlan) -> list[str]:
    peak = max(plan.months, key=lambda month: month.defects)
    lines = [f"Defects peak at {figure(peak.defects)} in month {peak.month}."]
    if not math.isnan(peak.staff):
        lines.append(
            f"That takes {figure(peak.staff)} maintainers ({span(*peak.bounds['staff'])})."
        )
    if plan.maintainers is not None:
        team = f"A team of {plan.maintainers:g}"
        lines.append(
            f"{team} is overrun in month {plan.overrun_month}."
            if plan.overrun_month
            else f"{team} keeps up."
        )
        if plan.shortest_spacing:
            spacing = count(plan.shortest_spacing, "month")
            lines.append(f"The shortest even spacing of releases that it can bear is {spacing}.")
        elif len(plan.names) > 1:
            lines.append(f"No even spacing of up to {LONGEST_SPACING} months would prevent that.")
    if plan.testers:
        most = max(plan.testers)
        lines.append(
            f"Testers needed peak at {figure(most)} in month {plan.testers.index(most) + 1} of the "
            f"{'first test' if len(plan.tests) > 1 else 'test'}."
        )
    return lines
