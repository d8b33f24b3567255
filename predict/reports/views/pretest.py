"""What the estimates before testing say."""

from predict.growth.pretest import Pretest
from predict.reports.numbers import figure
from predict.reports.page import Page


def pretest_page(result: Pretest) -> Page:
    page = Page("Growth models before any test")
    whole = (
        "" if result.whole_ksloc == result.ksloc else f" ({figure(result.whole_ksloc, 4)} in all)"
    )
    page.text(
        f"{figure(result.ksloc, 4)} effective KSLOC{whole} with {figure(result.density, 4)} "
        f"defects per KSLOC at the start of test, on {figure(result.mips, 6)} MIPS. Running each "
        f"instruction once takes {figure(result.linear_time)} s."
    )
    labels = {
        "beta0": "beta0",
        "beta1": "beta1, per CPU second",
        "initial_intensity": "Failures per CPU second at the start",
    }
    if result.cpu_time is not None:
        labels["failures"] = f"Failures in {figure(result.cpu_time, 6)} CPU seconds"
        labels["intensity"] = "Failures per CPU second by then"
    if result.objective is not None:
        labels["time_to_objective"] = f"CPU seconds to reach {figure(result.objective)} a second"
        labels["failures_to_objective"] = "Failures on the way"
    models = (result.logarithmic, result.exponential)
    page.table(
        ("", "Logarithmic", "Exponential"),
        (
            (label, *(figure(getattr(model, name), 6 if "beta" in name else 3) for model in models))
            for name, label in labels.items()
        ),
    )
    page.text(
        "By CPU time t, the logarithmic model expects beta0 ln(1 + beta1 t) failures, and the "
        "exponential one beta0 (1 - exp(-beta1 t))."
    )
    page.heading("Sources")
    values = {name: figure(value, 4) for name, value in result.constants.items()}
    rows = [(s.name, values.get(s.name, ""), s.status, s.source) for s in result.sources]
    page.table(("Name", "Value", "Status", "Source"), dict.fromkeys(rows), "llll")
    page.bullets("Warnings", result.warnings)
    return page
