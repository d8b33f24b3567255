"""Why a change moves nothing, and when what it moves is an artefact."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from predict.errors import InputError
from predict.files.yaml_text import path_key
from predict.pipeline.model import DUTY_ARTEFACT, ProjectModel
from predict.whatif.labels import input_label
from predict.whatif.metrics import METRICS, period_of
from predict.whatif.study import Changes, Study

_MOST_CHANGES_EXAMINED = 20
_SHORTER_TEST = (
    "The extra months of test carry on at the rate with which the planned test ends, so a shorter "
    "plan or a later peak seems to leave fewer defects. That is an artefact, not an improvement."
)
_SPREADS_THE_TEST = (
    "The planned test finds the same defects, whatever its length, hours and peak. To see what "
    "more test buys, change testing.extra_months."
)
_ONLY_BOUNDS = "It sets the bounds, and leaves the point values as they are."
_NO_FIGURE = "It enters no failure figure."
# By the first keys of a path, folded.
_REASONS = {
    ("testing", "months"): _SPREADS_THE_TEST,
    ("testing", "hourspermonth"): _SPREADS_THE_TEST,
    ("testing", "peak"): _SPREADS_THE_TEST,
    ("testing", "efficiency"): (
        "The density is given for the field, so the efficiency only sets the testing defects. To "
        "see what more test buys, change testing.extra_months."
    ),
    ("uncertainty",): _ONLY_BOUNDS,
    ("confidence",): _ONLY_BOUNDS,
    ("requirement",): (
        "A requirement is what the figures are judged against: predict run gives the verdict. "
        "For the figures of another month, use --month."
    ),
    ("staffing",): "Staffing sets the people needed, which predict run shows, and no failure rate.",
    ("allocation",): "It sets the budgets, which predict allocate shows, and no prediction.",
    ("document",): _NO_FIGURE,
    ("name",): _NO_FIGURE,
    ("releases",): "A release's defects show only from the month after it. Try a later --month.",
    ("sizeweights",): "No code has that origin, or each component that has sets its own weight.",
}
# By any key below a component.
_REASONS_WITHIN = {
    "answers": (
        "These answers leave the score in the same band, or lack a prerequisite. With no option, "
        "predict whatif lists the answers that count only together."
    ),
    "errorfactor": _ONLY_BOUNDS,
    "requirement": _REASONS["requirement",],
    "language": "It matters only where a size or density has to be converted.",
    "dutycycle": "The total uses the project's hours, so that the rates add up.",
    "testing": "The fielded density is given as well, and the field figures follow from that.",
}
_OVERRIDABLE = ("severe_fraction", "restore", "growth", "failures_per_defect")


def artefact_doubts(model: ProjectModel, paths: Iterable[str]) -> list[str]:
    """Doubts for those changes whose effect comes from the model's form, and is not real."""
    keys = [_keys(path) for path in paths]
    hours = any({"copies", "dutycycle"} & {*each} for each in keys) and model.grows_by_calendar
    plan = any(each in (("testing", "months"), ("testing", "peak")) for each in keys)
    return [DUTY_ARTEFACT] * hours + [_SHORTER_TEST] * (plan and model.testing.extra_months > 0)


def moved(before: Mapping[str, float], after: Mapping[str, float]) -> set[str]:
    """The metrics that differ by more than rounding."""
    return {
        name
        for name in before.keys() | after.keys()
        if f"{before.get(name, 0):.14g}" != f"{after.get(name, 0):.14g}"
    }


def note_idle_changes(study: Study, changes: Changes, with_all: Mapping[str, float]) -> None:
    """Notes each change without which the figures would be the same."""
    for path in changes if len(changes) <= _MOST_CHANGES_EXAMINED else ():
        if _keys(path)[0] == "requirement" and study.span == study.subject.span != study.model.span:
            continue  # it chose the months
        with suppress(InputError):  # the other changes need this one
            rest = {other: value for other, value in changes.items() if other != path}
            without = study.measure(study.changed(rest))[1] if rest else study.baseline.metrics
            # Of answers that reach a band together, one may be spare and yet have its use.
            if not ("answers" in _keys(path) and moved(study.baseline.metrics, with_all)):
                same = study.project.with_changes({path: changes[path]}).spec == study.project.spec
                note_if_idle(study, path, moved(without, with_all), same_value=same)


def note_if_idle(
    study: Study, path: str, moving: set[str], only_metric: bool = False, same_value: bool = False
) -> None:
    """Says why an input moves none of the figures shown, and what would.

    `moving` has the metrics that it does move. A grid shows only the study's metric.
    """
    label, when = input_label(study.project, path), period_of(study.span)
    shown = {study.metric.name} if only_metric else METRICS.keys() - {"fielded_defects"}
    if moving & {*shown, study.metric.name}:
        return
    if others := [name for name in METRICS if name in moving - {"fielded_defects"}]:
        note = (
            f"{label} does not move the {study.metric.label}. It moves the "
            f"{METRICS[others[0]].label}, which --metric {others[0]} shows."
        )
    else:
        reason = "It has that value already." if same_value else _reason(study.model, path)
        note = f"{label} moves no failure rate in {when}. {reason}"
    study.notes[note] = None


def _reason(model: ProjectModel, path: str) -> str:
    keys = _keys(path)
    if reason := _REASONS.get(keys[:2]) or _REASONS.get(keys[:1]):
        return reason
    within = (_REASONS_WITHIN.get(key) for key in keys[2:] if keys[0] == "components")
    if reason := next(filter(None, within), None):
        return reason
    for key in _OVERRIDABLE:
        own = (
            each.mttcf or getattr(each, key) is not None for each in model.spec.components.values()
        )
        if keys[0] == path_key((key,))[0] and all(own):
            return f"Each component has a figure of its own. Change components.NAME.{key}."
    if keys[-2:] == ("growth", "months") and not model.grows_by_calendar:
        return "With growth by operating hours it only sets how many months are predicted."
    if keys[0] == "hardware" and model.spec.system:
        return "Check that the block is named in `system`."
    return "With no option, predict whatif ranks the inputs that do."


def _keys(path: str) -> tuple[str, ...]:
    return path_key(tuple(path.split(".")))
