import pytest


def test_json(cli, examples):
    document = cli("trend", examples / "musa_system1.csv", "--json").json
    assert (document["laplace"], document["verdict"]) == (pytest.approx(-9.10666), "growth")
    assert document["laplace_series"][0] is None
    assert len(document["laplace_series"]) == len(document["running_mean"]) == 136
    assert "musa-okumoto" in document["suggested_models"]


def test_the_page_names_the_row_to_start_from(cli, tmp_path):
    path = tmp_path / "weeks.csv"
    path.write_text("count\n1\n3\n6\n12\n20\n31\n40\n28\n19\n11\n6\n4\n2\n1\n")
    row = cli("trend", path, "--json").json["start_row"]
    assert f"--first {row}" in cli("trend", path).prose


def test_all_shows_every_row(cli, examples):
    short, full = (
        cli("trend", examples / "musa_system1.csv", *flag).out for flag in ([], ["--all"])
    )
    assert len(full.splitlines()) - len(short.splitlines()) == 126
