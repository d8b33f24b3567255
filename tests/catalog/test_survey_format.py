"""Surveys of a user's own."""

import random

import pytest

import predict

CLUSTERS = [2.402, 1.119, 0.647, 0.239, 0.111, 0.0644, 0.0269]
HEAD = {"name": "ours", "source": "made up", "status": "assumed", "basis": "assembler"}


def survey(questions, rule, **more):
    return (
        HEAD
        | {"sections": [{"id": "s", "questions": questions}], "density": {"fielded": rule}}
        | more
    )


def test_a_full_scale_model_of_300_questions_fits_the_format(write_yaml, pump):
    chance = random.Random(3)
    weights = {f"q{n}": chance.randint(1, 20) / 4 for n in range(300)}
    edges = [sum(weights.values()) * (n + 0.01) / 7 for n in range(1, 7)]
    steps = [
        {"below": edge, "value": density} for edge, density in zip(edges, CLUSTERS, strict=False)
    ]
    questions = [
        {"id": key, "text": "Made up?", "points": points} for key, points in weights.items()
    ]
    rule = {"bands": "score", "steps": [*steps, {"value": CLUSTERS[-1]}]}
    write_yaml(survey(questions, rule, terms={"score": {"points": "all"}}), "full.yaml")
    reached = set()
    for cluster in range(7):
        good = chance.sample(list(weights), round(300 * (cluster + 0.5) / 7))
        answers = {key: key in good for key in weights}
        expected = CLUSTERS[sum(sum(weights[k] for k in weights if answers[k]) >= e for e in edges)]
        component = {
            "language": "c",
            "size": {"new": 1},
            "density": {"survey": "full.yaml", "answers": answers},
        }
        prediction = predict.run(
            predict.load_project(write_yaml(pump(components={"app": component})))
        )
        assert prediction.total.fielded_density == pytest.approx(3 * expected)
        reached.add(expected)
    assert len(reached) == 7


YES_NO = [{"id": "a", "text": "A?", "points": 0.1}, {"id": "b", "text": "B?", "points": 0.2}]


def test_rounding_does_not_cross_a_bands_edge(write_yaml):
    rule = {"bands": {"points": "all"}, "steps": [{"up_to": 0.3, "value": 1}, {"value": 2}]}
    assert (
        predict.score_survey(write_yaml(survey(YES_NO, rule)), {"a": "y", "b": "TRUE"}).density == 1
    )


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("__import__('os').getcwd()", "is not a number"),
        ({"eval": "1"}, "unknown rule"),
        ({"product": [1, {"answer": "c"}]}, r"density\.fielded\.product\.1: unknown question"),
        ({"answer": "a", "values": {"yes": 1}}, "give `values` for each"),
        ({"ratio": [1]}, "Give 2"),
        ({"bands": 1, "steps": [{"below": 2, "value": 1}]}, "each but the last"),
        ({"ratio": [1, 0]}, "no usable fielded density"),
        (-1, "no usable fielded density"),
    ],
)
def test_bad_rules_are_refused(write_yaml, rule, message):
    with pytest.raises(predict.InputError, match=message):
        predict.score_survey(write_yaml(survey(YES_NO, rule)), {"a": "yes", "b": "no"})


def test_prerequisites(write_yaml):
    path = write_yaml(survey([YES_NO[0], YES_NO[1] | {"requires": "a"}], 1))
    assert 'needs "A" first' in predict.score_survey(path, {"a": "no", "b": "yes"}).warnings[0]
    with pytest.raises(predict.InputError, match="unknown earlier question"):
        predict.score_survey(write_yaml(survey([YES_NO[0] | {"requires": "b"}, YES_NO[1]], 1)), {})


def test_blanks_widen_a_calibrated_error_factor(write_yaml):
    optional = [question | {"optional": True} for question in YES_NO]
    path = write_yaml(
        survey(optional, 1, error_factor=2**3, blank_error_factors={"fielded": {"a": 2**4}})
    )
    assert predict.score_survey(path, {"a": "yes"}).error_factors["fielded"] == 8
    assert predict.score_survey(path, {}).error_factors["fielded"] == pytest.approx(2**5)


def test_a_power_of_size_is_of_all_the_code_that_uses_the_survey(write_yaml, pump):
    write_yaml(survey(YES_NO[:1], {"power": ["ksloc", 0.5]}, basis="source"), "ours.yaml")
    components = {
        name: {"size": {"new": size}, "density": {"survey": path, "answers": {"a": name}}}
        for name, size, path in (("yes", 36, "ours.yaml"), ("no", 64, "sub/../ours.yaml"))
    }
    project = write_yaml(pump(components=components))
    (project.parent / "sub").mkdir()
    assert predict.run(predict.load_project(project)).total.fielded_defects == pytest.approx(1000)
