"""`predict forecast`."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from predict.cli.failure_options import reads_failures
from predict.cli.growth_options import ChangePoint, Mission, Mtswr, SevereFraction
from predict.cli.output import JsonFlag, ReportOption, print_result, save_report, with_progress
from predict.cli.pairs import named_values
from predict.errors import InputError
from predict.names import flag_of

if TYPE_CHECKING:
    from predict.failures.data import FailureData

_Text = str | None
_Number = float | None
_Whole = int | None
_OBJECTIVE = (
    "Where to stop: a rate (0.001, 0.001/h), mttf=1000h, mttcf=5000h, reliability=0.99 or "
    "availability=0.9999."
)
_COVARIATE = "A column that sets the pace of testing, and its planned values: Effort=5 or E=3,4,5."


def _option(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, show_default=False)


@reads_failures
def forecast(
    data: "FailureData | None" = None,
    horizon: Annotated[_Text, _option("TIME", "Default: a quarter of the time so far.")] = None,
    period: Annotated[_Text, _option("TIME", "Default: a fifth of the horizon.")] = None,
    mission: Mission = None,
    mtswr: Mtswr = None,
    severe_fraction: SevereFraction = None,
    at_least: Annotated[
        list[int] | None, _option("K", "The chance of K more failures, and the time to the K-th.")
    ] = None,
    objective: Annotated[_Text, _option("GOAL", _OBJECTIVE)] = None,
    model: Annotated[
        list[str] | None, _option("NAME", "One model's textbook answers; repeat it to combine.")
    ] = None,
    project: Annotated[
        Path | None, _option("FILE", "Its prediction is the prior while failures are few.")
    ] = None,
    phase: Annotated[_Text, _option("PHASE", "test (the default), or field for a release.")] = None,
    covariate: Annotated[list[str] | None, _option("COLUMN[=PLAN]", _COVARIATE)] = None,
    change_point: ChangePoint = None,
    confidence: Annotated[_Text, _option("SHARE", "Of the bounds. Default: 0.9.")] = None,
    hours_per_test_hour: Annotated[_Number, _option("H", "Person-hours per hour of test.")] = None,
    hours_per_failure: Annotated[_Number, _option("H", "Person-hours per test failure.")] = None,
    cost_per_person_hour: Annotated[_Number, _option("X", "In any one currency.")] = None,
    cost_per_test_hour: Annotated[_Number, _option("X", "Besides the people.")] = None,
    team: Annotated[_Number, _option("N", "The people, for the calendar weeks.")] = None,
    hours_per_week: Annotated[_Number, _option("H", "Of one person. Default: 40.")] = None,
    field_failure_cost: Annotated[_Number, _option("X", "For least cost and warranty.")] = None,
    release_spacing: Annotated[
        list[int] | None, _option("MONTHS", "With --project: a spacing of releases to compare.")
    ] = None,
    warranty_months: Annotated[_Whole, _option("N", "With --project. Default: 12.")] = None,
    hours_per_fix: Annotated[_Number, _option("H", "In the field, for the maintainers.")] = None,
    hours_per_person_month: Annotated[_Number, _option("H", "Default: 152.")] = None,
    duty_cycle: Annotated[_Number, _option("H", "Field hours a month, of all copies.")] = None,
    backtest: Annotated[
        bool, Option("--backtest", help="Add how each model would have predicted these data.")
    ] = False,
    window: Annotated[_Whole, _option("N", "Back-test on the last N rows at each step.")] = None,
    validate_from: Annotated[_Whole, _option("K", "The back-test's first row.")] = None,
    validate_to: Annotated[_Whole, _option("K", "The back-test's last row.")] = None,
    param: Annotated[
        list[str] | None, _option("NAME=VALUE", "A known parameter of --model, in place of DATA.")
    ] = None,
    at: Annotated[_Text, _option("TIME", "With --param: the time so far.")] = None,
    found: Annotated[_Number, _option("N", "With --param: the failures so far.")] = None,
    present_intensity: Annotated[_Text, _option("RATE", "With --param: the rate now.")] = None,
    unit: str | None = None,
    method: Annotated[_Text, _option("NAME", "For --model, as in predict fit.")] = None,
    on: Annotated[_Text, _option("WHAT", "As in predict fit.")] = None,
    recent_weight: Annotated[_Number, _option("C", "As in predict fit.")] = None,
    resolution: Annotated[_Text, _option("TIME", "As in predict fit.")] = None,
    removal_probability: Annotated[_Text, _option("SHARE", "As in predict fit.")] = None,
    exponent: Annotated[_Number, _option("X", "As in predict fit.")] = None,
    start: Annotated[_Whole, _option("S", "As in predict fit.")] = None,
    early: Annotated[_Text, _option("HOW", "As in predict fit.")] = None,
    output: ReportOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Forecast failures, and say when testing can stop.

    \b
    Example:
      predict forecast examples/musa_system1.csv --end 91208 --objective 0.0002
      predict forecast examples/weekly_counts.csv --backtest
    """
    from predict.forecasting.backtest import backtest as run_backtest
    from predict.forecasting.effort import Resources
    from predict.forecasting.questions import Questions
    from predict.growth.evaluation import evaluate
    from predict.growth.options import FitOptions
    from predict.tracking.forecast import forecast as run_forecast

    given = locals()

    def some(*names: str) -> dict[str, Any]:
        return {name: given[name] for name in names if given.get(name) is not None}

    asked = some(*Questions.__dataclass_fields__, "project", "release_spacing", "warranty_months")
    asked["resources"] = some(*Resources.__dataclass_fields__)
    fitting = some(*FitOptions.__dataclass_fields__)
    ranges, known = some("window", "validate_from", "validate_to"), some("at", "found", "unit")
    if covariate:
        fitting["covariates"] = [each.partition("=")[0] for each in covariate]
        asked["planned"] = named_values([c for c in covariate if "=" in c], "--covariate", "E=5")
    if not backtest:
        _refuse(ranges, "this goes with --backtest.")
    if data is None:
        if not param or not model or len(model) > 1:
            raise InputError("name a failure file, or give one --model with each --param.")
        _refuse(
            [*some("covariate"), *fitting, *["backtest"] * backtest],
            "this needs a failure file, not --param.",
        )
        state = evaluate(model[0], named_values(param, "--param", "a=100"), **known)
        result = run_forecast(state, **asked)
    else:
        if param:
            raise InputError("this takes the place of a failure file. Give only one.", "--param")
        _refuse(known, "this goes with --param, not with a failure file.")
        scores = None
        if backtest:
            scores = run_backtest(
                data,
                model,
                progress=partial(with_progress, title="Back-testing"),
                **some("phase"),
                **ranges,
                **fitting,
            )
        result = run_forecast(data, model, **asked, **(fitting if model or not backtest else {}))
        result = replace(result, backtest=scores)
    save_report(result, output)
    print_result(as_json, result)


def _refuse(flags: Iterable[str], message: str) -> None:
    for name in flags:
        raise InputError(message, flag_of(name))


FLAGS = {
    "unit": "--time-unit",
    "parameters": "--param",
    "covariates": "--covariate",
    "planned": "--covariate",
}
COMMAND = forecast
ORDER = 62
