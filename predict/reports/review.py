"""The words with which an export opens and closes, the same in every format."""

import re
from collections.abc import Iterator

from predict import __version__
from predict.pipeline.requirement import Verdict
from predict.pipeline.run import Prediction
from predict.reports.inputs import inputs_hash
from predict.reports.numbers import bounds_label
from predict.reports.page import Page
from predict.reports.terms import OF_A_SYSTEM, OF_SOFTWARE
from predict.reports.views.run_verdict import months_in_words, verdict_sentence
from predict.tracking.export_content import ExportContent

BEFORE = "before the failures"
# Those parts of the line on reading are for whoever runs the command, and not for a reviewer.
_HINTS = re.compile(r"; (?:--keep counts such reports|[^;]* without --severe)")


def opening(content: ExportContent) -> Page:
    """The title block, the verdict, what it rests on, and the doubts."""
    prediction = content.prediction
    page = Page(f"{prediction.name}: software reliability prediction")
    page.title_block(prediction.document)
    verdict = prediction.requirement
    tone = "" if verdict is None else "good" if verdict.met else "bad"
    page.text(_verdict(prediction), tone)
    if content.basis:
        page.text(content.basis)
    if content.data and content.data.reading:
        page.text(_HINTS.sub("", content.data.reading), "note")
    page.doubts(content.doubts)
    return page


def verdict_line(content: ExportContent) -> str:
    """For a format that has room for plain text alone."""
    return f"{_verdict(content.prediction)} {content.basis}".strip()


def requirement_title(verdict: Verdict) -> str:
    """With its months, unless its figures differ in them and so each names its own."""
    spans = {check.months for check in verdict.checks}
    return "requirement" + f", {months_in_words(verdict.months)}" * (len(spans) == 1)


def other_warnings(content: ExportContent) -> list[str]:
    said = {content.basis, content.data and content.data.reading, *content.doubts}
    return [text for text in content.warnings if text not in said]


def definitions(prediction: Prediction) -> Iterator[tuple[str, str]]:
    yield from OF_SOFTWARE.items()
    if prediction.system:
        yield from OF_A_SYSTEM.items()
    yield (
        bounds_label(prediction.confidence),
        "The range that holds the true figure with that chance, given the errors of the inputs.",
    )
    if prediction.requirement:
        yield (
            "MET, chance",
            "MET compares the predicted figure with the required one. The chance is that of the "
            "true figure meeting it, given the same errors.",
        )


def colophon(prediction: Prediction) -> str:
    digest = inputs_hash(prediction.model.project)
    return f"Made by predict {__version__}. SHA-256 of the inputs: {digest}"


def _verdict(prediction: Prediction) -> str:
    if prediction.requirement:
        return verdict_sentence(prediction.requirement)
    return "The project states no requirement, so there is no verdict."
