"""What a calibration says."""

from predict.calibration import Calibration, Placement
from predict.calibration.accuracy import Accuracy
from predict.calibration.findings import Finding, IntervalEstimate
from predict.calibration.result import PhaseCalibration
from predict.reports.numbers import count, figure, percent, span
from predict.reports.page import Page
from predict.reports.views.provenance import add_sources

ACCURACY_HEADER = ("median relative error", "within 2x", "in 90% bounds")
_PARTS = {
    "size": "a power of size",
    "stated": "the stated factors together",
    "ratings": "the ratings together",
    "factors": "effects of single factors",
}


def calibrate_page(result: Calibration, written: str = "") -> Page:
    page = Page(f"Calibration on {count(result.projects, 'project')} in {result.history}")
    if weight := result.reuse_weight:
        page.text(f"A reused line counts as {_with_bounds(weight, 2)} of a new one.")
    for name, phase in result.phases.items():
        _model(page, name, phase, size_unit(result.basis))
        _factors(page, name, phase.factors)
    _clusters(page, result)
    if result.new_project:
        add_placement(page, result.new_project)
    page.bullets("Assumptions", result.assumptions)
    add_sources(page, result.sources)
    page.bullets("Warnings", result.warnings)
    page.heading("Next")
    if written:
        page.text(f"Wrote {written}. In a project file: density: {{survey: {written}}}")
    else:
        page.text("Add -o FILE.yaml to keep this model as a survey.")
    return page


def placement_page(placement: Placement) -> Page:
    page = Page("A new project among the past ones")
    add_placement(page, placement)
    page.bullets("Warnings", placement.warnings)
    return page


def size_unit(basis: str) -> str:
    return "effective KSLOC" if basis == "source" else "function point"


def accuracy_row(accuracy: Accuracy) -> tuple[str, ...]:
    shares = map(percent, (accuracy.within_factor_2, accuracy.coverage))
    return (f"{accuracy.median_relative_error:.2f}", *shares)


def _with_bounds(estimate: IntervalEstimate, digits: int) -> str:
    value, low, high = (figure(each, digits) for each in vars(estimate).values())
    return f"{value} ({low} to {high})"


def _model(page: Page, name: str, phase: PhaseCalibration, unit: str) -> None:
    page.heading(f"{name.capitalize()} defects, from {count(phase.projects, 'project')}")
    used = {part.name for part in phase.parts if part.used}
    model = f"The density is {figure(phase.density)} per {unit}"
    if "size" in used:
        model += (
            f" at {figure(phase.typical_ksloc)} KSLOC, and defects grow as size to the power "
            f"{phase.size_exponent:.2f}"
        )
    answered = ", with every factor answered" if used - {"size"} else ""
    page.text(
        f"{model}. The error factor is {figure(phase.error_factor)}: 9 outcomes in 10 should "
        f"lie within that factor of the prediction{answered}."
    )
    models = {"this model": phase.accuracy, "one plain density": phase.one_density}
    page.table(
        ("leave-one-out", *ACCURACY_HEADER),
        ((label, *accuracy_row(each)) for label, each in models.items() if each),
    )
    page.table(
        ("beyond one density", "weight", "used"),
        (
            (_PARTS[part.name], percent(min(part.probability, 0.999)), "yes" if part.used else "no")
            for part in phase.parts
        ),
    )


def _factors(page: Page, name: str, findings: tuple[Finding, ...]) -> None:
    if not findings:
        return
    page.heading(f"Factors in the {name} density")
    shown = [finding for finding in findings if finding.verdict in ("matters", "possible")]
    page.table(
        ("factor", "change", "effect", "multiplies by (90% bounds)", "in model"),
        (
            (
                each.factor,
                f"{each.start} to {each.end}",
                each.verdict,
                _with_bounds(each.ratio, 2),
                figure(each.ratio_used, 2),
            )
            for each in shown
            if each.ratio
        ),
        align="lll",
    )
    if any(finding.verdict == "possible" for finding in shown):
        page.text('About 1 in 10 factors with no effect would show as "possible" by chance.')
    if quiet := [finding for finding in findings if finding.verdict == "no effect shown"]:
        names = ", ".join(finding.factor for finding in quiet)
        page.text(
            f"No effect of their own shown, which does not prove that there is none: {names}."
        )
        largest = max(max(each.ratio_used, 1 / each.ratio_used) for each in quiet)
        if largest > 1.005:
            page.text(f"In the model, each moves the density by {largest - 1:.0%} at most.")
    if untested := [finding.factor for finding in findings if finding.verdict == "not testable"]:
        page.text(f"Too few projects or too little variety to test: {', '.join(untested)}.")


def _clusters(page: Page, result: Calibration) -> None:
    page.heading(f"Your own clusters, in defects per {size_unit(result.basis)}")
    densities = [{c.name: c.density for c in phase.clusters} for phase in result.phases.values()]
    fullest = max((phase.clusters for phase in result.phases.values()), key=len)
    page.table(
        ("cluster", "percentile", *result.phases),
        (
            (c.name, f"{c.percentile:g}", *(figure(each.get(c.name)) for each in densities))
            for c in fullest
        ),
    )


def add_placement(page: Page, placement: Placement) -> None:
    unit = size_unit(placement.basis) + ("" if placement.basis == "source" else "s")
    page.heading(f"The new project, of {figure(placement.effective_ksloc)} {unit}")
    page.table(
        ("phase", "cluster", "percentile", "density", "defects", "90% bounds"),
        (
            (
                name,
                place.cluster,
                f"{place.percentile:.0f}",
                figure(place.density),
                figure(place.defects),
                span(place.low, place.high),
            )
            for name, place in placement.phases.items()
        ),
        align="ll",
    )
    if placement.unanswered:
        page.text(f"Unanswered, so taken as typical: {', '.join(placement.unanswered)}.")
