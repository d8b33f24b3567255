"""The gap analysis of a survey whose score places a project in a cluster."""

from dataclasses import dataclass

from predict.catalog.questions import Answer
from predict.catalog.scoring import Score, counted_answers, lacking
from predict.whatif.frontier import Plan, SheetSearch
from predict.whatif.scenarios import Scenario


@dataclass(frozen=True)
class MissingPractice:
    """A question that does not earn its best points. `needs_first` has ids, as `id` does."""

    id: str
    label: str
    section: str
    needs_first: tuple[str, ...]
    claimed: bool  # answered with the best choice, which does not count for want of those
    changeable: bool


@dataclass(frozen=True)
class NextCluster(Scenario):
    """The fewest practices that reach a better cluster, each after its prerequisites."""

    cluster: str
    practices: tuple[str, ...]
    value: float  # of the metric
    gain: float


@dataclass(frozen=True)
class Gap:
    """Where one answer sheet stands. `best_cluster` is reached with all that can be changed."""

    sheet: str
    label: str
    survey: str
    score: float | None
    cluster: str
    best_cluster: str
    missing: tuple[MissingPractice, ...]
    next_cluster: NextCluster | None


def is_clustered(score: Score) -> bool:
    """Whether the survey's bands are its clusters."""
    return score.cluster is not None and score.band == score.cluster.name


def cluster_name(score: Score, density: float) -> str:
    cluster = score.survey.cluster_at(density)
    return cluster.name if cluster else ""


def missing_practices(score: Score) -> tuple[MissingPractice, ...]:
    """In the survey's order, in which every prerequisite comes before what needs it."""
    survey = score.survey
    counted = counted_answers(survey, score.answers)
    return tuple(
        MissingPractice(
            question.id,
            question.label,
            section.title or section.id,
            tuple(lacking(survey, counted, question.id)),
            score.answers.get(question.id) == question.ladder[-1],
            question.changeable,
        )
        for section in survey.sections
        for question in section.questions
        if question.ladder and counted.get(question.id) != question.ladder[-1]
    )


def next_and_best(score: Score) -> tuple[Plan | None, str]:
    """The fewest answers that reach a better cluster, and the best cluster within reach."""
    search = SheetSearch(score)
    plans = filter(None, map(search.fewest_through, score.survey.rules.tallies))
    fewest = min(plans, key=lambda plan: len(plan.answers), default=None)
    best = cluster_name(score, search.density(search.targets))
    return fewest and _preferred(search, fewest), best


def _preferred(search: SheetSearch, plan: Plan) -> Plan:
    """As many answers, but those of least effort and first in the survey, if they do as well."""
    score = search.score
    chosen: dict[str, Answer] = {}
    for key in sorted(search.targets, key=search.effort):
        counted = counted_answers(score.survey, {**score.answers, **chosen})
        is_open = search.targets[key] != score.answers[key] and len(chosen) < len(plan.answers)
        if is_open and not lacking(score.survey, counted, key):
            chosen[key] = search.targets[key]
    density = search.density(chosen)
    return Plan(plan.effort, density, chosen) if density <= plan.value else plan
