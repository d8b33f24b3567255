"""`predict pretest`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from predict.cli.output import JsonFlag, emit
from predict.errors import InputError

_UNUSED = ("growth", "duty-cycles")  # tables that move neither the size nor the density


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
    from predict.reports.views.pretest import pretest_document, pretest_page

    prediction = None
    if project is not None:
        from predict.pipeline.run import run
        from predict.project.loading import load_project

        prediction = run(load_project(project))
        total = prediction.total
        defects = total.testing_defects + total.fielded_defects
        if not defects > 0:
            raise InputError(
                "the project has no defects. Give it a size and a density.", str(project)
            )
        if whole_ksloc is None:
            whole_ksloc = total.whole_ksloc if ksloc is None else max(ksloc, total.whole_ksloc)
        ksloc = total.effective_ksloc if ksloc is None else ksloc
        density = defects / total.effective_ksloc if density is None else density
    if ksloc is None or density is None:
        raise InputError(
            "the size and density are needed. Give --ksloc and --density, or a project."
        )
    result = estimate(
        ksloc,
        density,
        mips,
        whole_ksloc=whole_ksloc,
        cpu_time=cpu_time,
        objective=objective,
        qx=qx,
        dmin=dmin,
        kmin=kmin,
        fault_reduction=fault_reduction,
        fault_exposure=fault_exposure,
    )
    if prediction is not None:
        result = replace(
            result,
            sources=(*result.sources, *(s for s in prediction.sources if s.name not in _UNUSED)),
            warnings=(*result.warnings, *prediction.warnings),
        )
    emit(as_json, lambda: pretest_document(result), lambda: pretest_page(result))


COMMAND = pretest
ORDER = 50
