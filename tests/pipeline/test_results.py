"""Projects and predictions as Python values."""

import pickle

import pytest

import predict


@pytest.fixture(scope="module")
def station(examples):
    return predict.load_project(examples / "station.yaml")


def test_a_project_pickles_and_can_still_be_changed(station):
    change = {"components.control.density.answers.mode": "organic"}
    copy = pickle.loads(pickle.dumps(station))
    changed = predict.run(copy.with_changes(change))
    assert changed.to_dict() == predict.run(station.with_changes(change)).to_dict()
    assert changed.total.fielded_defects < predict.run(copy).total.fielded_defects


def test_a_prediction_pickles_and_is_the_commands_json(station, cli, examples):
    prediction = pickle.loads(pickle.dumps(predict.run(station)))
    assert prediction.to_dict() == cli("run", examples / "station.yaml", "--json").json
    assert len(repr(prediction)) < 150
    frame = prediction.to_frame()
    assert frame["mttcf_hours_low"][11] == prediction.total.months[11].bounds["mttcf_hours"][0]


def test_the_rbd_rows_are_a_list_and_a_result(station):
    rows = pickle.loads(pickle.dumps(predict.rbd_rows(predict.run(station))))
    assert isinstance(rows, list)
    assert rows[-1].name == "system"
    assert list(rows.to_frame()["name"]) == [row["name"] for row in rows.to_dict()["rbd"]]
    assert "pump_1" in rows._repr_html_()
    assert len(repr(rows)) < 150


def test_errors_name_arguments_and_not_flags(station):
    with pytest.raises(predict.InputError, match=r"^month: month 99 is not predicted"):
        predict.run(station, month=99)
    with pytest.raises(predict.InputError, match=r'^changes="mision": unknown key'):
        station.with_changes({"mision": 3})
