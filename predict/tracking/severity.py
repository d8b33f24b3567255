"""The share of failures that are severe, wherever a project meets failure data."""

import math

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.names import option
from predict.pipeline.model import ProjectModel


def severe_share(model: ProjectModel, data: FailureData | None = None) -> float:
    """The data's, if they have one; else the components' own, weighted by fielded defects."""
    if data is not None and data.severe_share is not None:
        return data.severe_share
    defects = math.fsum(part.fielded_defects for part in model.parts)
    shares = [model.usage[part.component].severe_fraction for part in model.parts]
    if not defects or len(set(shares)) == 1:
        return math.fsum(set(shares)) / len(set(shares))
    pairs = zip(shares, model.parts, strict=True)
    return math.fsum(share * part.fielded_defects for share, part in pairs) / defects


def require_all_severities(data: FailureData) -> None:
    if data.some_severities:
        raise InputError(
            "a project predicts the defects of every severity, and this counts only some. Give "
            f"{option('severe')} instead, which counts all and says which are severe.",
            option("severity"),
        )
