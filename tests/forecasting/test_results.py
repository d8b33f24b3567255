import pickle
import subprocess
import sys

import pytest

from predict import backtest, evaluate, failure_data, forecast, write_report
from predict.results import plain

DATA = failure_data(counts=[30, 21, 17, 12, 9, 7, 3, 4, 2, 3], unit="hours")
FEW = failure_data(times=[30, 55], unit="hours")
ASKED = {"mission": 1, "objective": 0.5, "horizon": 4}
CALLS = {
    "combined": lambda _: forecast(DATA, **ASKED),
    "named": lambda _: forecast(DATA, ["goel-okumoto", "weibull"], **ASKED),
    "model": lambda _: forecast(DATA, "goel-okumoto", **ASKED),
    "constant": lambda _: forecast(FEW, **ASKED),
    "given": lambda _: forecast(evaluate("musa-basic", {"nu0": 100, "lambda0": 10}), **ASKED),
    "project": lambda examples: forecast(FEW, project=examples / "pump.yaml", **ASKED),
    "backtest": lambda _: backtest(DATA, "goel-okumoto"),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_result_serves_a_notebook(name, examples):
    result = CALLS[name](examples)
    document = result.to_dict()
    assert document == {"schema": 1} | {
        key: plain(getattr(result, key)) for key in document if key != "schema"
    }
    assert pickle.loads(pickle.dumps(result)).to_dict() == document
    assert len(repr(result)) < 150
    assert "<table" in result._repr_html_()
    assert len(result.to_frame()) == (2 if name == "backtest" else 5)


def test_the_intensity_is_a_number_with_bounds():
    result = pickle.loads(pickle.dumps(forecast(DATA, mission=1)))
    assert 1 / result.intensity == result.mttf
    assert result.intensity.low < result.intensity.median == result.intensity
    assert (result.reliability.low, result.reliability.high) == result.bounds["reliability"]


def test_a_back_test_is_a_collection():
    scores = backtest(DATA, "goel-okumoto")
    assert len(scores) == len(list(scores)) == 2
    assert [name in scores for name in ("NHPP", "combined", "weibull", "?")] == [1, 1, 0, 0]
    assert scores[0] is scores.scores[0]
    assert scores.plot().axes


def test_a_report_takes_a_back_test(tmp_path):
    write_report(forecast(DATA), tmp_path / "f.html", backtest=backtest(DATA, "constant"))
    assert "prequential" in (tmp_path / "f.html").read_text("utf-8")


def test_a_forecast_without_a_project_loads_no_schema():
    code = (
        "import predict, sys; predict.forecast(predict.failure_data(counts=[9, 5, 3, 1]));"
        "sys.exit('pydantic' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
