"""`predict pretest`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from predict.cli.output import JsonFlag, print_result
from predict.errors import InputError


def pretest(
    mips: Annotated[float, Option(help="The processor's millions of instructions a second.")],
    project: Annotated[
        Path | None, Argument(metavar="[PROJECT]", help="A project file, for size and density.")
    ] = None,
    ksloc: Annotated[float | None, Option(help="The effective size.")] = None,
    density: Annotated[float | None, Option(help="Defects per KSLOC at the start of test.")] = None,
    whole_ksloc: Annotated[
        float | None, Option(help="All the code that runs. Default: --ksloc.")
    ] = None,
    cpu_time: Annotated[
        str | None,
        Option(metavar="TIME", help="Show the failures in this much test: CPU seconds, or 10h."),
    ] = None,
    objective: Annotated[
        str | None,
        Option(metavar="RATE", help="Show the time to this intensity: per CPU second, or 0.5/h."),
    ] = None,
    qx: Annotated[float | None, Option(help="Object instructions per source line.")] = None,
    dmin: Annotated[float | None, Option(help="The density at which exposure is least.")] = None,
    kmin: Annotated[float | None, Option(help="The least fault exposure ratio.")] = None,
    fault_reduction: Annotated[float | None, Option(help="Musa's factor B.")] = None,
    fault_exposure: Annotated[float | None, Option(help="Musa's ratio K.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Estimate growth-model parameters before any test.

    \b
    Example:
      predict pretest --ksloc 50 --density 16 --mips 16 --objective 1/h
    """
    from predict.growth.pretest import pretest as estimate

    options: dict[str, Any] = {
        "whole_ksloc": whole_ksloc,
        "cpu_time": cpu_time,
        "objective": objective,
        "qx": qx,
        "dmin": dmin,
        "kmin": kmin,
        "fault_reduction": fault_reduction,
        "fault_exposure": fault_exposure,
    }
    if project is not None:
        from predict.project.loading import load_project
        from predict.tracking.before_test import pretest_project

        result = pretest_project(
            load_project(project), mips, ksloc=ksloc, density=density, **options
        )
    elif ksloc is None or density is None:
        raise InputError(
            "the size and density are needed. Give --ksloc and --density, or a project."
        )
    else:
        result = estimate(ksloc, density, mips, **options)
    print_result(as_json, result)


COMMAND = pretest
ORDER = 50
