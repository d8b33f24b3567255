"""What the fitting benchmarks share: the data sets, and the peers' calls."""

import csv
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from predict.failures.data import FailureData
from predict.failures.reading import read_failures

PYSRAT = {
    "goel-okumoto": "ExponentialNHPP",
    "gamma": "GammaNHPP",
    "pareto": "Pareto2NHPP",
    "truncated-normal": "TruncatedNormalNHPP",
    "lognormal": "LogNormalNHPP",
    "inflection-s": "TruncatedLogisticNHPP",
    "log-logistic": "LogLogisticNHPP",
    "gompertz": "TruncatedExtremeValueMaxNHPP",
    "frechet": "LogExtremeValueMaxNHPP",
    "truncated-gumbel-min": "TruncatedExtremeValueMinNHPP",
    "weibull": "LogExtremeValueMinNHPP",
}
SURPYVAL = {
    "constant": "HPP",
    "goel-okumoto": "GoelOkumoto",
    "musa-okumoto": "MusaOkumoto",
    "delayed-s": "YamadaDelayedS",
    "inflection-s": "InflectionS",
    "rayleigh": "RayleighDefects",
    "power-law": "CrowAMSAA",
    "log-linear": "CoxLewis",
    "jelinski-moranda": "JelinskiMoranda",
    "littlewood-verrall-linear": "LittlewoodVerrall",
}


def data_sets(folder: Path) -> Iterator[tuple[str, FailureData]]:
    with (folder / "failures" / "index.csv").open(encoding="utf-8") as index:
        for row in csv.DictReader(index):
            path = folder / "failures" / f"{row['name']}.{row['kind']}.csv"
            end = float(row["end_of_observation"]) if row["kind"] == "times" else None
            yield row["name"], read_failures(path, end=end)


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    """The CPU seconds that a call takes, and its result."""
    start = time.process_time()
    result = work(*arguments)
    return time.process_time() - start, result


def by_pysrat(data: FailureData, model: str) -> float:
    from pysrat.data.nhpp import NHPPData
    from pysrat.nhpp import models

    if data.kind == "times":
        theirs = NHPPData.from_intervals(intervals=data.gaps, te=data.end - data.times[-1])
    else:
        theirs = NHPPData.from_intervals(intervals=data.gaps, counts=data.counts)
    return float(getattr(models, PYSRAT[model])().fit(theirs).llf_)


def by_surpyval(data: FailureData, model: str) -> float:
    """NaN where it refuses."""
    from surpyval import recurrent

    if data.kind == "times":
        given = {"x": np.append(data.times, data.end), "c": np.append(0 * data.counts, 1)}
    else:
        intervals = np.column_stack([data.times - data.gaps, data.times])
        given = {"x": intervals, "c": np.full(data.times.size, 2), "n": data.counts}
    try:
        return float(getattr(recurrent, SURPYVAL[model]).fit(**given).log_likelihood)
    except (ValueError, RuntimeError):
        return np.nan
