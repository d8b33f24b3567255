"""Two versions of a project, and each changed input's share in the change."""

import math
import pickle
import random
import shutil

import pytest
from pytest import approx

import predict
from predict.whatif.explanation import explain_change


def explained(old, new, **options):
    return explain_change(predict.load_project(new), predict.load_project(old), **options)


def given(ksloc, density=1.0):
    return {"size": {"new": ksloc}, "density": {"fielded": density}}


def test_factors_that_multiply_share_by_their_logarithms(one):
    new = one(components={"app": given(100)}, severe_fraction="0.375%", mission="1 day")
    found = explained(one(), new)
    assert found.after == approx(4 * found.before)
    assert [(each.label, each.change, each.share, each.factor) for each in found] == [
        ("Severe fraction", "3% to 0.375%", approx(1.5), approx(1 / 8)),
        ("New code", "50 to 100 KSLOC", approx(-0.5), approx(2)),
    ]


def test_changes_that_interact_are_averaged_over_both_orders(one):
    old = one(components={"a": given(10), "b": given(10)})
    found = explained(old, one(components={"a": given(40), "b": given(20)}), metric="defects")
    assert [each.factor for each in found] == approx(
        [math.sqrt(50 / 20 * 60 / 30), math.sqrt(30 / 20 * 60 / 50)]
    )


def test_changes_that_cancel_keep_their_effects(one):
    found = explained(one(), one(components={"app": given(100, 0.5)}))
    assert sorted(each.effect for each in found) == approx(
        [s * found.before * math.log(2) for s in (-1, 1)]
    )
    assert [each["share"] for each in found.to_dict()["changes"]] == [None, None]


def test_a_change_inside_an_answer_file_counts(cli, examples, tmp_path):
    for name in ("pump.yaml", "pump.answers.yaml"):
        shutil.copy(examples / name, tmp_path)
    answers = tmp_path / "pump.answers.yaml"
    text = answers.read_text("utf-8")
    answers.write_text(text.replace("reviews: {answer: nominal", "reviews: {answer: high"), "utf-8")
    arguments = ("whatif", tmp_path / "pump.yaml", "--against", examples / "pump.yaml")
    (change,) = cli(*arguments, "--json").json["changes"]
    assert (change["label"], change["change"]) == ("Peer reviews", "nominal to high")
    assert change["share"] == approx(1)
    assert "1 input changed" in cli(*arguments).prose


def version(one, chance):
    """One of many versions, which differ in their blocks and methods as well as in figures."""
    densities = [
        {"fielded": 0.5},
        {"fielded": 2},
        {"testing": 3},
        {"lookup": "cmmi", "row": 2},
        {"survey": "coqualmo", "answers": {"pmat": "low"}},
        {"survey": "coqualmo", "answers": {"pmat": "high", "pcon": "low"}},
        {"combine": [{"fielded": 1}, {"fielded": chance.choice([2, 3])}]},
    ]
    names = chance.sample("abc", chance.randint(1, 3))
    components = {
        name: {
            "language": "c",
            "size": {"new": chance.choice([5, 9])},
            "density": chance.choice(densities),
        }
        for name in names
    } | chance.choice([{}, {"bought": {"mttcf": 9e4}}, {"bought": given(3)}])
    boards = chance.sample("xyz", chance.randint(1, 3))
    rate = chance.choice([{"mtbf": 900}, {"fpmh": 800}])
    releases = [
        {"name": name, "month": chance.randint(1, 9), "sizes": {chance.choice(names): {"new": 4}}}
        for name in chance.sample(["2", "3"], chance.randint(0, 2))
    ]
    return one(
        components=components,
        hardware={name: rate | {"mttr": 5} for name in boards},
        system=chance.choice([None, {"series": [*components, {"parallel": boards}]}]),
        releases=releases or None,
        growth=chance.choice([None, {"rate": 4}, {"hours": 9000}, {"rate": 5, "shape": 1.5}]),
        testing=chance.choice([None, {"extra_months": 2}]),
        size_weights=chance.choice([{}, {"new": 0.9}]),
        duty_cycle=chance.choice(["continuous", "office"]),
        requirement={"months": [1, 12], "mttcf": 1000},
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_effects_add_up_to_the_change_that_run_gives(one, seed):
    chance, metric = random.Random(seed), ("mttcf", "system_availability")[seed % 2]
    requirement = {"months": [1, 12], "mttcf": 1, "availability": 0.5}
    old, new = (version(one, chance) | {"requirement": requirement} for _ in range(2))
    before, after = (
        predict.run(predict.load_project(each)).requirement.checks[seed % 2].predicted
        for each in (old, new)
    )
    found = explained(old, new, metric=metric)
    assert math.fsum(each.effect for each in found) == approx(after - before, rel=1e-9)
    assert math.fsum(each.share for each in found) == approx(1)
    assert "<table" in pickle.loads(pickle.dumps(found))._repr_html_()


def test_an_added_component_and_release_are_one_change_each(one):
    releases = [{"name": "2.0", "month": 20, "sizes": {"app": {"new": 9}}}]
    new = one(components={"app": given(50), "io": given(50)}, releases=releases)
    assert [(each.label, each.change, each.share) for each in explained(one(), new)] == [
        ("io", "added", approx(1)),
        ("Release 2.0", "added", 0),
    ]


def test_a_version_with_no_defects(one):
    found = explained(one(components={"app": given(50, 0)}), one(), metric="fielded_defects")
    assert [(each.effect, each.share) for each in found] == [(50, 1)]
    (change,) = explained(one(components={"app": given(50, 0)}), one())
    assert (change.effect, change.share) == (-math.inf, 1)


def test_a_gain_from_copies_gets_a_doubt(one):
    assert "artefact" in explained(one(), one(copies=3)).doubts[0]


def test_the_required_figure_is_explained_and_a_turned_verdict_is_said(pump):
    required = {
        "requirement": {"system_mtbcf": 5000},
        "hardware": {"fan": {"mtbf": 1e5, "mttr": 1}},
    }
    old = predict.load_project(pump(**required))
    worse = {"hardware.fan.mtbf": 5000}
    found = predict.explain_change(old.with_changes(worse), old)
    assert (found.metric, found[0].share) == ("system_mtbcf", approx(1))
    for result in (found, predict.compare(old, worse)):
        assert "was MET, and is now NOT MET" in result.notes[0]
    assert not predict.compare(old, {"hardware.fan.mtbf": 2e5}).notes
    assert predict.rank(old).metric == "system_mtbcf"
