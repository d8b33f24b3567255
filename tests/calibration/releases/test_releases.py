"""Calibrating on releases and their dated reports, against products whose truth is known."""

import math
import pickle
from collections import Counter
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

import predict
from predict import InputError, calibrate

TWO = [
    {"project": "1.0", "ksloc": 10, "released": "2015-01-01"},
    {"project": "1.1", "ksloc": 5, "released": "2020-01-01"},
]


def calibrated(history, export, until, **options):
    return calibrate(history, failures=export, until=until, **options)


def reports(*rows):
    return [{"date": day, "release": release} for day, release in rows]


def test_the_truth_is_found_though_most_releases_are_young(product):
    result = calibrated(*product(8, every=3, density=40, rate=2, testing=25))
    assert result.growth.rate == approx(2, rel=0.2)
    assert (result.growth.shape, result.growth.months) == (1, 48)
    assert result.fielded.density == approx(40, rel=0.15)
    assert result.testing.density == approx(25, rel=0.05)
    assert result.severe_fraction.value == approx(0.2, rel=0.1)
    assert not result.doubts


def test_a_rising_profile_is_found(product):
    result = calibrated(*product(10, rate=8, shape=1.6))
    assert result.growth.shape == approx(1.6, rel=0.06)
    assert (result.growth.rate, result.fielded.density) == approx((8, 10), rel=0.15)
    assert result.testing is None
    assert "testing" not in result.to_dict()
    for period in result.profile[:5]:
        assert period.observed == approx(period.fitted, rel=0.2)


def test_each_figures_variation_between_releases_is_found(product):
    turns = np.resize([-1, 1], 24)
    truth = {"rate": 5 * np.exp(0.5 * turns), "severe": 0.25 * np.exp(0.4 * turns)}
    result = calibrated(*product(24, density=20 * np.exp(0.7 * turns), **truth))
    drawn = np.log([r.severe_defects / r.fielded_defects for r in result.releases]).std(ddof=1)
    sds = {key: math.log(factor) / 1.645 for key, factor in result.between_releases.items()}
    assert sds == approx(
        {"fielded_density": 0.7, "growth_rate": 0.5, "severe_fraction": drawn}, rel=0.2
    )
    assert result.growth.error_factor > result.between_releases["growth_rate"]
    assert result.severe_fraction.error_factor > result.between_releases["severe_fraction"]


def test_recent_releases_count_for_more(product):
    falling = {"density": np.repeat([24, 8], [10, 6]), "severe": np.repeat([0.3, 0.1], [10, 6])}
    result = calibrated(*product(16, every=6, **falling))
    assert result.fielded.density == approx(8, rel=0.2)
    assert result.severe_fraction.value == approx(0.1, rel=0.35)


def test_one_young_release_leans_on_the_defaults():
    export = [
        {"date": "2020-01-10", "release": "1.1", "severity": s} for s in ("critical", "minor")
    ]
    result = calibrate(TWO[1:], failures=export, until="2020-02-29")
    assert (result.growth.rate, result.growth.error_factor) == approx((6, 3.5), rel=0.1)
    assert 0.068 < result.severe_fraction.value < 0.15
    # Two defects and Jeffreys' half, in the 22% of the profile that two months show.
    assert result.fielded.density == approx(2 / 5 / 0.22, rel=0.2)
    # Between releases, and for this one release: 2.4 twice. Its count: 2.9. The growth rate: 2.7.
    assert math.log(result.fielded.error_factor) > math.hypot(*np.log([2.4, 2.4, 2.9, 2.7]))
    assert result.to_dict()["fielded"]["coverage"] is None
    slow = calibrate(TWO[1:], failures=export, until="2020-02-29", growth="fixes")
    assert slow.growth.rate == approx(2.5, rel=0.1)


