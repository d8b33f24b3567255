"""What holds for every public function and every result."""

import doctest
import inspect
import json
import pickle
import re
import shutil
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import chain
from multiprocessing import get_context
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import predict

FUNCTIONS = [name for name in predict.__all__ if inspect.isfunction(getattr(predict, name))]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch, examples):
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def pump():
    return predict.load_project("examples/pump.yaml")


def counts():
    return predict.read_failures("examples/weekly_counts.csv")


PUMP, COUNTS = "examples/pump.yaml", "examples/weekly_counts.csv"
RESULTS = {
    f"run {PUMP}": lambda: predict.run(pump()),
    f"whatif {PUMP}": lambda: predict.rank(pump()),
    f"whatif {PUMP} --set copies=2": lambda: predict.compare(pump(), {"copies": 2}),
    f"whatif {PUMP} --sweep copies=1,2": lambda: predict.sweep(pump(), {"copies": [1, 2]}),
    f"whatif {PUMP} --goal mttcf>=12000": lambda: predict.seek_goal(pump(), "mttcf>=12000"),
    "survey score coqualmo examples/pump.answers.yaml": lambda: predict.score_survey(
        "coqualmo", "examples/pump.answers.yaml"
    ),
    "size examples": lambda: predict.installed_size("examples"),
    "calibrate examples/history.csv": lambda: predict.calibrate("examples/history.csv"),
    f"pretest {PUMP} --mips 400": lambda: predict.pretest_project(pump(), 400),
    "size examples/source/v2 --source": lambda: predict.source_size("examples/source/v2"),
    f"allocate {PUMP}": lambda: predict.allocate(pump()),
    "demonstrate --mttf 1000h": lambda: predict.demonstrate(mttf="1000h"),
    f"whatif {PUMP} --against {PUMP} --set copies=2": lambda: predict.explain_change(
        pump().with_changes({"copies": 2}), pump()
    ),
    f"trend {COUNTS}": lambda: predict.trend(counts()),
    f"fit {COUNTS}": lambda: predict.fit(counts()),
    "models musa-basic --param nu0=100 --param lambda0=10 --at 10": lambda: predict.evaluate(
        "musa-basic", {"nu0": 100, "lambda0": 10}, at=[10]
    ),
    f"forecast {COUNTS} --project {PUMP}": lambda: predict.forecast(counts(), project=pump()),
    f"track {PUMP} examples/pump_test.csv --phase test": lambda: predict.track(
        pump(), predict.read_failures("examples/pump_test.csv"), phase="test"
    ),
}


@pytest.mark.parametrize("command", RESULTS)
def test_a_result_serves_a_notebook(cli, command):
    result = RESULTS[command]()
    printed = cli(*command.split(), "--json").json
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == printed
    for key, value in printed.items():
        if key != "schema":
            held = getattr(result, key)
            assert not isinstance(value, str | int | float) or held == value, key
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert len(repr(result)) < 400
    html = result._repr_html_()
    assert not re.search("<(html|script)", html)
    rules = re.search("<style>(.*)</style>", html, re.DOTALL)[1]
    selectors = ",".join(re.findall("([^{}]+){", rules)).split(",")
    assert all(each.split()[0] == ".predict" for each in selectors)  # not the notebook's own styles
    assert "<table" in html
    assert not result.to_frame().empty
    figure = result.plot()
    assert isinstance(figure, Figure)
    assert any(axes.has_data() for axes in figure.axes)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_argument_is_documented_and_the_example_runs(name):
    function = getattr(predict, name)
    text = inspect.getdoc(function)
    described = text.partition("Parameters\n---")[2].partition("Examples\n---")[0]
    for argument in inspect.signature(function).parameters:
        assert re.search(rf"^[\w*, ]*\b{argument}\b[\w*, ]* :", described, re.MULTILINE), argument
    example = doctest.DocTestParser().get_doctest(text, {"predict": predict}, name, None, 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    outcome = doctest.DocTestRunner(optionflags=flags).run(example)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_keyword_or_type_is_named(name):
    function = getattr(predict, name)
    parameters = inspect.signature(function).parameters.values()
    needed = {
        each.name: object()
        for each in parameters
        if each.default is each.empty and each.kind != each.VAR_KEYWORD
    }
    if all(each.kind != each.VAR_KEYWORD for each in parameters):
        with pytest.raises(predict.InputError, match="nonsense"):
            function(**needed, nonsense=1)
    if needed:
        with pytest.raises(predict.InputError, match="|".join(needed)) as caught:
            function(**needed)
        assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: predict.fit([1, 2, 3]), r"^data: .* list\. Give failure data, from read_failures"),
        (lambda: predict.run(PUMP), r"^project: .*load_project"),
        (lambda: predict.run(pump(), mont=3), r'^mont: .*Did you mean "month"'),
        (lambda: predict.pretest_project(pump(), 400, nonsense=1), "nonsense"),
        (lambda: predict.forecast(counts(), nonsense=1), "nonsense"),
        (lambda: predict.read_failures(COUNTS, nonsense=1), "nonsense"),
        (lambda: predict.forecast(counts(), at_least="many"), r"^at_least: "),
        (lambda: predict.Resources(hours_per_failure="2"), r"^hours_per_failure: "),
        (lambda: predict.run(), r"^run\(\): missing .*project"),
        (lambda: predict.fit(counts(), confidence=90), r"^confidence: "),
        (lambda: predict.track(pump(), counts(), phase="tset"), r"^phase: "),
    ],
)
def test_errors_name_arguments(call, message):
    with pytest.raises(predict.InputError, match=message):
        call()


def test_the_command_line_names_flags(cli):
    assert cli("fit", COUNTS, "--confidence", "90").err.startswith("--confidence: ")


def test_a_process_pool_carries_projects_results_and_errors():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        done, refused = pool.submit(predict.run, pump()), pool.submit(predict.run, "pump")
        assert done.result().to_dict() == predict.run(pump()).to_dict()
        assert refused.exception().problems[0].place == "project"


def test_rbd_rows_with_undefined_figures_compare_equal():
    prediction = predict.run(predict.load_project("examples/station.yaml"))
    assert predict.rbd_rows(prediction) == predict.rbd_rows(prediction)


def test_a_class_name_means_one_thing():
    sources = Path(predict.__file__).parent.rglob("*.py")
    names = [re.findall(r"^class (\w+)", path.read_text("utf-8"), re.MULTILINE) for path in sources]
    assert [name for name, uses in Counter(chain(*names)).items() if uses > 1] == []
