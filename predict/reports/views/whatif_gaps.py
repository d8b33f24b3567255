"""The gap analysis of a survey with clusters."""

from predict.reports.numbers import count
from predict.reports.page import Page
from predict.reports.views.whatif import with_unit
from predict.whatif.gaps import Gap, MissingPractice
from predict.whatif.metrics import METRICS
from predict.whatif.ranking import Ranking

_MOST_IN_FULL = 3


def add_gaps(page: Page, result: Ranking) -> None:
    """Each sheet in full; of many, the few with most to gain, and a line for each of the rest."""
    gaps = sorted(result.gaps, key=lambda gap: -(gap.next_cluster.gain if gap.next_cluster else 0))
    for gap in gaps[:_MOST_IN_FULL]:
        page.heading(gap.label)
        page.text(_standing(result, gap))
        chosen = gap.next_cluster.practices if gap.next_cluster else ()
        labels = {each.id: each.label for each in gap.missing}
        rows = [(each.label, _remark(each, labels, each.id in chosen)) for each in gap.missing]
        page.table(("missing", "remark"), rows, "ll")
    others = (f"{gap.label}: {_standing(result, gap)}" for gap in gaps[_MOST_IN_FULL:])
    page.bullets("Other gap analyses", others)


def _standing(result: Ranking, gap: Gap) -> str:
    score = "The score" if gap.score is None else f"The score of {gap.score:g}"
    text, step = f"{score} is in the cluster {_named(gap.cluster)}.", gap.next_cluster
    if step is None:
        return f"{text} No practice that can be changed reaches a better one."
    labels = {each.id: each.label for each in gap.missing}
    metric, names = METRICS[result.metric], "; ".join(labels[key] for key in step.practices)
    best = f" With all that can be changed it would be {_named(gap.best_cluster)}."
    return (
        f"{text} It takes {count(len(step.practices), 'more practice')} to reach "
        f"{_named(step.cluster)}, where the {metric.label} would be "
        f"{with_unit(metric, step.value)}. These would do: {names}."
        + best
        * (gap.best_cluster != step.cluster)
    )


def _named(cluster: str) -> str:
    return f'"{cluster.replace("-", " ")}"'


def _remark(practice: MissingPractice, labels: dict[str, str], chosen: bool) -> str:
    first = " and ".join(f'"{labels[key]}"' for key in practice.needs_first)
    if practice.claimed:
        return f"done, but counts only with {first}"
    if not practice.changeable:
        return "cannot be changed"
    return "; ".join(["for the next cluster"] * chosen + [f"needs {first} first"] * bool(first))
