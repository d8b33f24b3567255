"""Where a prediction leans on the model's limits: its doubts, warnings and assumptions."""

from dataclasses import replace

from predict.catalog.scoring import name_some
from predict.pipeline.ledger import Ledger
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.requirement import Verdict, is_met

_EVEN = 0.005  # a chance this near a half is printed as 50%


def note_limits(
    model: ProjectModel, verdict: Verdict | None, releases: ReleasePlan | None, ledger: Ledger
) -> None:
    _note_copies(model, verdict, ledger)
    _note_recurrences(model, verdict, releases, ledger)
    _note_idle_months(model, verdict, ledger)
    if verdict:
        _note_leaning(verdict, ledger)
        _note_methods(model, verdict, ledger)
    if verdict and verdict.missed_again:
        ledger.doubt(
            f"Failures rise again later, and month {verdict.missed_again} would miss the "
            "requirement."
        )
    if model.spec.releases:
        ledger.assume(
            "Sizes and defects include all releases. Each release is tested by the same plan, and "
            "the months of test that are shown are the first release's."
        )
    if model.testing.extra_months:
        ledger.assume(
            "The extra months of test carry on from the pace at which the planned test ends, and "
            "fixes bring in no new defects."
        )


def _note_copies(model: ProjectModel, verdict: Verdict | None, ledger: Ledger) -> None:
    if model.copies == 1 or not model.grows_by_calendar:
        return
    spreading = f"by spreading the same defects over {model.copies:,.10g} copies"
    remedy = (
        "That holds if the releases of the calibration ran on as many."
        if model.growth_is_calibrated
        else "In truth more copies find defects sooner. Give the growth in operating hours to "
        "allow for that."
    )
    if verdict is None and not model.growth_is_calibrated:
        ledger.doubt(f"The mean times are this long only {spreading}. {remedy}")
    elif verdict and verdict.met and verdict.one_copy and not verdict.one_copy.met:
        ledger.doubt(
            f"The requirement is met only {spreading}, and is NOT MET for one copy. {remedy}"
        )


def _note_leaning(verdict: Verdict, ledger: Ledger) -> None:
    """The point is not the median of the draws, and several checks must hold together."""
    if verdict.met and verdict.probability < 0.5 - _EVEN:
        ledger.doubt(
            "The verdict is on the point values. With the errors allowed for, the requirement is "
            "more likely missed than met."
        )
    elif not verdict.met and verdict.probability > 0.5 + _EVEN:
        ledger.doubt(
            "The verdict is on the point values. With the errors allowed for, the requirement is "
            "more likely met than missed, since faster and slower growth can both lower a month's "
            "failures."
        )


def _note_recurrences(
    model: ProjectModel, verdict: Verdict | None, releases: ReleasePlan | None, ledger: Ledger
) -> None:
    with_defects = [name for name, usage in model.usage.items() if usage.growth_rate]
    once = [name for name in with_defects if model.usage[name].failures_per_defect == 1]
    for name in once:
        ledger.assume(
            "Each defect fails once: recurrences before its fix are not counted.",
            "" if once == with_defects else name,
        )
    if model.copies > 1:
        recurring = "A defect can fail on many of the copies before it is fixed, but counts once. "
        ledger.warn(
            f"{recurring if once else ''}Rates are per operating hour of one of the "
            f"{model.copies:,.10g} copies."
        )
    if releases and (overrun := releases.overrun_month):
        last = max(check.months[1] for check in verdict.checks) if verdict and verdict.met else 0
        waiting = any(month.backlog > 0 for month in releases.months[overrun - 1 : last][-1:])
        (ledger.doubt if waiting else ledger.warn)(
            f"The maintainers are overrun in month {overrun}. A defect that waits for its fix can "
            "fail again, and such recurrences are not counted."
        )


def _note_idle_months(model: ProjectModel, verdict: Verdict | None, ledger: Ledger) -> None:
    for first, last in dict.fromkeys(check.months for check in verdict.checks) if verdict else ():
        if not model.hours(model.months[first - 1 : last]).any():
            when = (
                f"month {first}, which has"
                if first == last
                else f"months {first} to {last}, which have"
            )
            ledger.doubt(
                f"The requirement cannot be judged in {when} no operating hours, "
                "and counts as not met."
            )
    own_duty = [name for name, each in model.spec.components.items() if each.duty_cycle]
    for name in (None, *own_duty):
        if idle := [f"{month:.0f}" for month in model.months[model.hours(model.months, name) == 0]]:
            counted = " Its defects are still counted." if model.grows_by_calendar else ""
            ledger.warn(
                f"A duty cycle of 0 leaves no operating hours in month {name_some(idle)}, so its "
                f"rates are undefined.{counted}",
                name or "",
            )


def _note_methods(model: ProjectModel, verdict: Verdict, ledger: Ledger) -> None:
    """A doubt where the verdict turns on which of the combined methods is right."""
    if model.is_revised or not any(part.density.members for part in model.parts):
        return
    choose = max if verdict.met else min

    def by_one_method(part: Part) -> Part:
        return replace(part, density=choose(part.density.methods, key=lambda each: each.fielded))

    if is_met(replace(model, parts=tuple(map(by_one_method, model.parts)))) != verdict.met:
        end, outcome = ("highest", "missed") if verdict.met else ("lowest", "met")
        ledger.doubt(
            f"The combined density methods disagree on the verdict: by the {end} of them, the "
            f"requirement would be {outcome}."
        )
