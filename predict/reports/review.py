"""The words with which an export opens and closes, the same in every format."""

from collections.abc import Iterator

from predict import __version__
from predict.pipeline.requirement import Verdict
from predict.pipeline.run import Prediction
from predict.reports.inputs import inputs_hash
from predict.reports.numbers import bounds_label
from predict.reports.page import Page, Particulars
from predict.reports.views.run_verdict import months_in_words, verdict_sentence
from predict.tracking.export_content import ExportContent

BEFORE = "before the failures"
WITHOUT_REPAIR = "MTTF without repair"

_TERMS = {
    "Critical failure": "A failure that stops the service. The severe fraction is the share of "
    "all failures that are critical.",
    "MTTF, MTTCF": "The mean operating time to a software failure, and to a critical one.",
    "MTSWR": "The mean time to restore the software after a critical failure.",
    "Availability": "The share of the time in which the service is up.",
    "Reliability": "The chance of finishing one mission without a critical failure.",
    "Effective KSLOC": "Thousands of source lines, with changed and reused code counted at a "
    "part of its size.",
    "Fielded defects": "The defects that remain after test, and show in operation.",
    "Growth rate Q, period TF": "How fast the fielded defects show: TF months of operation leave "
    "the share exp(-Q) of them.",
    "RBD, FPMH, FIT": "Reliability block diagram; failures per million hours; and per thousand "
    "million hours.",
}
_OF_A_SYSTEM = {
    "MTBCF": "The system's mean operating time between critical failures, where a failed block "
    "is repaired while the others carry on.",
    "Mean down time": "How long the system stays down after such a failure.",
    WITHOUT_REPAIR: "The system's mean time to its first critical failure if nothing were ever "
    "repaired. With redundancy it is far below the MTBCF.",
    "Importance": "The share of the system's unreliability that would go if a block were perfect.",
}


def opening(content: ExportContent) -> Page:
    """The title block, the verdict, what it rests on, and the doubts."""
    prediction = content.prediction
    page = Page(f"{prediction.name}: software reliability prediction")
    if given := prediction.document:
        page.blocks.append(Particulars(tuple((key.capitalize(), given[key]) for key in given)))
    verdict = prediction.requirement
    tone = "" if verdict is None else "good" if verdict.met else "bad"
    page.text(_verdict(prediction), tone)
    if content.basis:
        page.text(content.basis)
    if content.data and content.data.reading:
        page.text(content.data.reading, "note")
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
    yield from _TERMS.items()
    if prediction.system:
        yield from _OF_A_SYSTEM.items()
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
