"""A survey's scoring rules: a small tree of arithmetic on answers. No code is evaluated.

A rule's value is None, "blank", where it rests on something unanswered; `first` picks a fallback.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from predict.catalog.questions import Answer, Question, QuestionGroup
from predict.errors import InputError, KeyPath, at_key
from predict.files.schema import parse_text
from predict.names import choose, find, fold, suggest
from predict.units import parse_number

SIZE_TERM = "ksloc"
_EDGE = 1e-9  # points such as 0.1 + 0.2 must not fall on the wrong side of a band's edge

_OF_MANY: dict[str, Callable[[list[float]], float]] = {
    "sum": math.fsum,
    "product": math.prod,
    "min": min,
    "max": max,
}
_OF_FIXED: dict[str, tuple[int, Callable[..., float]]] = {
    "ratio": (2, lambda above, below: above / below),
    "power": (2, math.pow),
    "exp": (1, math.exp),
    "log": (1, math.log),
}
_EXTRA_KEYS = {"answer": "values", "bands": "steps"}
_OPERATORS = (*_OF_MANY, *_OF_FIXED, "first", "answer", "points", "bad_share", "bands")


@dataclass
class Working:
    """The answers being scored, and what the rules have found so far."""

    answers: Mapping[str, Answer]
    terms: dict[str, float | None]
    labels: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


Rule = Callable[[Working], float | None]


@dataclass(frozen=True)
class Tally:
    """Questions that count only through one sum: `gains` says what each choice adds to it."""

    title: str
    gains: dict[str, dict[Answer, float]]


@dataclass(frozen=True)
class _Step:
    edge: float
    value: Rule
    label: str
    caution: str


class RuleReader:
    """Turns the rules of one survey into functions, checking each name on the way."""

    def __init__(self, sections: Sequence[QuestionGroup]) -> None:
        self.sections = {section.id: section for section in sections}
        self.questions = {q.id: q for section in sections for q in section.questions}
        self.terms = [SIZE_TERM]
        self.tallies: list[Tally] = []
        self.uses: Counter[str] = Counter()
        self.uses_size = False

    def read(self, rule: Any, path: KeyPath) -> Rule:
        try:
            if isinstance(rule, Mapping):
                return self._operation({str(key): value for key, value in rule.items()}, path)
            return self._leaf(rule)
        except InputError as error:
            raise at_key(error.problems[0].message, *(error.problems[0].path or path)) from None

    def _leaf(self, rule: Any) -> Rule:
        if isinstance(rule, str) and rule[:1].isalpha():
            name = choose(rule, self.terms, "term (a term must come before its use)")
            self.uses_size |= name == SIZE_TERM
            return lambda working: working.terms[name]
        number = parse_number(rule)
        return lambda _: number

    def _operation(self, rule: dict[str, Any], path: KeyPath) -> Rule:
        name = next((found for key in rule if (found := find(key, _OPERATORS))), None)
        if name is None:
            raise InputError(f"unknown rule. {suggest(next(iter(rule), ''), _OPERATORS)}")
        allowed = [name, _EXTRA_KEYS.get(name, name)]
        keys = {choose(key, allowed, "key"): value for key, value in rule.items()}
        operand = keys[name]
        if name == "answer":
            return self._answer(parse_text(operand), keys.get("values"), (*path, "values"))
        if name == "points":
            return self._points(self._sections(operand))
        if name == "bad_share":
            return self._bad_share(self._sections(operand))
        if name == "bands":
            return _bands(self.read(operand, (*path, name)), self._steps(keys.get("steps"), path))
        items = operand if isinstance(operand, list) else [operand]
        parts = [self.read(item, (*path, name, index)) for index, item in enumerate(items)]
        if not parts or (name in _OF_FIXED and len(parts) != _OF_FIXED[name][0]):
            wanted = _OF_FIXED[name][0] if name in _OF_FIXED else "one or more"
            raise InputError(f"{name} has {len(parts)} values. Give {wanted}.")
        if name == "first":
            return lambda working: next((v for p in parts if (v := p(working)) is not None), None)
        if name in _OF_MANY:
            return _combined(parts, _OF_MANY[name])
        function = _OF_FIXED[name][1]
        return _combined(parts, lambda values: function(*values))

    def _answer(self, name: str, values: Any, path: KeyPath) -> Rule:
        question = self.questions[choose(name, self.questions, "question")]
        key = question.id
        self.uses[key] += 1
        if question.kind:
            if values is not None:
                raise InputError(f'"{key}" is a number. Remove `values`.')
            return lambda working: float(working.answers[key]) if key in working.answers else None
        if isinstance(values, list) and len(values) == len(question.options):
            values = dict(zip(question.options, values, strict=True))
        given = values if isinstance(values, Mapping) else {}
        rules: dict[Answer, Rule] = {
            question.parse(choice): self.read(value, (*path, choice))
            for choice, value in given.items()
        }
        if len(rules) != len(question.options):
            raise InputError(f"give `values` for each of: {', '.join(question.options)}.")
        return lambda work: rules[work.answers[key]](work) if key in work.answers else None

    def _sections(self, operand: Any) -> list[QuestionGroup]:
        names = [parse_text(name) for name in (operand if isinstance(operand, list) else [operand])]
        if [fold(name) for name in names] == ["all"]:
            return list(self.sections.values())
        return [self.sections[choose(name, self.sections, "section")] for name in names]

    def _tally(
        self, sections: list[QuestionGroup], gain: Callable[[Question], dict[Answer, float]]
    ) -> Tally:
        gains = {q.id: found for s in sections for q in s.questions if (found := gain(q))}
        if not gains:
            raise InputError("no question in these sections has points or a good answer. Add them.")
        whole = len(sections) == len(self.sections)
        title = "the score" if whole else ", ".join(s.title or s.id for s in sections)
        self.tallies.append(Tally(title, gains))
        self.uses.update(gains.keys())
        return self.tallies[-1]

    def _points(self, sections: list[QuestionGroup]) -> Rule:
        gains = self._tally(sections, lambda question: question.points_by_choice).gains

        def total(working: Working) -> float:
            answers = working.answers
            return math.fsum([gain[answers[key]] for key, gain in gains.items() if key in answers])

        return total

    def _bad_share(self, sections: list[QuestionGroup]) -> Rule:
        tally = self._tally(sections, lambda q: {c: float(c == q.ladder[-1]) for c in q.ladder})

        def share(working: Working) -> float | None:
            answers = working.answers
            good = [gain[answers[key]] for key, gain in tally.gains.items() if key in answers]
            if 2 * len(good) >= len(tally.gains):
                return (len(good) - sum(good)) / len(good)
            if good:
                working.warnings.append(
                    f'"{tally.title}" has {len(good)} of {len(tally.gains)} answers, so it counts '
                    "as unanswered. Answer at least half of it."
                )
            return None

        return share

    def _steps(self, steps: Any, path: KeyPath) -> list[_Step]:
        if not isinstance(steps, list) or not steps:
            raise InputError("bands need `steps`. List them from the lowest up.")
        read: list[_Step] = []
        for index, step in enumerate(steps):
            here = (*path, "steps", index)
            keys = {
                choose(str(key), ("below", "up_to", "value", "label", "caution"), "key"): value
                for key, value in (step.items() if isinstance(step, Mapping) else ())
            }
            edges = [
                parse_number(keys[key]) + nudge
                for key, nudge in (("below", -_EDGE), ("up_to", _EDGE))
                if key in keys
            ]
            if "value" not in keys or len(edges) != (index < len(steps) - 1):
                raise at_key(
                    "give each step a `value`, and each but the last `below` or `up_to`.", *here
                )
            edge = edges[0] if edges else math.inf
            if read and edge <= read[-1].edge:
                raise at_key("this edge is not above the one before. Sort the steps.", *here)
            value = self.read(keys["value"], (*here, "value"))
            read.append(_Step(edge, value, *(str(keys.get(k) or "") for k in ("label", "caution"))))
        return read


def _combined(parts: list[Rule], function: Callable[[Any], float]) -> Rule:
    def combine(working: Working) -> float | None:
        values = [part(working) for part in parts]
        if None in values:
            return None
        try:
            return function(values)
        except (ArithmeticError, ValueError):
            return None

    return combine


def _bands(of: Rule, steps: list[_Step]) -> Rule:
    def band(working: Working) -> float | None:
        value = of(working)
        for step in steps:
            if value is not None and value <= step.edge:
                if step.label:
                    working.labels.append(step.label)
                if step.caution:
                    working.warnings.append(step.caution)
                return step.value(working)
        return None

    return band
