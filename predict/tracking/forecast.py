"""`predict.forecast`. It loads the code for projects only when it is given one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.answers import answer
from predict.forecasting.effort import Resources
from predict.forecasting.phases import PHASES
from predict.forecasting.questions import Questions
from predict.forecasting.result import Forecast
from predict.forecasting.sparse import Prior
from predict.growth.evaluation import Evaluation
from predict.names import choose, option
from predict.tracking.advice import dropped_sentence, left_out_doubts

if TYPE_CHECKING:
    from predict.project.loading import Project


def forecast(
    data: FailureData | Evaluation,
    models: str | Iterable[str] | None = None,
    *,
    horizon: float | str | None = None,
    period: float | str | None = None,
    mission: float | str | None = None,
    mtswr: float | str | None = None,
    severe_fraction: float | str | None = None,
    at_least: int | Iterable[int] = 1,
    objective: float | str | None = None,
    resources: Resources | Mapping[str, float] | None = None,
    prior: Prior | None = None,
    present_intensity: float | str | None = None,
    confidence: float | str | None = None,
    phase: str = "test",
    planned: Mapping[str, float | str | Sequence[float]] | None = None,
    project: "Project | str | Path | None" = None,
    release_spacing: int | Iterable[int] | None = None,
    warranty_months: int | None = None,
    **fit_options: Any,
) -> Forecast:
    """Forecast the failures to come, and say when testing can stop.

    A time is a number in the data's unit, or text with a unit such as "8 h".

    Parameters
    ----------
    data : the failures so far, or a model with known parameters from `evaluate`.
    models : by default the combination of ten; one name gives that model's plug-in forecast, and
        several their combination.
    horizon : the time ahead; by default a quarter of the time so far.
    period : the time that each row of `periods` spans; by default a fifth of the horizon.
    mission : the time for which the reliability is wanted.
    mtswr : the mean time to restore the software, for the availability.
    severe_fraction : the share of failures that are critical; by default that in the data.
    at_least : numbers k, for the chance of k more failures and the time to the k-th.
    objective : where to stop: a rate per unit of time, or text such as "mttf=1000 h".
    resources : the rates for effort and cost, as `Resources` or a mapping of its keywords.
    prior : a prediction to go by while the failures are few. A `project` gives one.
    present_intensity : with known parameters, the failures per unit of time now.
    confidence : of the central bounds; by default the project's, or else 0.9.
    phase : "test", or "field" for one release in operation, with priors from fielded software.
    planned : covariates, each with its value in the intervals to come. Of a list of values, the
        last repeats. A covariate that is not planned keeps its last value.
    project : a project or its file. It gives the prior, and the values that are not given here.
    release_spacing : months between the project's releases, to compare with its own schedule.
    warranty_months : the months from now whose field failures the warranty covers; by default 12.
    **fit_options : options of `fit`: `covariates`, `change_point`, and for the named models such
        as method="ls".

    Examples
    --------
    >>> data = predict.read_failures("examples/musa_system1.csv", end=91208)
    >>> result = predict.forecast(data, horizon=10_000)
    >>> result.failures.low <= result.failures.median <= result.failures.high
    True
    """
    phase = choose(phase, PHASES, "phase", option("phase"))
    given, rates = locals(), _given_rates(resources)
    names = (each.name for each in fields(Questions) if each.name != "resources")
    asked = {name: given[name] for name in names if given.get(name) is not None}
    answer_to = partial(_answer, data, models, fit_options)
    if project is None:
        for name in ("release_spacing", "warranty_months"):
            if given[name] is not None:
                raise InputError(f"this needs a project. Give {option('project')}.", option(name))
        priced = Resources(**rates)
        if priced.field_failure_cost is not None:
            priced.require_a_price_of_testing()
        return answer_to(Questions(**asked, resources=priced))
    if isinstance(data, Evaluation):
        raise InputError("this needs failure data, not known parameters.", option("project"))

    from predict.project.loading import Project, load_project
    from predict.tracking.forecast_project import forecast_with_project

    project = project if isinstance(project, Project) else load_project(project)
    return forecast_with_project(
        project, data, answer_to, asked, rates, release_spacing, warranty_months
    )


def _answer(
    data: FailureData | Evaluation,
    models: str | Iterable[str] | None,
    fit_options: Mapping[str, Any],
    asked: Questions,
) -> Forecast:
    """The forecast, with a doubt for each option that left failures out."""
    result = answer(data, models, asked, fit_options)
    if result.data is None:
        return result
    dropped = (dropped_sentence(each) for each in result.data.filters if each.dropped)
    doubts = [f"{said} Every figure here is for the other failures alone." for said in dropped]
    if result.objective:
        doubts += left_out_doubts(result.data)
    return replace(result, doubts=(*result.doubts, *doubts))


def _given_rates(resources: Resources | Mapping[str, float] | None) -> dict[str, float]:
    given = vars(resources) if isinstance(resources, Resources) else resources or {}
    known = [each.name for each in fields(Resources)]
    return {
        choose(name, known, "resource", option("resources")): value
        for name, value in given.items()
        if value is not None
    }
