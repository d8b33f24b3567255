"""The questions of a survey, and what counts as an answer to each."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from predict.errors import InputError, at_key
from predict.files.schema import (
    LARGEST_NUMBER,
    Flag,
    Number,
    Positive,
    Section,
    Text,
    one_of,
    parse_text,
    within,
)
from predict.names import choose, find, fold
from predict.units import parse_number, parse_share

Answer = str | float

YES_NO = {"no": "", "yes": ""}
_SPELLINGS = {"y": "yes", "true": "yes", "1": "yes", "n": "no", "false": "no", "0": "no"}


def _described(given: Any) -> Any:
    """Choices may come as a list, or with a blank for their meaning."""
    if isinstance(given, list | tuple):
        return {parse_text(choice): "" for choice in given}
    if isinstance(given, Mapping):
        return {choice: str(meaning or "") for choice, meaning in given.items()}
    return given


def _by_choice(given: Any) -> Any:
    return given if isinstance(given, Mapping) else {"yes": given, "no": 0}


def _by_question(given: Any) -> Any:
    if isinstance(given, Mapping):
        return given
    return {parse_text(key): None for key in (given if isinstance(given, list) else [given])}


class Question(Section):
    """With `choices` one of them is the answer; with `kind` a number or share; else yes or no."""

    id: Text
    text: Text
    title: Text = ""  # a few words by which reports name it
    kind: Annotated[Literal["number", "share"], one_of("kind", "number", "share")] | None = None
    choices: Annotated[dict[Text, str], BeforeValidator(_described)] = {}
    aliases: dict[Text, Text] = {}
    min: Number = -LARGEST_NUMBER
    max: Number = LARGEST_NUMBER
    seen: list[Text] | None = Field(None, min_length=2, max_length=2)  # warn outside this range
    good: Annotated[Literal["yes", "no"], one_of("answer", "yes", "no")] | None = None
    better: Annotated[Literal["higher", "lower"], one_of("direction", "higher", "lower")] | None = (
        None
    )
    points: Annotated[dict[Text, Number], BeforeValidator(_by_choice)] = {}
    required: Flag = False
    optional: Flag = False
    neutral: Text | None = None
    open: Flag = False  # an unknown choice counts as blank, with a warning
    changeable: Flag = True
    requires: Annotated[dict[Text, Text | None], BeforeValidator(_by_question)] = {}
    effort: Positive = 1.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind and (self.choices or self.points or self.good):
            raise InputError("a number has no choices, points or good answer. Remove them.")
        if self.good and (self.better or self.options.keys() != YES_NO.keys()):
            raise at_key("this is for yes or no alone. With choices, use `better`.", "good")
        if self.points and {fold(c) for c in self.points} != {fold(c) for c in self.options}:
            raise at_key(f"give points for each of: {', '.join(self.options)}.", "points")
        if self.required + self.optional + (self.neutral is not None) > 1:
            raise InputError("required, optional and neutral exclude each other. Keep one.")
        for choice in self.aliases.values():
            choose(choice, self.options, "choice")
        for answer in (*(self.seen or ()), *filter(None, [self.neutral])):
            self.parse(answer)
        return self

    @property
    def label(self) -> str:
        words = self.id.replace("_", " ")
        return self.title or words[0].upper() + words[1:]

    @cached_property
    def options(self) -> dict[str, str]:
        """The choices with their meanings; none for a number."""
        return {} if self.kind else self.choices or YES_NO

    @cached_property
    def points_by_choice(self) -> dict[Answer, float]:
        return {choose(c, self.options, "choice"): points for c, points in self.points.items()}

    @cached_property
    def ladder(self) -> tuple[Answer, ...]:
        """The choices from worst to best; empty if they have no order."""
        choices = tuple(self.options)
        if self.good:
            return ("no", "yes") if self.good == "yes" else ("yes", "no")
        if self.better:
            return choices if self.better == "higher" else choices[::-1]
        if self.points:
            return tuple(sorted(choices, key=self.points_by_choice.__getitem__))
        return ()

    def was_seen(self, answer: Answer) -> bool:
        """Whether an answer lies in the range that the survey was fitted on."""
        if self.seen is None:
            return True
        low, high, here = (
            list(self.options).index(each) if isinstance(each, str) else each
            for each in (*map(self.parse, self.seen), answer)
        )
        return min(low, high) <= here <= max(low, high)

    def parse(self, value: object) -> Answer:
        """An answer in its standard form."""
        if self.kind:
            number = parse_share if self.kind == "share" else parse_number
            return within(number, self.min, self.max)(value)
        text = parse_text(value)
        if (choice := self._choice_named(text)) is not None:
            return choice
        return choose(text, self.options, "answer")

    def _choice_named(self, text: str) -> str | None:
        if choice := find(text, self.options):
            return choice
        if alias := find(text, self.aliases):
            return find(self.aliases[alias], self.options)
        if self.options.keys() == YES_NO.keys():
            return _SPELLINGS.get(fold(text))
        return find(text.removesuffix(".0"), self.options)


class QuestionGroup(Section):
    """A section of a survey. `defaults` holds keys that all of its questions share."""

    id: Text
    title: Text = ""
    complete: Flag = False  # answer all of it, or none
    defaults: dict[str, Any] = {}
    questions: list[Question] = Field(min_length=1)

    @classmethod
    def expand(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        shared, questions = (given.get(find(k, map(str, given))) for k in ("defaults", "questions"))
        if not (isinstance(shared, Mapping) and isinstance(questions, list)):
            return given
        filled = [{**shared, **each} if isinstance(each, Mapping) else each for each in questions]
        return {**given, find("questions", map(str, given)): filled}
