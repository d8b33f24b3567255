"""The optional parts of the model, against worked examples and closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

import predict
from predict.pipeline.draws import DRAWS, Revision, normal_lattice
from predict.pipeline.run import evaluate

APP = {"size": {"new": 50}, "density": {"fielded": 1.0}}


def test_a_profile_that_rises_before_it_falls(run_one):
    total = run_one(growth={"rate": 6, "months": 48, "shape": 1.5}).total
    assert (total.months[0].defects, total.months[11].defects) == approx((0.894020, 2.269992))
    assert total.later_defects == approx(50 * math.exp(-6))


@pytest.mark.parametrize(
    ("copies", "mttcf"), [(1, (333_577, 338_977)), (120, (363_386, 2_496_548))]
)
def test_growth_by_operating_hours(run_one, copies, mttcf):
    prediction = run_one(growth={"hours": 500_000}, copies=copies)
    months = prediction.total.months
    assert (months[0].mttcf_hours, months[11].mttcf_hours) == approx(mttcf, abs=0.6)
    assert not any("artefact" in warning for warning in prediction.warnings)
    assert prediction.doubts == ()


def test_growth_by_hours_counts_a_components_own_hours_since_its_release(run_one):
    months = run_one(
        growth={"hours": 1000},
        components={"app": APP | {"duty_cycle": [100, 0, 300]}},
        releases=[{"name": "2", "month": 2, "sizes": {"app": {"new": 10}}}],
    ).total.months
    fourth = 50 * (math.exp(-0.4) - math.exp(-0.7)) + 10 * (math.exp(-0.3) - math.exp(-0.6))
    assert [months[at].defects for at in (0, 1, 3)] == approx([50 * -math.expm1(-0.1), 0, fourth])


def test_the_nearest_growth_section_sets_the_pace(run_one):
    components = {"a": APP | {"growth": {"rate": 3}}, "b": APP, "c": APP | {"growth": "217plus"}}
    found = run_one(growth={"hours": 7300, "shape": 2}, components=components).components
    hazards = [3 / 48**2, 0.01, 4.61 / 48]
    assert [found[n].months[0].defects for n in "abc"] == approx(
        [-50 * math.expm1(-h) for h in hazards]
    )


def test_failures_per_defect_multiplies_the_rates_alone(run_one):
    staffing = {"hours_per_fix": 40, "hours_per_defect_found": 6}
    once, twice = (run_one(failures_per_defect=n, staffing=staffing) for n in (1, 2))
    for phase in ("months", "testing_months"):
        a, b = (getattr(each.total, phase)[3] for each in (once, twice))
        assert (b.defects, b.mttf_hours, b.mttcf_hours) == approx(
            (a.defects, a.mttf_hours / 2, a.mttcf_hours / 2)
        )
        assert 1 / b.availability - 1 == approx(2 * (1 / a.availability - 1))
    assert twice.releases.months[0].staff == once.releases.months[0].staff
    assert twice.releases.testers == once.releases.testers
    assert not any("fails once" in text for text in twice.assumptions)


def test_three_more_months_of_test(run_one):
    total = run_one(testing={"extra_months": 3}).total
    assert (total.fielded_defects, total.testing_defects) == approx((25.81496, 200 - 25.81496))
    assert total.fielded_density * 50 == approx(total.fielded_defects)
    assert total.testing_density * 50 == approx(total.testing_defects)
    tested = [month.defects for month in total.testing_months]
    assert (len(tested), tested[5], sum(tested)) == approx(
        (9, 11.0178, total.testing_defects), rel=1e-5
    )
    assert tested[6] == approx(50 * -math.expm1(-11.0178 / 50), rel=1e-5)
    assert total.months[0].defects == approx(25.81496 * -math.expm1(-1 / 8))


def test_half_a_month_more_of_test(run_one):
    prediction = run_one(testing={"extra_months": 0.5}, staffing={"hours_per_defect_found": 6})
    last, found = prediction.total.testing_months[-1], 50 * -math.expm1(-11.0178 / 100)
    assert (last.month, last.duty_hours, last.defects) == approx((7, 80, found), rel=1e-5)
    assert prediction.releases.testers[-1] == approx((found * 6 + 80) / 76, rel=1e-5)
    model = prediction.model
    assert model.tested_by(model.parts, np.array([6, 6.5])) == approx([150, 150 + found])


def combine(*densities):
    return {
        "app": {"size": {"new": 50}, "density": {"combine": [{"fielded": d} for d in densities]}}
    }


@pytest.mark.parametrize(
    ("densities", "error_factor"),
    [((1, 2), 3.5), ((0.1, 4.3), math.exp(1.6448536 * math.log(43) / math.sqrt(2)))],
)
def test_combined_methods(run_one, densities, error_factor):
    prediction = run_one(components=combine(*densities), uncertainty={"scope": 1, "sizing": 1})
    defects = 50 * math.sqrt(math.prod(densities))
    assert prediction.total.fielded_defects == approx(defects)
    assert prediction.total.bounds["fielded_defects"] == approx(
        (defects / error_factor, defects * error_factor)
    )
    part = prediction.to_dict()["components"]["app"]["parts"][0]
    assert [each["fielded_density"] for each in part["combined"]] == approx(densities)
    assert any("differ by a factor of 43" in w for w in prediction.warnings) == (error_factor > 4)


def test_combined_methods_take_their_mean_variance(run_one):
    methods = [{"fielded": 9}, {"survey": "coqualmo"}]
    alone = [
        run_one(components={"app": APP | {"density": m, "language": "c"}}).total.parts[0]
        for m in methods
    ]
    both = run_one(components={"app": APP | {"density": {"combine": methods}, "language": "c"}})
    squares = [math.log(part.error_factor) ** 2 for part in alone]
    assert math.log(both.total.parts[0].error_factor) == approx(math.sqrt(sum(squares) / 2))


def test_combined_methods_stand_side_by_side_and_may_split_the_verdict(cli, write_yaml, one):
    project = one(components=combine(0.1, 4), requirement={"month": 12, "mttcf": 20_000})
    prose = cli("run", write_yaml(project)).prose
    assert "is MET" in prose
    assert "by the highest of them, the requirement would be missed" in prose
    assert "app given 0.1 0.3 3.5 given 4 12 3.5 combined 0.632" in prose
    easy = predict.load_project(project, {"requirement.mttcf": 100})
    assert predict.run(easy).doubts == ()


def test_an_answer_in_a_combination_can_be_changed(one):
    methods = [{"survey": "coqualmo"}, {"fielded": 1}]
    alone, both = (
        predict.load_project(one(components={"app": APP | {"density": density, "language": "c"}}))
        for density in (methods[0], {"combine": methods})
    )

    def ratio(project, path):
        changed = project.with_changes({f"components.app.density.{path}answers.pmat": "high"})
        return (
            predict.run(changed).total.fielded_defects / predict.run(project).total.fielded_defects
        )

    assert ratio(both, "combine.0.") ** 2 == approx(ratio(alone, ""))
    assert ratio(alone, "") < 1


def test_a_vendors_mttcf(run_one):
    components = {"app": APP, "db": {"mttcf": "60000 h", "error_factor": 3, "duty_cycle": 365}}
    prediction = run_one(components=components, failures_per_defect=2, testing={"extra_months": 1})
    app, db, total = *prediction.components.values(), prediction.total
    for at in (0, 47):
        assert db.months[at].mttcf_hours == approx(60_000)
        assert db.months[at].bounds["mttcf_hours"] == approx((20_000, 180_000))
        for key in ("critical_failure_rate", "failure_rate"):
            assert getattr(total.months[at], key) == approx(
                getattr(app.months[at], key) + 1 / 120_000
            )
    assert (db.fielded_defects, db.years[0].bounds["count"], db.clock) == (0, (0, 0), "own")
    assert total.years[1].defects == app.years[1].defects
    row = next(row for row in predict.rbd_rows(prediction) if row.name == "db")
    assert row.mtbf_hours == approx(120_000)


def test_a_vendors_mttcf_is_that_of_each_copy(run_one):
    prediction = run_one(components={"db": {"mttcf": 60_000, "severe_fraction": 0.1}}, copies=9)
    month = prediction.total.months[5]
    assert (month.mttcf_hours, month.mttf_hours) == approx((60_000, 6_000))
    assert prediction.doubts == ()


def test_years_sum_their_months(run_one):
    total = run_one(growth={"months": 30}, duty_cycle=[100, 0, 500]).total
    assert [(year.first_month, year.last_month) for year in total.years] == [
        (1, 12),
        (13, 24),
        (25, 30),
    ]
    for year in total.years:
        months = total.months[year.first_month - 1 : year.last_month]
        defects = sum(month.defects for month in months)
        assert year.defects == approx(defects)
        assert year.mttcf_hours == approx(sum(m.duty_hours for m in months) / 0.03 / defects)


@pytest.fixture
def calibrated(write_yaml, one):
    survey = {
        **{"name": "ours", "source": "made up", "status": "measured", "basis": "source"},
        "density": {"fielded": 1},
        "growth": {"rate": 2.5, "months": 48, "shape": 1.2, "error_factor": 1.6},
        "severe_fraction": {"value": 0.07, "error_factor": 2.1},
    }
    app = APP | {"density": {"survey": str(write_yaml(survey, "ours.yaml"))}}
    return lambda **keys: predict.load_project(one(components={"app": app}) | keys)


def test_calibrated_figures_bring_their_errors(calibrated):
    found = predict.run(calibrated(growth="Calibrated", severe_fraction="calibrated"))
    typed = calibrated(
        growth={"rate": 2.5, "months": 48, "shape": 1.2},
        severe_fraction=0.07,
        uncertainty={"growth_rate": 1.6, "severe_fraction": 2.1},
    )
    assert found.total.months == predict.run(typed).total.months
    assert found.doubts == predict.run(typed).doubts == ()
    own = predict.run(calibrated(growth="calibrated", uncertainty={"growth_rate": 1}))
    assert own.spread_shares["growth_rate"] == 0


def test_a_calibrated_density_with_another_profile_is_doubted(calibrated):
    assert "calibrated with a growth rate of 2.5" in predict.run(calibrated()).doubts[0]


def test_other_components_stand_beside_a_calibrated_one(calibrated):
    others = {"components.own": APP | {"growth": {"rate": 3}}, "components.db": {"mttcf": 9}}
    found = predict.run(calibrated(growth="calibrated").with_changes(others))
    assert found.components["own"].months[0].defects == approx(-50 * math.expm1(-3 / 48))


@pytest.mark.parametrize("key", ["growth", "severe_fraction"])
def test_calibrated_without_a_calibration_is_refused(run_one, key):
    with pytest.raises(predict.InputError, match=f"^{key}: app has no calibrated"):
        run_one(**{key: "calibrated"})


@pytest.mark.parametrize("growth", [{"rate": 6}, {"hours": 5840}])
def test_a_revision_moves_its_component_alone(run_one, growth):
    errors = {"severe_fraction": 3}
    prior = run_one(components={"a": APP, "b": APP}, growth=growth, uncertainty=errors)
    nothing, twofold = np.zeros(DRAWS), math.log(2) / 1.6448536 * normal_lattice()[0]
    after = evaluate(prior.model.revised({"a": Revision(1, 3, 2, nothing, twofold, nothing)}))
    assert after.components["b"].months == prior.components["b"].months
    month = after.components["a"].months[0]
    assert month.defects == approx(150 * -math.expm1(-0.25))
    assert month.bounds["defects"] == approx((month.defects / 2, month.defects * 2))
    factor = math.exp(math.hypot(math.log(2), math.log(3)))
    assert month.bounds["mttcf_hours"][1] == approx(month.mttcf_hours * factor, rel=0.005)


def test_a_revision_of_test_and_of_a_shaped_growth_by_hours(run_one):
    prior = run_one(growth={"hours": 7300, "shape": 2})
    nothing, twofold = np.zeros(DRAWS), math.log(2) / 1.6448536 * normal_lattice()[0]
    revision = Revision(2, 1, 3, twofold, nothing, nothing)
    total = evaluate(prior.model.revised({"app": revision})).total
    assert total.bounds["testing_defects"] == approx((150, 600))
    assert total.bounds["fielded_defects"] == approx((50, 50))
    assert total.months[0].defects == approx(-50 * math.expm1(-3 * 0.1**2))


def test_a_survey_has_an_error_for_each_phase_and_any_growth_period(run_one, write_yaml):
    survey = {
        **{"name": "ours", "source": "made up", "status": "measured", "basis": "source"},
        "density": {"fielded": 1, "testing": 4},
        "error_factor": {"fielded": 5, "testing": 2},
        "growth": {"rate": 3, "months": 20.5, "shape": 2, "error_factor": 1},
    }
    app = APP | {"density": {"survey": str(write_yaml(survey, "ours.yaml"))}}
    errors = {"scope": 1, "sizing": 1}
    total = run_one(components={"app": app}, growth="calibrated", uncertainty=errors).total
    assert total.bounds["testing_defects"] == approx((100, 400))
    assert total.bounds["fielded_defects"] == approx((10, 250))
    assert total.months[0].defects == approx(-50 * math.expm1(-3 / 20.5**2))


@pytest.mark.parametrize(("row", "error_factor"), [("own", 9), ("plain", 2)])
def test_a_rows_error_factor_wins_over_its_tables(run_one, write_yaml, row, error_factor):
    table = {
        **{"name": "ours", "source": "made up", "status": "measured", "basis": "source"},
        "error_factor": 2,
        "rows": {"own": {"fielded": 1, "error_factor": 9}, "plain": {"fielded": 1}},
    }
    app = APP | {"density": {"lookup": str(write_yaml(table, "ours.yaml")), "row": row}}
    assert run_one(components={"app": app}).total.parts[0].error_factor == error_factor


def test_a_given_mttcf_counts_for_a_year_in_the_overall_restore_time(run_one):
    # Both have 1.5 critical failures: the one in all, and the other in 8,760 hours.
    components = {"app": APP, "db": {"mttcf": 5840, "restore": [{"time": 3}]}}
    assert run_one(components=components).total.mtswr_hours == approx((1 / 3 + 3) / 2)
