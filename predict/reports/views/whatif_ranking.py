"""What the ranking says: a tornado chart, then what stands apart from it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from predict.catalog.scoring import name_some
from predict.reports.numbers import count
from predict.reports.page import Page
from predict.reports.views.whatif import add_remarks, add_warnings, metric_text, title, with_unit
from predict.reports.views.whatif_gaps import add_gaps
from predict.whatif.labels import input_label, split_label
from predict.whatif.metrics import METRICS
from predict.whatif.ranking import Lever, NextBand, Ranking

DEFAULT_TOP = 25
GAIN_OF = {"time": "failure rate", "probability": "chance of failing", "count": "fielded defects"}
_BAR = 6
_MOST_LINES = 12
_MOST_NAMED = 6


def ranking_page(result: Ranking, top: int | None = DEFAULT_TOP) -> Page:
    metric, levers = METRICS[result.metric], result.levers[:top]
    page = Page(f"{result.name}: what moves the {title(metric)} in {result.period}")
    page.text(
        f"It is {with_unit(metric, result.baseline.metrics[metric.name])} now. Each number moves "
        f"by {100 * result.step:g}% and each answer to its next better choice. The gain is the cut "
        f"in the {GAIN_OF[metric.kind]}; the left of the chart is the same step the other way."
    )
    add_remarks(page, result)
    gains = [abs(gain) for each in levers for gain in (each.gain, each.gain_the_other_way or 0)]
    widest = max((gain for gain in gains if math.isfinite(gain)), default=0) or 1
    rows = [
        (e.label, e.change, metric_text(metric, e.value, 4), f"{e.gain:.1%}", _bars(e, widest))
        for e in levers
    ]
    page.table(("input", "change", "result", "gain", "worse |better"), rows, "llrrl")
    if len(result.levers) > len(levers):
        page.text(
            f"{count(len(result.levers) - len(levers), 'smaller effect')}: see --top 0, or --json."
        )
    add_what_stands_apart(page, result)
    if not metric.of_system and any(path.startswith("hardware.") for path in result.no_effect):
        page.text("To rank the hardware too, use --metric system_mtbcf.")
    if not result.gaps:
        page.text(
            "For a gap analysis of your development practices, take a component's density from "
            "the survey `practices`."
        )
    add_warnings(page, result)
    return page


def add_what_stands_apart(page: Page, result: Ranking) -> None:
    """In words alone, since it also stands in reports. A gap analysis speaks for its own sheet."""
    covered = tuple(f"{gap.sheet}.answers." for gap in result.gaps)

    def others(paths: Iterable[str]) -> list[str]:
        return [path for path in paths if not path.startswith(covered)]

    if test := result.more_test:
        metric = METRICS[result.metric]
        page.text(
            f"One month of test beyond the plan would give {with_unit(metric, test.value)}, a gain "
            f"of {test.gain:.1%}."
        )
    add_gaps(page, result)
    bands = [band for band in result.next_bands if others([f"{band.sheet}.answers."])]
    lines = [_band_line(result, band) for band in bands[:_MOST_LINES]]
    page.bullets("Answers that count only together", _and_more(lines, len(bands)))
    waiting = others(result.needs_first)
    lines = [_prerequisite_line(result, path) for path in waiting[:_MOST_LINES]]
    page.bullets("Needs a prerequisite first", _and_more(lines, len(waiting)))
    page.bullets("Cannot be changed", _grouped(result, others(result.unchangeable)))
    page.bullets("No effect alone", _grouped(result, others(result.no_effect)))
    page.bullets("Not ranked", _left_out(result))


def _left_out(result: Ranking) -> list[str]:
    reasons = {
        "copies": "Duty cycle and copies. The model fixes the defects per calendar month, so more "
        "hours raise the MTTF: an artefact, not an improvement.",
        "testing.months": "The planned length and peak of the test. The extra months carry on at "
        "the rate with which the plan ends, so a shorter plan would seem better.",
    }
    unanswered = [f"{count(result.unanswered, 'unanswered question')}."] * (result.unanswered > 0)
    return [reasons[path] for path in result.artefacts if path in reasons] + unanswered


def _bars(lever: Lever, widest: float) -> str:
    def length(gain: float) -> int:
        return math.ceil(_BAR * min(max(gain, 0) / widest, 1) - 1e-9)

    worse = -min(lever.gain, lever.gain_the_other_way or 0)
    return f"{'-' * length(worse):>{_BAR}}|{'+' * length(lever.gain):<{_BAR}}"


def _names(result: Ranking, paths: Sequence[str]) -> str:
    """The first few inputs' own names."""
    names = [split_label(result.project, path)[1] for path in paths[:_MOST_NAMED]]
    more = f" and {len(paths) - len(names)} more" * (len(paths) > len(names))
    return (
        "; ".join(name if name[1:2].isupper() else name[:1].lower() + name[1:] for name in names)
        + more
    )


def _band_line(result: Ranking, band: NextBand) -> str:
    others = [p for key in band.among if (p := f"{band.sheet}.answers.{key}") not in band.changes]
    return (
        f"{band.description} would reach the next band, for a gain of {band.gain:.1%}. "
        f"These would do: {_names(result, [*band.changes])}."
        + (f" Also counting: {_names(result, others)}." if others else "")
    )


def _prerequisite_line(result: Ranking, path: str) -> str:
    sheet = path.rpartition(".answers.")[0]
    first = _names(result, [f"{sheet}.answers.{key}" for key in result.needs_first[path]])
    return f"{input_label(result.project, path)}, which needs: {first}"


def _grouped(result: Ranking, paths: Iterable[str]) -> list[str]:
    """A line for each sheet, one for the hardware, and one for all else."""
    sheets, rest = defaultdict(list), []
    hardware: dict[str, None] = {}
    for path in paths:
        if sheet := path.rpartition(".answers.")[0]:
            sheets[sheet].append(path)
        elif path.startswith("hardware.") and not METRICS[result.metric].of_system:
            hardware[path.removeprefix("hardware.").rpartition(".")[0]] = None
        else:
            rest.append(path)
    labels = [input_label(result.project, path) for path in rest[: 2 * _MOST_LINES]]
    lines = ["; ".join(_and_more(labels, len(rest)))] * bool(rest)
    lines += [f"The hardware: {name_some([*hardware])}"] * bool(hardware)
    of_sheets = [
        f"{', '.join(split_label(result.project, sheet)[0]) or 'Answers'}: {_names(result, own)}"
        for sheet, own in [*sheets.items()][:_MOST_LINES]
    ]
    return lines + _and_more(of_sheets, len(sheets))


def _and_more(lines: list[str], total: int) -> list[str]:
    return lines + [f"and {total - len(lines):,} more"] * (total > len(lines))
