from typing import Annotated

import typer

from predict.cli.output import JsonFlag, emit
from predict.cli.project_options import MonthOption, ProjectArgument, SetOption, open_project
from predict.reports.page import Page


def run(
    project: ProjectArgument,
    settings: SetOption = None,
    month: MonthOption = None,
    whole: Annotated[
        bool,
        typer.Option(
            "--all", help="Also show components, months, years, releases, assumptions and sources."
        ),
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Predict defects, MTTF, availability and reliability.

    Exits with 1 if the project's requirement is not met.

    \b
    Example:
      predict run examples/pump.yaml --set components.controller.size.new=30
    """
    from predict.pipeline.run import run as predict
    from predict.reports.views.run import run_page, whole_page

    prediction = predict(open_project(project, settings), month=month)

    def short_page() -> Page:
        page = run_page(prediction)
        page.text("Add --all for the rest, with the assumptions and sources.")
        return page

    emit(as_json, prediction.to_dict, (lambda: whole_page(prediction)) if whole else short_page)
    if prediction.requirement and not prediction.requirement.met:
        raise typer.Exit(1)


COMMAND = run
ORDER = 10