def test_every_report_is_tallied():
    export = reports(
        ("2014-12-31", "1.0"),
        ("2015-01-01", "1.0"),
        ("2015-06-01", "1.0.2"),
        ("2018-12-31", "1.0"),
        ("2019-01-01", "1.0"),
        ("2019-12-01", "1.1-rc1"),
        ("2020-02-01", "1.1, 1.0"),
        ("2020-02-02", "0.9"),
        ("2020-02-03", "2.0"),
        ("2020-06-01", "1.1"),
        ("2020-06-02", None),
        ("2020-07-01", "1.1"),
    )
    history = [*TWO, {"project": "2.0", "ksloc": 5, "released": "2020-07-01"}]
    result = calibrate(history, failures=export, until="2020-06-30", no_version="leave-out")
    assert vars(result.reports) == {
        "fielded": 4,
        "testing": 2,
        "after_growth_period": 2,
        "of_other_releases": 2,
        "left_out_for_no_version": 1,
        "no_version": 1,
        "several_versions": 1,
        "patch_versions": 2,
        "unlisted_versions": {"0.9": 1},
    }
    assert [(r.testing_defects, r.fielded_defects) for r in result.releases] == [(1, 3), (1, 1)]
    assert "2.0 is skipped: it came out after 2020-06-30" in result.skipped[0]


def test_reports_with_no_version_still_count_in_any_order(product):
    history, export, until = product(8, density=20)
    blanked = [row | {"release": None} if at % 3 == 1 else row for at, row in enumerate(export)]
    whole, shared = (calibrated(history, each, until) for each in (export, blanked))
    counts = [[r.fielded_defects for r in each.releases] for each in (whole, shared)]
    assert counts[1] == approx(counts[0], rel=0.15)
    assert shared.growth.rate == approx(whole.growth.rate, rel=0.1)
    assert "no version" in shared.doubts[0]
    assert "doubts" in shared.survey.cautions[-1]
    assert calibrated(history[::-1], blanked[::-1], until).definition == shared.definition
    dropped = calibrated(history, blanked, until, no_version="leave-out")
    assert dropped.fielded.density == approx(whole.fielded.density * 2 / 3, rel=0.1)


def test_nothing_after_the_last_day_is_seen(product):
    history, export, _ = product(9, testing=5)
    day = history[6]["released"] - timedelta(5)
    cut = calibrated(history[:6], [row for row in export if row["date"] <= day], day)
    assert calibrated(history, export, day).definition == cut.definition


def test_the_accuracy_is_that_of_calibrating_on_the_day_and_running(product, operation, tmp_path):
    history, export, until = product(7, every=9, sd=0.3, testing=5)
    result, release = calibrated(history, export, until), history[4]
    survey = tmp_path / "then.yaml"
    then = calibrated(history, export, release["released"] - timedelta(1))
    survey.write_text(then.survey_yaml(), encoding="utf-8")
    app = {"size": {"new": release["ksloc"]}, "density": {"survey": str(survey)}}
    project = operation | {"growth": "calibrated", "components": {"app": app}}
    total = predict.run(predict.load_project(project)).total
    seen = Counter(
        (row["date"] - release["released"]).days // 365.25
        for row in export
        if row["release"] == "5.0"
    )
    for year, tested in zip(total.years[:2], result.years, strict=False):
        (own,) = (each for each in tested.predictions if each.project == "5.0")
        assert own.actual == approx(seen[year.year - 1], abs=1)
        assert own.predicted == approx(year.defects, rel=0.01)
        assert [own.low, own.high] == approx(year.bounds["count"], rel=0.05, abs=1)
    assert result.testing.left_out[2].predicted == approx(total.testing_defects, rel=1e-4)
    assert [year.releases for year in result.years] == [4, 3, 2]
    errors = [math.log((p.predicted + 1) / (p.actual + 1)) for p in result.years[0].predictions]
    assert (result.years[0].bias, result.years[0].error) == approx(
        (np.mean(errors), np.mean(np.abs(errors)))
    )


