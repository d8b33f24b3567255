"""The ranking's short cuts give what a prediction of the whole changed project gives."""

import math
import pickle
import random

import pytest
from pytest import approx

import predict
from predict.catalog.survey import load_survey
from predict.results import plain

BY_SIZE = {
    "name": "banded-by-size",
    "source": "made up",
    "status": "assumed",
    "basis": "source",
    "density": {"fielded": {"bands": "ksloc", "steps": [{"below": 41, "value": 1}, {"value": 3}]}},
}


def answered(survey, chance, **keys):
    questions = load_survey(survey).questions.items()
    answers = {key: chance.choice(list(q.options)) for key, q in questions if q.options}
    size = {"new": chance.randint(5, 50), "reused": chance.randint(5, 90)}
    return {"language": "c", "size": size, "density": {"survey": survey, "answers": answers}} | keys


@pytest.fixture
def mixed(pump, write_yaml):
    chance, banded = random.Random(3), {"survey": str(write_yaml(BY_SIZE, "banded.yaml"))}
    restore = [{"time": "1 h", "weight": 3}, {"time": "9 h", "weight": 1}]
    components = {
        "a": answered("fenton", chance, restore=restore),
        "b 2.0": answered("fenton", chance, growth={"rate": 3, "months": 24}),
        "c": answered("rome-lab", chance, severe_fraction="95%", size_weights={"reused": 0.2}),
        "d": answered("coqualmo", chance),
        "e": {"size": {"new": 20}, "density": banded},
        "f": {"size": {"new": 20}, "density": banded},
        "g": {"density": {"fielded": 2}, "increments": [{"size": {"new": 3}}] * 2},
    }
    components["c"]["density"]["answers"]["assembler_share"] = "20%"
    releases = [
        {"name": "2", "month": 2, "sizes": {"d": {"new": 5}}},
        {"name": "3", "month": 4, "sizes": {"a": {"new": 9}, "d": {"modified": 7}}},
    ]
    pair = [{"series": ["x", "a"]}, {"series": ["y", "c"]}]
    return pump(
        components=components,
        releases=releases,
        hardware={"x": {"mtbf": 900, "mttr": 5}, "y": {"fpmh": 700, "mttr": 9}},
        system={"series": [{"parallel": pair}, "b 2.0", *"defg"]},
    )


def assert_levers_are_whole_predictions(project, metric, **options):
    ranking = predict.rank(project, metric=metric, **options)
    levers = [each for each in ranking if ".answers." not in each.path]
    answers = [each for each in ranking if ".answers." in each.path]
    for each in (*levers, *answers[::9], *answers[:2], *ranking.next_bands):
        (whole,) = predict.compare(project, each.changes, **options)
        assert each.value == approx(whole.metrics[metric], rel=1e-7), each.changes
        assert each.metrics == approx({key: whole.metrics[key] for key in each.metrics}, rel=1e-7)
        found, wanted = plain(each.result), plain(whole.result)
        for key, bounds in wanted.pop("bounds").items():
            assert found["bounds"][key] == approx(bounds, rel=1e-9), each.changes
        assert {key: found[key] for key in wanted} == approx(wanted, rel=1e-11), each.changes
    return {each.path: each for each in ranking}


@pytest.mark.parametrize("metric", ["availability", "system_availability"])
def test_each_lever_is_what_the_whole_project_gives(mixed, metric):
    levers = assert_levers_are_whole_predictions(predict.load_project(mixed), metric, month=6)
    assert {"releases.1.sizes.a.new", "components.a.restore.1.time"} <= levers.keys()
    assert levers["components.c.severe_fraction"].gain_the_other_way is None  # 104.5% is no share
    assert ("hardware.x.mttr" in levers) == metric.startswith("system")


def test_many_components_are_ranked(pump):
    components = {f"c{n}": {"size": {"new": 1}, "density": {"fielded": 1}} for n in range(600)}
    project = predict.load_project(pump(components=components))
    gains = {lever.path: lever.gain for lever in predict.rank(project)}
    assert gains["components.c599.size.new"] == approx(0.1 / 600)


@pytest.mark.parametrize(
    "make",
    [
        predict.rank,
        lambda project: predict.compare(project, {"mission": "1 h"}),
        lambda project: predict.sweep(project, {"mission": [1, 2], "growth.rate": [3, 4, 5]}),
        lambda project: predict.seek_goal(project, "mttcf>=12000"),
    ],
)
def test_what_ifs_are_results(examples, make):
    result = make(predict.load_project(examples / "pump.yaml"))
    copy, document = pickle.loads(pickle.dumps(result)), result.to_dict()
    assert copy.to_dict() == document
    assert all(plain(getattr(result, key)) == document[key] for key in document.keys() - {"schema"})
    assert len(result) == len(result.to_frame()) == len(document["scenarios"])
    assert result[0] in result and len(repr(result)) < 200
    assert result.baseline.result.mttcf_hours == result.baseline.metrics["mttcf"]
    assert "<table" in result._repr_html_() and result.plot().axes


