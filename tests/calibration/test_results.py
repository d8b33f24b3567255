"""A calibration and a placement as results, for notebooks and process pools."""

import pickle

import pytest

import predict
from predict.calibration import calibrate, place_project
from predict.results import plain


@pytest.fixture
def placed(examples):
    return calibrate(examples / "history.csv", size=900, answers={"reviews": "yes"})


def test_each_json_key_is_an_attribute(placed):
    for result in (placed, placed.new_project):
        for key, value in result.to_dict().items():
            if key in ("testing", "fielded"):
                assert all(hasattr(getattr(result, key), name) for name in value)
            elif key != "schema":
                assert plain(getattr(result, key)) == value


def test_they_pickle_after_use_and_have_a_short_repr(placed):
    assert placed.survey.questions
    copy = pickle.loads(pickle.dumps(placed))
    assert copy == placed
    assert place_project(copy, 900, {"reviews": "yes"}) == placed.new_project
    assert max(len(repr(placed)), len(repr(placed.new_project))) < 100


def test_a_placed_project_is_in_the_report(placed, tmp_path):
    predict.write_report(placed, tmp_path / "ours.html")
    page = (tmp_path / "ours.html").read_text("utf-8")
    assert "The new project, of 900 effective KSLOC" in page
    assert "900 KSLOC is outside" in page
    assert "900 effective KSLOC" in placed.new_project._repr_html_()
    assert len(placed.new_project.plot().axes) == 2


def test_frames_go_in_and_come_out(placed, examples):
    pandas = pytest.importorskip("pandas")
    assert calibrate(pandas.read_csv(examples / "history.csv")).phases == placed.phases
    assert placed.to_frame().groupby("phase").size().to_dict() == {"fielded": 24, "testing": 24}
    assert list(placed.new_project.to_frame().defects) == [
        placed.new_project.testing.defects,
        placed.new_project.fielded.defects,
    ]


def test_errors_name_arguments(examples):
    with pytest.raises(predict.InputError, match=r"^answers needs the new project's size"):
        calibrate(examples / "history.csv", answers={"reviews": "yes"})
