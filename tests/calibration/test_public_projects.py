import csv

import pytest

from predict.calibration import calibrate, place_project
from predict.catalog.answers import check_answers
from predict.catalog.scoring import score_sheet
from predict.catalog.survey import load_survey


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(("name", "target"), [("fenton.csv", 0.50), ("nasa_sel.csv", 0.45)])
def test_the_accuracy_targets(public_data, name, target):
    accuracy = calibrate(public_data / "projects" / name).phases["testing"].accuracy
    assert accuracy.median_relative_error <= target
    assert 0.85 <= accuracy.coverage <= 0.97


def test_the_shipped_survey_is_todays_calibration(public_data):
    folder, survey = public_data / "projects", load_survey("fenton")
    directions = {
        row["column"]: row["good_direction"]
        for row in rows_of(folder / "fenton_factors.csv")
        if row["good_direction"] != "ambiguous"
    }
    result = calibrate(folder / "fenton.csv", directions=directions)
    assert survey.accuracy["testing"] == pytest.approx(result.survey.accuracy["testing"], rel=1e-4)
    for row in rows_of(folder / "fenton.csv"):
        answers, ksloc = {key: row[key] for key in survey.questions}, float(row["ksloc"])
        score = score_sheet(survey, check_answers(survey, answers), ksloc)
        new = place_project(result, ksloc, answers).phases["testing"]
        assert score.density == pytest.approx(new.density, rel=1e-4)
        assert score.error_factors["testing"] > 3 * new.high / new.defects  # for other firms


def test_the_shipped_survey_says_what_it_is():
    survey = load_survey("fenton")
    score = score_sheet(survey, check_answers(survey, {}))
    assert (survey.status, survey.phase, len(survey.questions)) == ("measured", "testing", 27)
    assert "topics are unverified" in score.warnings[0]
    assert "consumer-electronics" in survey.source


def test_a_better_answer_never_raises_the_shipped_density():
    survey = load_survey("fenton")
    for key, question in survey.questions.items():
        densities = [
            score_sheet(survey, check_answers(survey, {key: answer}), 20).density
            for answer in question.ladder
        ]
        assert densities == sorted(densities, reverse=True)