def test_an_export_that_begins_late_is_a_doubt_whose_remedy_works(product):
    history, export, until = product(10, every=6, density=20, testing=10)
    since = date(2017, 3, 1)
    late = [row for row in export if row["date"] >= since]
    assert any("--since 2017-03-0" in doubt for doubt in calibrated(history, late, until).doubts)
    result = calibrate(history, failures=predict.read_failures(late, since=since, until=until))
    assert (result.fielded.density, result.growth.rate) == approx((20, 3), rel=0.12)
    assert result.testing.density == approx(10, rel=0.12)
    assert not result.doubts


def test_silences_are_doubts(product):
    history, export, until = product(6)
    known = [row for row in export if row["date"] <= until]
    assert "reports stop" in calibrated(history, known, until + timedelta(300)).doubts[-1]
    stray = [*known, known[0] | {"date": date(2019, 5, 5)}]
    assert "reports stop" in calibrated(history, stray, None).doubts[-1]
    history[2]["project"] = "three"
    unlisted, silent = calibrated(history, known, until).doubts
    assert '"3.0"' in unlisted
    assert "no report after release names three" in silent


def test_the_weight_of_reused_code_and_the_power_of_size_are_learnt(product):
    history, export, until = product(14, density=30)
    random = np.random.default_rng(0)
    split = []
    for row in history:
        new = row["ksloc"] * random.uniform(0.1, 0.9)
        sizes = {"new": new, "reused": (row["ksloc"] - new) / 0.02}
        split.append({"project": row["project"], "released": row["released"], **sizes})
    result = calibrated(split, export, until)
    assert result.reuse_weight.value == 0.02
    assert result.survey.size_weights["reused"] == 0.02
    squared = [row | {"ksloc": row["ksloc"] ** 2} for row in history]
    result = calibrated(squared, export, until, size=900)
    assert result.fielded.size_exponent == approx(0.5, abs=0.1)
    assert result.new_project.fielded.defects == approx(30 * 30, rel=0.15)


def test_a_release_with_no_size_still_shows_the_profile(product):
    history, export, until = product(5, every=12, rate=2)
    for row in history[:4]:
        row["ksloc"] = None
    result = calibrated(history, export, until)
    assert (result.projects, len(result.skipped)) == (1, 4)
    assert result.growth.rate == approx(2, rel=0.25)


def test_the_stated_order_of_day_and_month_holds_for_the_releases_too():
    history, export = [TWO[0] | {"released": "03/04/2015"}], reports(("2015-06-01", "1.0"))
    with pytest.raises(InputError, match="day_first"):
        calibrate(history, failures=export)
    result = calibrate(history, failures=predict.read_failures(export, day_first=True))
    assert result.releases[0].released == date(2015, 4, 3)


@pytest.mark.parametrize(
    ("history", "options", "message"),
    [
        ([TWO[0], TWO[0]], {}, 'two releases are named "1.0"'),
        ([{"project": "1.0", "ksloc": 1}], {}, 'no column is named "released"'),
        ([TWO[0] | {"released": "soon"}], {}, "not a date"),
        ([TWO[0] | {"ksloc": None}], {}, "has a size"),
        ([TWO[0] | {"project": "first"}], {}, 'no report names .* holds "1.0"'),
        (TWO[1:], {}, "no release is dated 2015-02-01"),
        (TWO, {"no_version": "guess"}, "no_version"),
        (TWO, {"directions": {"a": "high"}}, "no factors"),
        (TWO, {"growth": (6, 1)}, "1,200 months"),
        (TWO, {"failures": None, "until": "2020-01-01"}, "until: this is about dated reports"),
        (TWO, {"failures": [{"count": 3}, {"count": 2}]}, "telling the releases apart"),
    ],
)
def test_bad_input_is_refused(history, options, message):
    with pytest.raises(InputError, match=message):
        calibrate(history, **{"failures": reports(("2015-02-01", "1.0"))} | options)


def test_it_is_a_result(examples):
    result = calibrate(examples / "releases.csv", failures=examples / "release_reports.csv")
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert len(repr(result)) < 150
    assert len(result.plot().axes) == 4
    assert not any(row.project in result.survey_yaml().split() for row in result.releases[1:])
