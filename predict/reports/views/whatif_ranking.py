"""What the ranking says: a tornado chart, then what stands apart from it."""

import math
from collections import defaultdict
from collections.abc import Iterable

from predict.catalog.scoring import name_some
from predict.catalog.tables import shipped_table
from predict.reports.numbers import count
from predict.reports.page import Page
from predict.reports.views.whatif import metric_text, short_path, shown, title, value_text
from predict.whatif.metrics import METRICS
from predict.whatif.ranking import Lever, NextBand, Ranking

_BAR = 6
GAIN_OF = {"time": "failure rate", "probability": "chance of failing", "count": "fielded defects"}


def ranking_page(result: Ranking, top: int | None = 25) -> Page:
    metric, levers = METRICS[result.metric], result.levers[:top]
    page = Page(f"{result.name}: what moves the {title(metric)} in month {result.month}")
    page.text(
        f"It is {shown(metric, result.baseline, 4)} now. Each number moves by "
        f"{100 * result.step:g}% and each answer to its next better choice. The gain is the cut "
        f"in the {GAIN_OF[metric.kind]}; the left of the chart is the same step the other way."
    )
    gains = [abs(gain) for each in levers for gain in (each.gain, each.gain_the_other_way or 0)]
    widest = max((gain for gain in gains if math.isfinite(gain)), default=0) or 1
    page.table(
        ("input", "change", "result", "gain", "worse |better"),
        [
            (
                short_path(lever.path),
                f"{value_text(lever.before)} > {value_text(lever.after)}",
                metric_text(metric, lever.value, 4),
                f"{lever.gain:.1%}",
                _bars(lever, widest),
            )
            for lever in levers
        ],
        "llrrl",
    )
    if len(result.levers) > len(levers):
        page.text(f"{len(result.levers) - len(levers)} smaller effects: see --top 0, or --json.")
    add_what_stands_apart(page, result)
    practices = shipped_table("practices")
    page.heading("Advice with no published weight, which moves no number")
    page.text(f"{' '.join(row.note for row in practices.rows.values())} ({practices.source})")
    page.bullets("Warnings", result.warnings)
    return page


def add_what_stands_apart(page: Page, result: Ranking) -> None:
    page.bullets("Answers that count only together", map(_band_line, result.next_bands))
    page.bullets(
        "Needs a prerequisite first",
        (
            f"{short_path(path)} needs {', '.join(first)}"
            for path, first in result.needs_first.items()
        ),
    )
    page.bullets("Cannot be changed", _grouped(result.unchangeable))
    notes = _grouped(result.no_effect)
    if (
        any(path.startswith("hardware.") for path in result.no_effect)
        and not METRICS[result.metric].of_system
    ):
        notes.append("To rank the hardware, use --metric system_reliability.")
    page.bullets("No effect alone", notes)
    left_out = [
        "Duty cycle and copies. The model fixes the defects per calendar month, so more hours "
        "raise the MTTF: an artefact, not an improvement."
    ]
    if result.unanswered:
        left_out.append(f"{count(result.unanswered, 'unanswered question')}.")
    page.bullets("Not ranked", left_out)


def _bars(lever: Lever, widest: float) -> str:
    def length(gain: float) -> int:
        return math.ceil(_BAR * min(max(gain, 0) / widest, 1) - 1e-9)

    worse = -min(lever.gain, lever.gain_the_other_way or 0)
    return f"{'-' * length(worse):>{_BAR}}|{'+' * length(lever.gain):<{_BAR}}"


def _band_line(band: NextBand) -> str:
    keys = [path.removeprefix(f"{band.sheet}.answers.") for path in band.changes]
    others = [key for key in band.among if key not in keys]
    return (
        f"{short_path(band.sheet.removesuffix('.density'))}, {band.section}: it takes "
        f"{count(band.needed, 'better answer')} to reach the next band, for a gain of "
        f"{band.gain:.1%}. These would do: {name_some(keys)}."
        + (f" Also counting: {name_some(others)}." if others else "")
    )


def _grouped(paths: Iterable[str]) -> list[str]:
    groups = defaultdict(list)
    for path in paths:
        owner, _, key = short_path(path).rpartition(": ")
        owner = "hardware" if path.startswith("hardware.") else owner
        groups[owner].append(key.removeprefix("hardware."))
    return [
        f"{owner}: {name_some(keys)}" if owner else ", ".join(keys)
        for owner, keys in groups.items()
    ]
