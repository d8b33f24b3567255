import typer

from predict.cli.output import JsonFlag, print_result
from predict.cli.project_options import MonthOption, ProjectArgument, SetOption, open_project


def run(
    project: ProjectArgument,
    settings: SetOption = None,
    month: MonthOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Predict defects, MTTF, availability and reliability.

    Exits with 1 if the project's requirement is not met.

    \b
    Example:
      predict run examples/pump.yaml --set components.controller.size.new=30
    """
    from predict.pipeline.run import run as predict

    prediction = predict(open_project(project, settings), month=month)
    print_result(as_json, prediction)
    if prediction.requirement and not prediction.requirement.met:
        raise typer.Exit(1)


COMMAND = run
ORDER = 10
