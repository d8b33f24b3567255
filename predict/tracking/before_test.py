"""Growth-model parameters from a project's predicted size and density."""

import inspect
from dataclasses import replace
from typing import Any

from predict.errors import InputError
from predict.growth.pretest import Pretest, pretest
from predict.names import choose
from predict.pipeline.run import run
from predict.project.loading import Project

_UNUSED = ("growth", "duty-cycles")  # tables that move neither the size nor the density


def pretest_project(
    project: Project,
    mips: float,
    *,
    ksloc: float | None = None,
    density: float | None = None,
    whole_ksloc: float | None = None,
    **options: Any,
) -> Pretest:
    """As `pretest`, with the project's figures for those that are not given.

    Parameters
    ----------
    project : from `load_project`.
    mips : the processor's speed, in millions of instructions a second.
    ksloc : the effective size in KSLOC, in place of the project's.
    density : defects per effective KSLOC at the start of test, in place of the project's testing
        and fielded defects over its effective size.
    whole_ksloc : all the code that runs, in KSLOC, in place of the project's.
    **options : the other keywords of `pretest`.

    Examples
    --------
    >>> project = predict.load_project("examples/pump.yaml")
    >>> round(predict.pretest_project(project, mips=400).ksloc)
    61
    """
    for name in options:
        choose(name, inspect.signature(pretest).parameters, "argument", name)
    prediction = run(project)
    total = prediction.total
    defects = total.testing_defects + total.fielded_defects
    if not defects > 0:
        raise InputError(
            "the project has no defects. Give it a size and a density.", project.document.name
        )
    result = pretest(
        total.effective_ksloc if ksloc is None else ksloc,
        defects / total.effective_ksloc if density is None else density,
        mips,
        whole_ksloc=max(ksloc or 0, total.whole_ksloc) if whole_ksloc is None else whole_ksloc,
        **options,
    )
    return replace(
        result,
        sources=(*result.sources, *(s for s in prediction.sources if s.name not in _UNUSED)),
        warnings=(*result.warnings, *prediction.warnings),
    )
