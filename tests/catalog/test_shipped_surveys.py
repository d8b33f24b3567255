"""The surveys that ship, against worked examples and their published rules."""

import pytest
from pytest import approx

import predict
from predict.catalog.survey import load_survey

LEVELS = ["very_low", "low", "nominal", "high", "very_high", "extra_high"]
AIRBORNE = {"application": "airborne", "mode": "embedded"}


def section(survey, name, bad=0, count=None):
    (found,) = (each for each in load_survey(survey).sections if each.id == name)
    return {q.id: "no" if at < bad else "yes" for at, q in enumerate(found.questions[:count])}


@pytest.mark.parametrize(
    ("level", "density"), list(zip(LEVELS, [60, 28.58, 14.43, 7.48, 3.29, 1.66], strict=True))
)
def test_coqualmo_removal(level, density):
    answers = dict.fromkeys(["automated_analysis", "peer_reviews", "execution_testing"], level)
    assert predict.score_survey("coqualmo", answers).density == approx(density, abs=0.005)


def test_coqualmo_drivers_and_testing_density():
    score = predict.score_survey("coqualmo", {"PMAT": "Very High", "time": "high"})
    before_test = [
        10 * 0.85 * 1.03 * 0.9 * 0.6,
        20 * 0.78 * 1.06 * 0.87 * 0.6,
        30 * 0.79 * 1.06 * 0.8 * 0.52,
    ]
    found = sum(d * share for d, share in zip(before_test, (0.4, 0.43, 0.58), strict=True))
    assert score.densities == approx({"testing": found, "fielded": sum(before_test) - found})
    assert "23 of 25" in score.assumptions[0]


def test_rome_lab_with_only_the_required_answers():
    assert predict.score_survey("rome-lab", AIRBORNE).density == approx(16.64)
    with pytest.raises(predict.InputError, match='needs an answer to "mode"'):
        predict.score_survey("rome-lab", {"application": "airborne"})


@pytest.mark.parametrize(
    ("name", "bad", "count", "term", "value"),
    [
        ("development", 20, None, "D", (0.109 * 20 / 43 - 0.04) / 0.014),
        ("development", 0, None, "D", 0.5),
        ("development", 43, None, "D", 2),
        ("development", 0, 21, "D", 1.3),
        ("anomalies", 17, None, "SA", 0.9),
        ("anomalies", 18, None, "SA", 1),
        ("anomalies", 27, None, "SA", 1),
        ("anomalies", 28, None, "SA", 1.1),
        ("traceability", 0, None, "ST", 1),
        ("traceability", 1, 2, "ST", 1.1),
        ("quality", 20, 40, "SQ", 1),
        ("quality", 21, 40, "SQ", 1.1),
        ("code", 4, 20, "SR", 0.75),
        ("code", 5, 20, "SR", 1),
        ("code", 10, 20, "SR", 1.5),
    ],
)
def test_rome_lab_checklists(name, bad, count, term, value):
    score = predict.score_survey("rome-lab", AIRBORNE | section("rome-lab", name, bad, count))
    assert score.terms[term] == approx(value)
    assert score.density == approx(12.8 * value * (1 if term == "D" else 1.3))


def test_rome_lab_warns_of_a_section_under_half_answered():
    score = predict.score_survey("rome-lab", AIRBORNE | section("rome-lab", "code", 3, 3))
    assert score.terms["SR"] == 1
    assert "3 of 29" in score.warnings[0]


def test_rome_lab_code_measures():
    units = {"complex_units": 2, "moderate_units": 3, "simple_units": 5}
    units |= {"small_units": 6, "medium_units": 3, "large_units": 1, "assembler_share": "25%"}
    assert predict.score_survey("rome-lab", AIRBORNE | units).density == approx(
        16.64 * 1.0 * 1.04 * 1.1
    )
    with pytest.raises(predict.InputError, match="counts only whole"):
        predict.score_survey("rome-lab", AIRBORNE | {"complex_units": 2})


@pytest.mark.parametrize(("score", "density"), [(0, 0.647), (1, 0.239), (3, 0.239), (4, 0.110)])
def test_shortcut_bands(score, density):
    answers = section("shortcut", "strengths", 15 - score - 2) | section("shortcut", "risks", 5)
    found = predict.score_survey("shortcut", answers)
    assert (found.score, found.density) == (score, density)


def test_a_blank_is_never_good():
    score = predict.score_survey("shortcut", section("shortcut", "strengths"))
    assert (score.score, len(score.unanswered)) == (15 - 7, 7)
    assert "worst choice" in score.warnings[0]
    with pytest.raises(predict.InputError, match="12 of 22"):
        predict.score_survey("shortcut", section("shortcut", "strengths", count=10))


def test_malaiya_denton():
    answers = {"constant": 12, "team": "weak", "maturity": 3, "assembler_share": 0.5}
    assert predict.score_survey("malaiya-denton", answers).density == approx(12 * 2.5 * 0.4 * 1.2)
