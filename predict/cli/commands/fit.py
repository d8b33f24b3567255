"""`predict fit`."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from predict.cli.failure_options import reads_failures
from predict.cli.growth_options import (
    ChangePoint,
    Confidence,
    Covariates,
    Mission,
    Mtswr,
    SevereFraction,
)
from predict.cli.output import JsonFlag, ReportOption, emit, save_report

if TYPE_CHECKING:
    from predict.failures.data import FailureData

_METHODS = (
    "mle, conditional-mle, ls, lav, relative-ls, relative-lav; "
    "line (goel-okumoto); peak-rule or one-point (rayleigh)."
)


@reads_failures
def fit(
    data: "FailureData",
    model: Annotated[
        list[str] | None,
        Option(
            "--model", metavar="NAME", help="A model of `predict models`. Default: all that apply."
        ),
    ] = None,
    method: Annotated[str, Option("--method", metavar="NAME", help=_METHODS)] = "mle",
    covariates: Covariates = None,
    change_point: ChangePoint = None,
    everything: Annotated[bool, Option("--all", help="Show every fit in full.")] = False,
    residuals: Annotated[bool, Option("--residuals", help="Add each row's residual.")] = False,
    confidence: Confidence = "0.9",
    ksloc: Annotated[float | None, Option(help="The size, for the remaining density.")] = None,
    mission: Mission = None,
    mtswr: Mtswr = None,
    severe_fraction: SevereFraction = None,
    on: Annotated[
        str,
        Option(metavar="WHAT", help="What ls and lav fit: cumulative, increments or intensity."),
    ] = "cumulative",
    recent_weight: Annotated[
        float, Option(metavar="C", help="For ls and lav: 1 weighs all rows alike, 0 the late most.")
    ] = 1.0,
    optimizer: Annotated[str, Option(metavar="NAME", help="newton or descending-mean.")] = "newton",
    resolution: Annotated[
        str | None,
        Option(metavar="TIME", help="How finely times are recorded. Default: the smallest gap."),
    ] = None,
    removal_probability: Annotated[
        str | None, Option(metavar="SHARE", help="For imperfect-debugging: the fixes that work.")
    ] = None,
    exponent: Annotated[
        float | None, Option(help="For generalized-poisson: a given alpha.")
    ] = None,
    start: Annotated[
        int | None, Option(metavar="S", help="For schneidewind: the interval to start from.")
    ] = None,
    early: Annotated[
        str | None,
        Option(metavar="HOW", help="For schneidewind: all, ignore or lump the early intervals."),
    ] = None,
    output: ReportOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit growth models to failure data, and rank them.

    \b
    Example:
      predict fit examples/musa_system1.csv --end 91208
      predict fit examples/musa_system1.csv --model musa-okumoto --method lav
    """
    from predict.growth.fitting import fit as fit_models
    from predict.reports.views.fit import fit_page

    result = fit_models(
        data,
        model,
        method=method,
        on=on,
        recent_weight=recent_weight,
        optimizer=optimizer,
        resolution=resolution,
        removal_probability=removal_probability,
        exponent=exponent,
        start=start,
        early=early,
        covariates=covariates or None,
        change_point=change_point,
        confidence=confidence,
        ksloc=ksloc,
        mission=mission,
        mtswr=mtswr,
        severe_fraction=severe_fraction,
    )
    save_report(result, output)
    emit(
        as_json, lambda: result.to_dict(residuals), lambda: fit_page(result, everything, residuals)
    )


FLAGS = {"covariates": "--covariate"}
COMMAND = fit
ORDER = 61
