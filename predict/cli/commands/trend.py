"""`predict trend`."""

from typing import TYPE_CHECKING, Annotated

import typer

from predict.cli.failure_options import reads_failures
from predict.cli.growth_options import Confidence
from predict.cli.output import JsonFlag, ReportOption, emit, save_report

if TYPE_CHECKING:
    from predict.failures.data import FailureData


@reads_failures
def trend(
    data: "FailureData",
    every_row: Annotated[bool, typer.Option("--all", help="Show the series at every row.")] = False,
    confidence: Confidence = "0.9",
    output: ReportOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Test whether reliability is growing, and from which row.

    \b
    Example:
      predict trend examples/musa_system1.csv --end 91208
    """
    from predict.growth.trend import trend as test_trend
    from predict.reports.views.trend import trend_page

    result = test_trend(data, confidence=confidence)
    save_report(result, output)
    emit(as_json, result.to_dict, lambda: trend_page(result, every_row))


COMMAND = trend
ORDER = 60
