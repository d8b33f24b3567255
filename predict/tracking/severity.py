"""From the defects that failure data count to a project's critical failures."""

from collections.abc import Sequence
from statistics import fmean

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.names import option
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part


def severe_share(
    model: ProjectModel, data: FailureData | None = None, parts: Sequence[Part] = ()
) -> float:
    """The data's, if they have one; else the components' own, weighted by fielded defects."""
    if data is not None and data.severe_share is not None:
        return data.severe_share
    parts = [part for part in parts or model.parts if part.fielded_defects] or model.parts
    shares = [model.usage[part.component].severe_fraction for part in parts]
    weights = [part.fielded_defects or 1.0 for part in parts]
    return shares[0] if len(set(shares)) == 1 else fmean(shares, weights)


def failures_per_defect(model: ProjectModel) -> float:
    """Of all the software, with the components weighted by their fielded defects."""
    terms = [term for term in model.load(model.parts).terms if term.defects]
    return sum(t.failures for t in terms) / sum(t.defects for t in terms) if terms else 1.0


def require_all_severities(data: FailureData) -> None:
    options = [each.option for each in data.filters if each.by_severity and each.dropped]
    if data.some_severities or options:
        raise InputError(
            "a project predicts the defects of every severity, and this counts only some. Give "
            f"{option('severe')} instead, which counts all and says which are severe.",
            option("severity" if data.some_severities else options[0]),
        )
