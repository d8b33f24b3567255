"""A table of results over the values of one input, or a grid over two."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from predict.errors import InputError, at_place
from predict.files.yaml_text import parse_value
from predict.names import fold, option
from predict.project.changes import split_setting, typed_value
from predict.project.loading import Project
from predict.units import parse_number
from predict.whatif.remarks import moved, note_if_idle
from predict.whatif.scenarios import Scenario, WhatIf, scenario_of
from predict.whatif.study import Changes, Study

MOST_POINTS = 10_000
_STEPS_WITHOUT_A_STEP = 10
_END = re.compile(r"\s*([+-]?[0-9.]+(?:[eE][+-]?[0-9]+)?)\s*([%a-zA-Z]*)\s*")
_TOO_MANY = f"over the limit of {MOST_POINTS:,} points. Take larger steps."


@dataclass(frozen=True)
class Sweep(WhatIf):
    """The scenarios run through the last path's values fastest."""

    PAGE = "whatif.sweep_page"
    CHARTS = "whatif.sweep_charts"

    values: Mapping[str, tuple[Any, ...]]


def sweep(
    project: Project,
    values: Mapping[str, Iterable[Any]],
    *,
    month: int | None = None,
    metric: str | None = None,
    changes: Changes | None = None,
) -> Sweep:
    """Every combination of the values of one or two paths, on top of `changes`.

    Parameters
    ----------
    project : from `load_project`.
    values : for one or two dotted paths, the values to try, written as in the project file.
    month : of operation, from 1. The default is the requirement's month or span, else 1.
    metric : what a grid and the chart show, such as "mttcf" or "system_availability".
        The default is "mttcf", or "system_mtbcf" where the project requires that in its place.
    changes : new values by dotted path, which apply to every scenario.

    Examples
    --------
    >>> project = predict.load_project("examples/pump.yaml")
    >>> swept = predict.sweep(project, {"severe_fraction": ["1%", "2%", "4%"]})
    >>> [round(each.result.mttcf_hours / swept.baseline.mttcf_hours, 2) for each in swept]
    [2.0, 1.0, 0.5]
    """
    axes = {path: tuple(itertools.islice(each, MOST_POINTS + 1)) for path, each in values.items()}
    if not 1 <= len(axes) <= 2 or not all(axes.values()):
        raise InputError(
            "a sweep has one or two paths, each with values. Give so many.", option("values")
        )
    if math.prod(map(len, axes.values())) > MOST_POINTS:
        raise InputError(_TOO_MANY, option("values"))
    fixed = changes or {}
    # Shared changes may need a swept value to be complete, but a swept month moves no focus.
    first = {
        path: each[0] for path, each in axes.items() if not fold(path).startswith("requirement")
    }
    study = Study(project, month, metric, common={**fixed, **first})
    points = (dict(zip(axes, point, strict=True)) for point in itertools.product(*axes.values()))
    scenarios = tuple(scenario_of(study, {**fixed, **point}) for point in points)
    for path, lines in zip(axes, _lines(scenarios, [*map(len, axes.values())]), strict=False):
        if len(axes[path]) > 1:
            pairs = ((line[0].metrics, each.metrics) for line in lines for each in line[1:])
            moving = {name for pair in pairs for name in moved(*pair)}
            note_if_idle(
                study, path, moving, only_metric=len(axes) > 1 or study.metric.name != "mttcf"
            )
    return Sweep(**study.outcome(), scenarios=scenarios, values=axes)


def _lines(scenarios: Sequence[Scenario], lengths: list[int]) -> list[list[Sequence[Scenario]]]:
    """For each of two paths, the runs of scenarios along which it alone varies."""
    across = math.prod(lengths[1:])
    return [
        [scenarios[at::across] for at in range(across)],
        [scenarios[at : at + across] for at in range(0, len(scenarios), across)],
    ]


def parse_sweeps(settings: Sequence[str]) -> dict[str, list[Any]]:
    """PATH=a,b,c, or PATH=START:STOP:STEP, or PATH=START..STOP."""
    values: dict[str, list[Any]] = {}
    for setting in settings:
        path, text = split_setting(setting, "--sweep")
        with at_place(place := f"--sweep {path}"):
            if path in values:
                raise InputError("this path is swept twice. List its values once.")
            if "," not in text and (".." in text or ":" in text):
                listed = _range(re.split(r"\.\.|:", text))
            else:
                listed = parse_value(f"[{text}]", place)
            values[path] = [_typed(value, place) for value in listed]
    return values


def _typed(value: Any, place: str) -> Any:
    is_number = isinstance(value, str) and _END.fullmatch(value)
    return typed_value(value, place) if is_number else value


def _range(parts: list[str]) -> list[str]:
    ends = [match for part in parts if (match := _END.fullmatch(part))]
    if len(ends) != len(parts) or len(parts) > 3 or len({end[2] for end in ends}) != 1:
        raise InputError("write a range as 10:50:5 or 10..50, with the same unit on each number.")
    start, stop, *given = (parse_number(end[1]) for end in ends)
    step = given[0] if given else (stop - start) / _STEPS_WITHOUT_A_STEP
    if not given and start.is_integer() and stop.is_integer() and start != stop:
        stride = math.copysign(math.ceil(abs(step)), step)
        values = [start + n * stride for n in range(math.ceil((stop - start) / stride))]
        return [f"{value:.12g}{ends[0][2]}" for value in (*values, stop)]
    if step == 0 or (stop - start) / step < 0:
        raise InputError("this range never reaches its end. Write START:STOP:STEP, as 10:50:5.")
    if not (steps := (stop - start) / step + 1e-9) < MOST_POINTS:
        raise InputError(_TOO_MANY)
    return [f"{start + index * step:.12g}{ends[0][2]}" for index in range(int(steps) + 1)]
