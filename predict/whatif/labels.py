"""A project's inputs and their changes in words: "Peer reviews: nominal to high"."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from predict.names import find, fold
from predict.plurals import count
from predict.project.loading import Project

NOT_GIVEN = "not given"


class _Words(NamedTuple):
    name: str
    unit: str = ""  # "%" for a share, and "h" for a duration


_ORIGINS = {
    "new": "new code",
    "modified": "modified code",
    "lightly_modified": "lightly modified code",
    "deleted": "deleted code",
    "generated": "generated code",
    "reused": "reused code",
}
_PER_KSLOC = "per KSLOC"
# By the last keys of a path, without its names and list places. The longest match counts.
_WORDS = {
    **{f"size.{key}": _Words(name, "KSLOC") for key, name in _ORIGINS.items()},
    **{f"size_weights.{key}": _Words(f"weight of {name}") for key, name in _ORIGINS.items()},
    "size_weights.cots": _Words("weight of COTS code"),
    "size.function_points": _Words("function points"),
    "size.cots_kb": _Words("installed COTS", "KB"),
    "mission": _Words("mission length", "h"),
    "duty_cycle": _Words("duty cycle", "h a month"),
    "copies": _Words("installed copies"),
    "severe_fraction": _Words("severe fraction", "%"),
    "confidence": _Words("confidence of the bounds", "%"),
    "restore": _Words("restore actions"),
    "restore.time": _Words("time", "h"),
    "restore.weight": _Words("relative frequency"),
    "growth": _Words("growth profile"),
    "growth.row": _Words("growth profile"),
    "growth.months": _Words("growth period", "month"),
    "growth.hours": _Words("fleet hours of the growth profile", "h"),
    "growth.shape": _Words("shape of the growth profile"),
    "testing.months": _Words("planned length of the test", "month"),
    "testing.extra_months": _Words("extra test", "month"),
    "testing.hours_per_month": _Words("test hours", "h a month"),
    "testing.efficiency": _Words("test efficiency", "%"),
    "testing.peak": _Words("peak of the defects in test", "%"),
    "density": _Words("density method"),
    "density.fielded": _Words("fielded defect density", _PER_KSLOC),
    "density.testing": _Words("testing defect density", _PER_KSLOC),
    "density.start_of_test": _Words("defect density at the start of test", _PER_KSLOC),
    "density.lookup": _Words("density table"),
    "density.row": _Words("row of the density table"),
    "density.survey": _Words("survey"),
    "density.answers": _Words("survey answers"),
    "density.history": _Words("history of past projects"),
    "mttcf": _Words("vendor's MTTCF", "h"),
    "mtbf": _Words("MTBF", "h"),
    "mttr": _Words("MTTR", "h"),
    "failure_rate": _Words("failure rate", "per hour"),
    "fpmh": _Words("failure rate", "per million hours"),
    "fit": _Words("failure rate", "FIT"),
    "releases.month": _Words("month of release"),
    "requirement.mttcf": _Words("required MTTCF", "h"),
    "requirement.system_mtbcf": _Words("required system MTBCF", "h"),
    "requirement.availability": _Words("required availability"),
    "requirement.reliability": _Words("required reliability"),
    "requirement.month": _Words("month of the requirement"),
    "requirement.months": _Words("months of the requirement"),
    **{
        f"uncertainty.{key}": _Words(f"error factor of the {name}")
        for key, name in {
            "scope": "scope",
            "sizing": "size",
            "density": "density",
            "growth_rate": "growth rate",
            "efficiency": "test efficiency",
            "severe_fraction": "severe fraction",
            "restore": "restore time",
        }.items()
    },
    "staffing.hours_per_fix": _Words("work for one fix", "h"),
    "staffing.hours_per_person_month": _Words("working hours of one person", "h a month"),
    "staffing.maintainers": _Words("maintainers"),
    "staffing.hours_per_defect_found": _Words("testers' work for each defect found", "h"),
    "staffing.hours_per_test_hour": _Words("testers' work for each hour of test", "h"),
    "document": _Words("title block"),
    "system": _Words("block diagram"),
    "allocation.margin": _Words("allocation margin", "%"),
}
_BY_FOLD = {tuple(map(fold, path.split("."))): words for path, words in _WORDS.items()}
_NAMED = ("components", "hardware", "sizes", "blocks")


def input_label(project: Project, path: str) -> str:
    """What a dotted path stands for: "Growth rate", or "controller, new code"."""
    return _joined(*split_label(project, path))


def owner_label(project: Project, path: str, name: str) -> str:
    """A name, led by the component, increment or release that the path belongs to."""
    return _joined(split_label(project, path)[0], name)


def split_label(project: Project, path: str) -> tuple[list[str], str]:
    """What an input belongs to, from the outside in, and its own name."""
    owners: list[str] = []
    keys: list[str] = []
    here: Any = project.spec
    rest = path.split(".")
    while rest:
        last = keys[-1] if keys else ""
        if last == "answers" and (survey := getattr(here, "survey", None)):
            key = survey.ids_by_fold.get(fold(".".join(rest)))
            label = survey.questions[key].label if key else " ".join(rest).replace("_", " ")
            return owners, label
        if last in _NAMED:
            name, rest = _name_in(here, rest)
            alone = last == "components" and [name] == [*project.spec.components]
            owners += [] if alone and rest and not project.spec.has_system else [name]
            here, keys[-1] = (here or {}).get(name), "size" if last == "sizes" else ""
        elif (step := rest.pop(0)).isdecimal():
            items = here if isinstance(here, Sequence) else ()
            here = items[int(step)] if int(step) < len(items) else None
            owners.append(_item_name(last, int(step), here))
            keys += ["density"] * (last == "combine")
        else:
            keys.append(find(step, getattr(type(here), "model_fields", ())) or step)
            here = _child(project, here, keys[-1])
    return owners, _words(keys).name


def value_label(path: str, value: Any) -> str:
    """A value with its unit: "15 min", "2%", "40 KSLOC" or "very high"."""
    keys = [key for key in path.split(".") if not key.isdecimal()]
    if "sizes" in keys:
        keys = ["size", keys[-1]]
    elif "combine" in keys:
        keys = [key for key in keys if key != "combine"]
    if "answers" in keys[:-1]:
        return _text(value).replace("_", " ") if isinstance(value, str) else _text(value)
    unit = _words(keys).unit
    if isinstance(value, bool) or not isinstance(value, int | float) or not unit:
        return _text(value)
    if unit == "%":
        return f"{100 * value:.6g}%"
    if unit == "h" and 0 < value < 1:
        return f"{60 * value:.6g} min"
    return count(float(f"{value:.6g}"), unit) if unit == "month" else f"{_text(value)} {unit}"


def change_text(path: str, before: Any, after: Any) -> str:
    """A change such as "nominal to high", or with the unit said once: "40 to 36 KSLOC"."""
    old, new = value_label(path, before), value_label(path, after)
    number, _, unit = old.partition(" ")
    same_unit = isinstance(before, int | float) and unit and unit == new.partition(" ")[2]
    return f"{number if same_unit else old} to {new}"


def change_label(project: Project, path: str, before: Any, after: Any) -> str:
    return f"{input_label(project, path)}: {change_text(path, before, after)}"


def _child(project: Project, here: Any, key: str) -> Any:
    if key == "answers":
        return here
    if key == "combine":
        return getattr(here, "methods", None)
    found = here.get(key) if isinstance(here, Mapping) else getattr(here, key, None)
    return project.spec.restore if found is None and key == "restore" else found


def _name_in(names: Any, rest: list[str]) -> tuple[str, list[str]]:
    """The longest run of steps that is one of the names, since a name may hold dots."""
    for match in (lambda name: name if name in names else None, lambda name: find(name, names)):
        for length in range(len(rest) if names else 0, 0, -1):
            if found := match(".".join(rest[:length])):
                return found, rest[length:]
    return rest[0], rest[1:]


def _item_name(key: str, index: int, item: Any) -> str:
    if key == "releases":
        return f"release {item.name if item else index + 1}"
    if key == "restore":
        return f'restore by "{item.action}"' if item and item.action else f"restore {index + 1}"
    noun = {"increments": "increment", "combine": "method", "duty_cycle": "month"}.get(key, "item")
    return f"{noun} {index + 1}"


def _words(keys: list[str]) -> _Words:
    folded = tuple(map(fold, keys))
    for tail in (folded[-2:], folded[-1:]):
        if tail in _BY_FOLD:
            return _BY_FOLD[tail]
    plain = [key for key in keys[-2:] if key not in ("", "document", "releases", "restore")]
    return _Words(" ".join(plain if keys[-1] else ()).replace("_", " "))


def _joined(owners: list[str], name: str) -> str:
    if not owners:
        return name[:1].upper() + name[1:]
    name = name if name[1:2].isupper() else name[:1].lower() + name[1:]
    text = ", ".join(filter(None, [*owners, name]))
    is_ours = owners[0].startswith(("release ", "restore ", "increment ", "method ", "month "))
    return text[0].upper() + text[1:] if is_ours else text


def _text(value: Any) -> str:
    if value is None:
        return NOT_GIVEN
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{float(f'{value:.6g}'):,.10g}"
    if isinstance(value, Mapping):
        return ", ".join(f"{str(k).replace('_', ' ')} {_text(v)}" for k, v in value.items())
    if isinstance(value, list | tuple):
        return ("; " if any(isinstance(v, Mapping) for v in value) else ", ").join(
            map(_text, value)
        )
    return str(value)
