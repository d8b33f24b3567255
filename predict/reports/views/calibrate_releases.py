"""What a calibration on releases and their dated reports says."""

from predict.calibration.releases.result import ReleaseCalibration
from predict.reports.numbers import count, figure, percent
from predict.reports.page import Page
from predict.reports.views.calibrate import ACCURACY_HEADER, accuracy_row, add_placement, size_unit
from predict.reports.views.failures import show_reading
from predict.reports.views.provenance import add_sources

_LATEST_SHOWN = 12


def releases_page(result: ReleaseCalibration, written: str = "", whole: bool = False) -> Page:
    page = Page(f"Calibration on {count(result.projects, 'release')} in {result.history}")
    show_reading(page, result.data)
    page.text(_tally(result))
    page.doubts(doubt for doubt in result.doubts if doubt not in result.data.doubts)
    _model(page, result)
    _accuracy(page, result)
    _releases(page, result, whole)
    if result.new_project:
        add_placement(page, result.new_project)
    page.bullets("Assumptions", result.assumptions)
    add_sources(page, result.sources)
    page.bullets("Warnings", (each for each in result.warnings if each not in result.doubts))
    if whole:
        return page
    page.heading("Next")
    if written:
        severe = ["severe_fraction: calibrated"] if result.severe_fraction else []
        page.text(f"Wrote {written}. In a project file, write:")
        keys = [f"density: {{survey: {written}}}", "growth: calibrated", *severe]
        page.table((), ([key] for key in keys))
    else:
        page.text("Add -o FILE.yaml to keep this model for a project.")
    return page


def whole_releases_page(result: ReleaseCalibration) -> Page:
    return releases_page(result, whole=True)


def _tally(result: ReleaseCalibration) -> str:
    tally = result.reports
    parts = {
        "in the field": tally.fielded,
        "in test": tally.testing,
        f"after month {result.growth.months:g}, which are not used": tally.after_growth_period,
        "of other releases": tally.of_other_releases,
        "with no version": tally.left_out_for_no_version,
    }
    listed = "; ".join(f"{number:,} {what}" for what, number in parts.items() if number)
    return f'By the column "{result.release_column}", until {result.until}: {listed}.'


def _model(page: Page, result: ReleaseCalibration) -> None:
    page.heading("The next release")
    growth, severe, unit = result.growth, result.severe_fraction, size_unit(result.basis)
    rows = [
        (f"{name}_density", f"{name} defects per {unit}", figure(phase.density), phase.error_factor)
        for name, phase in result.phases.items()
    ]
    rate = f"growth rate over {growth.months:g} months"
    rows.append(("growth_rate", rate, figure(growth.rate), growth.error_factor))
    if severe:
        rows.append(
            ("severe_fraction", "severe fraction", percent(severe.value), severe.error_factor)
        )
    page.table(
        ("figure", "value", "error factor", "between releases"),
        (
            (label, value, f"{factor:.2f}", f"{result.between_releases[key]:.2f}")
            for key, label, value, factor in rows
        ),
    )
    page.text(
        "Nine releases in ten should lie within the error factor of each value. The last column is "
        "the part of it that more releases will not remove."
    )
    if growth.shape == 1:
        page.text("The reports show no shape other than 1: their rate falls steadily from month 1.")
    else:
        course = "rises before it falls" if growth.shape > 1 else "falls fast, then more slowly"
        page.text(f"The profile's shape is {growth.shape:.2f}: the rate of reports {course}.")
    for name, phase in result.phases.items():
        if abs(phase.size_exponent - 1) >= 0.005:
            page.text(
                f"The {name} density is that at {figure(phase.typical_ksloc)} KSLOC; the defects "
                f"grow as size to the power {phase.size_exponent:.2f}."
            )
    if weight := result.reuse_weight:
        page.text(f"A reused line counts as {figure(weight.value, 2)} of a new one.")


def _accuracy(page: Page, result: ReleaseCalibration) -> None:
    page.heading("Each release, predicted from what was known on its release day")
    tested = {name: phase for name, phase in result.phases.items() if phase.left_out}
    if not tested:
        page.text("The accuracy cannot be measured yet: that needs three releases in the field.")
    page.table(
        ("defects so far", "releases", *ACCURACY_HEADER),
        ((name, str(len(each.left_out)), *accuracy_row(each)) for name, each in tested.items()),
    )
    page.table(
        ("year in the field", "releases", "predicted", "observed", "in 90% bounds"),
        (
            (
                str(year.year),
                str(year.releases),
                figure(sum(each.predicted for each in year.predictions)),
                f"{sum(each.actual for each in year.predictions):,.0f}",
                percent(year.coverage),
            )
            for year in result.years
        ),
    )


def _releases(page: Page, result: ReleaseCalibration, whole: bool) -> None:
    shown = result.releases if whole else result.releases[-_LATEST_SHOWN:]
    some = len(shown) < len(result.releases)
    page.heading(f"The latest {len(shown)} releases" if some else "The releases")
    size = "KSLOC" if result.basis == "source" else "function points"
    page.table(
        ("release", "date", size, "months", "in test", "in field", "severe", "density"),
        (
            (
                each.project,
                str(each.released),
                figure(each.ksloc),
                f"{each.months_fielded:.0f}",
                *(
                    "-" if number is None else f"{number:,}"
                    for number in (each.testing_defects, each.fielded_defects, each.severe_defects)
                ),
                figure(each.fielded_density),
            )
            for each in shown
        ),
        align="ll",
    )
    page.text(
        "The density is an estimate of all the fielded defects, those still to come included."
    )