@pytest.mark.parametrize("metric", ["mttcf", "system_mtbcf"])
def test_the_newer_inputs_are_ranked_over_a_span(mixed, write_yaml, metric):
    def calibration(name, rate, share):
        learned = {
            "growth": {"rate": rate, "months": 48, "shape": 1.2, "error_factor": 2},
            "severe_fraction": {"value": share, "error_factor": 2},
            "sections": [
                {"id": "s", "questions": [{"id": "q", "text": "Made up?", "good": "yes"}]}
            ],
            "density": {"testing": 4, "fielded": {"answer": "q", "values": {"yes": 1, "no": 2}}},
        }
        path = write_yaml(BY_SIZE | learned, f"{name}.yaml")
        return {"size": {"new": 9}, "density": {"survey": str(path), "answers": {"q": "no"}}}

    own = {"growth": {"hours": 9000, "shape": 1.4, "months": 48}, "severe_fraction": "4%"}
    combined = {"combine": [mixed["components"]["a"]["density"], {"fielded": 1}]}
    components = {
        "a": mixed["components"]["a"] | own | {"density": combined, "failures_per_defect": 3},
        "b 2.0": mixed["components"]["b 2.0"] | own | {"requirement": {"month": 30, "mttcf": 1}},
        "c": {"mttcf": "5000 h"},
        "d": calibration("d", 3, 0.05),
        "e": calibration("e", 7, 0.1),
    }
    mixed["hardware"]["x"]["quantity"] = 3
    mixed["system"]["series"][-2:] = []
    project = mixed | {
        "components": components,
        "growth": "calibrated",
        "severe_fraction": "calibrated",
        "failures_per_defect": 2,
        "duty_cycle": [100, 0, 700],
        "testing": {"extra_months": 2},
        "requirement": {"months": [1, 6], "mttcf": 1},
    }
    levers = assert_levers_are_whole_predictions(predict.load_project(project), metric)
    assert {
        *("failures_per_defect", "testing.extra_months", "components.c.mttcf"),
        *("components.a.growth.hours", "components.a.growth.shape", "components.b 2.0.size.new"),
        *("components.a.failures_per_defect", "components.a.density.combine.1.fielded"),
        "components.d.density.answers.q",
    } <= levers.keys()
    assert any("combine.0.answers" in path for path in levers)
    assert [levers[f"components.{name}.growth.rate"].before for name in "de"] == [3, 7]
    assert [levers[f"components.{name}.severe_fraction"].before for name in "de"] == [0.05, 0.1]
    assert ("hardware.x.quantity" in levers) == metric.startswith("system")


def test_copies_are_ranked_only_where_growth_is_by_use(one):
    for growth, ranked in (({"hours": 5e5}, True), ({"rate": 6}, False)):
        ranking = predict.rank(predict.load_project(one(copies=120, growth=growth)))
        assert ("copies" in {lever.path for lever in ranking}) == ranked


def test_one_more_month_of_test_stands_apart(one):
    assert predict.rank(predict.load_project(one())).more_test.gain == approx(
        1 - math.exp(-11.0178 / 50), rel=1e-5
    )


def test_levers_that_are_first_read_after_pickling_are_the_same(mixed):
    ranking = predict.rank(predict.load_project(mixed), component="a")
    copy = pickle.loads(pickle.dumps(ranking))
    assert [each.result.mttcf_hours for each in copy] == approx([each.value for each in ranking])


def test_a_lever_that_changes_the_error_has_its_own_bounds(one, write_yaml):
    """Another cluster has another error factor, and an answered blank a smaller one."""
    question = {"id": "q", "text": "Made up?", "good": "yes", "neutral": "no"}
    with_blank = BY_SIZE | {
        "error_factor": 2,
        "blank_error_factors": {"fielded": {"q": 3}},
        "sections": [{"id": "s", "questions": [question]}],
        "density": {"fielded": {"answer": "q", "values": {"yes": 1, "no": 2}}},
    }
    answers = {
        k: "yes" if n < 15 else "no" for n, k in enumerate(load_survey("practices").questions)
    }
    densities = {
        "a": {"survey": str(write_yaml(with_blank, "blank.yaml"))},
        "b": {"survey": "practices", "answers": answers},
    }
    components = {name: {"size": {"new": 9}, "density": each} for name, each in densities.items()}
    project = predict.load_project(one(components=components))
    levers = assert_levers_are_whole_predictions(project, "mttcf")
    assert {path.split(".")[1] for path in levers if ".answers." in path} == {"a", "b"}
