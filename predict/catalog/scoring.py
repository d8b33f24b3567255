"""Scoring a survey, with an account of what was left unanswered."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from predict.catalog.answers import Sheet
from predict.catalog.questions import Answer
from predict.catalog.rules import SIZE_TERM, Working
from predict.catalog.survey import Cluster, Survey
from predict.errors import InputError, Problem, raise_any
from predict.files.schema import LARGEST_NUMBER
from predict.names import find, fold, option

_MOST_NAMED = 6


@dataclass(frozen=True)
class Score:
    """What a survey makes of one sheet of answers. Densities are on the survey's basis."""

    survey: Survey
    sheet: Sheet
    answers: Mapping[str, Answer]  # as scored: blanks filled where the survey has a rule for them
    ksloc: float | None
    densities: Mapping[str, float]
    error_factors: Mapping[str, float]  # by phase, where the survey states one
    terms: Mapping[str, float | None]
    band: str | None
    unanswered: tuple[str, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def density(self) -> float:
        return self.densities[self.survey.phase]

    @property
    def cluster(self) -> Cluster | None:
        return self.survey.cluster_at(self.density)

    @property
    def score(self) -> float | None:
        return self.terms.get(find("score", self.terms) or "")


def score_sheet(survey: Survey, sheet: Sheet, ksloc: float | None = None) -> Score:
    """Score checked answers. `ksloc` is the effective size, for a survey that depends on it."""
    answers, worst = fill_blanks(survey, sheet)
    working = _work_out(survey, answers, ksloc)
    densities = {}
    for phase, rule in survey.rules.density.items():
        density = rule(working)
        if density is None and ksloc is None and survey.rules.uses_size:
            raise InputError(f"{survey.name} depends on the size. Give {option('ksloc')}.")
        if density is None or not 0 <= density <= LARGEST_NUMBER:
            raise InputError(
                f"the rules of {survey.name} give no usable {phase} density for these answers "
                f"({'blank' if density is None else density}). Check the answers and the rules."
            )
        densities[phase] = density
    unanswered = tuple(key for key in survey.questions if key not in sheet.answers)
    warnings = [*survey.cautions, *sheet.warnings.values(), *working.warnings]
    if worst:
        warnings.append(f"unanswered, so counted as the worst choice: {name_some(worst)}.")
    warnings += _unmet_prerequisites(survey, sheet) + _outside_size_range(survey, ksloc)
    neutral = len(unanswered) - len(worst)
    warnings += [
        f"{key} is outside the range of its projects, {' to '.join(question.seen or ())}."
        for key, question in survey.questions.items()
        if key in sheet.answers and not question.was_seen(sheet.answers[key])
    ]
    assumed = [
        f"{neutral} of {len(survey.questions)} questions are unanswered, and taken as neutral."
    ]
    assumed = assumed if neutral else []
    if ksloc is None and survey.rules.uses_size:
        assumed.append("No size is given, so the survey's typical size stands in. Give --ksloc.")
    return Score(
        survey,
        sheet,
        answers,
        ksloc,
        densities,
        _error_factors(survey, unanswered, survey.cluster_at(densities[survey.phase])),
        {name: value for name, value in working.terms.items() if name != SIZE_TERM},
        ", ".join(dict.fromkeys(working.labels)) or None,
        unanswered,
        tuple(assumed),
        tuple(dict.fromkeys(warnings)),
    )


def _error_factors(
    survey: Survey, unanswered: tuple[str, ...], cluster: Cluster | None
) -> dict[str, float]:
    """Each blank that matters adds its own doubt."""
    blank = {fold(key) for key in unanswered}
    factors: dict[str, float] = {}
    stated: dict[Any, float] = dict(survey.error_factor)
    if cluster and cluster.error_factor:
        stated[survey.phase] = cluster.error_factor
    for phase, factor in stated.items():
        of_blanks = survey.blank_error_factors.get(phase, {})
        extra = [each for key, each in of_blanks.items() if fold(key) in blank]
        factors[phase] = math.exp(math.hypot(*map(math.log, (factor, *extra)))) if extra else factor
    return factors


def density_of(survey: Survey, answers: Mapping[str, Answer], ksloc: float | None) -> float:
    """The main density alone, for searches that try many answers. Infinite if there is none."""
    density = survey.rules.density[survey.phase](_work_out(survey, answers, ksloc))
    return density if density is not None and density >= 0 else math.inf


def counted_answers(survey: Survey, answers: Mapping[str, Answer]) -> Mapping[str, Answer]:
    """The answers as they count, where a survey holds one back for want of its prerequisite."""
    if survey.prerequisites_gate:
        answers = dict(answers)
        for key in survey.prerequisites:  # in order, so that a chain of them falls together
            unmet = key in answers and answers.keys() & lacking(survey, answers, key)
            if unmet and (ladder := survey.questions[key].ladder):
                answers[key] = ladder[0]
    return answers


def _work_out(survey: Survey, answers: Mapping[str, Answer], ksloc: float | None) -> Working:
    working = Working(counted_answers(survey, answers), {SIZE_TERM: ksloc})
    for name, rule in survey.rules.terms.items():
        working.terms[name] = rule(working)
    return working


def fill_blanks(survey: Survey, sheet: Sheet) -> tuple[dict[str, Answer], list[str]]:
    """The answers to score, and the questions that got their worst choice for want of one."""
    answers, worst, problems, expected = dict(sheet.answers), [], [], 0
    for key, question in survey.questions.items():
        expected += not question.optional and question.neutral is None
        if key in answers or question.optional:
            continue
        if question.neutral is not None:
            answers[key] = question.parse(question.neutral)
        elif question.required or not question.ladder:
            wanted = f"one of: {', '.join(question.options)}" if question.options else "a number"
            problems.append(Problem(f'{survey.name} needs an answer to "{key}". Give {wanted}.'))
        else:
            answers[key] = question.ladder[0]
            worst.append(key)
    if 2 * len(worst) > expected:
        problems.append(
            Problem(
                f"{len(worst)} of {expected} questions of {survey.name} are unanswered "
                f"({name_some(worst)}). Answer at least half."
            )
        )
    for section in survey.sections:
        blank = [q.id for q in section.questions if q.id not in sheet.answers]
        if section.complete and 0 < len(blank) < len(section.questions):
            title = section.title or section.id
            problems.append(Problem(f'"{title}" counts only whole. Answer {name_some(blank)} too.'))
    raise_any(problems)
    return answers, worst


def lacking(survey: Survey, answers: Mapping[str, Answer], key: str) -> dict[str, Answer]:
    """The prerequisites of a question that these answers do not meet."""
    unmet = {}
    for other, least in survey.prerequisites.get(key, {}).items():
        ladder = survey.questions[other].ladder
        if other not in answers or ladder.index(answers[other]) < ladder.index(least):
            unmet[other] = least
    return unmet


def _unmet_prerequisites(survey: Survey, sheet: Sheet) -> list[str]:
    outcome = "It does not count until then." if survey.prerequisites_gate else "Check both."
    return [
        f'"{survey.questions[key].label}" has its best answer, though it needs '
        f'"{survey.questions[other].label}" first. {outcome}'
        for key in survey.prerequisites
        if survey.questions[key].ladder[-1:] == (sheet.answers.get(key),)
        for other in lacking(survey, sheet.answers, key)
        if other in sheet.answers
    ]


def _outside_size_range(survey: Survey, ksloc: float | None) -> list[str]:
    if survey.size_range is None or not ksloc:
        return []
    low, high = sorted(survey.size_range)
    if low * (1 - 1e-9) <= ksloc <= high * (1 + 1e-9):
        return []
    return [
        f"a size of {ksloc:.4g} KSLOC is outside the range of its projects, {low:.4g} to "
        f"{high:.4g}: the density is an extrapolation."
    ]


def name_some(names: list[str] | tuple[str, ...]) -> str:
    """A short list of names for a message."""
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
