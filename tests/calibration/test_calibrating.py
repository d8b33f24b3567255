import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from predict.calibration import accuracy as accuracy_module
from predict.calibration import calibrate, place_project
from predict.calibration.accuracy import LeftOut, accuracy_of
from predict.calibration.model import MOST_REFITTED
from predict.catalog.answers import check_answers
from predict.catalog.scoring import score_sheet
from predict.catalog.survey import load_survey
from predict.errors import InputError


def simple(sizes, counts, column="testing_defects", **more):
    return [
        {"project": f"p{i}", "ksloc": size, column: count} | {k: v[i] for k, v in more.items()}
        for i, (size, count) in enumerate(zip(sizes, counts, strict=True))
    ]


def answers_of(row):
    return {k: v for k, v in row.items() if k not in ("project", "ksloc", "testing_defects")}


def phase_of(rows, **options):
    return calibrate(rows, **options).phases["testing"]


def test_three_projects_give_the_textbook_prediction_interval():
    result = calibrate(simple([1000, 2000, 4000], [2000, 8000, 32000]))
    phase = result.phases["testing"]
    # Densities 2, 4 and 8; 0.3 squared is added to the squares; t is 2.919986 for 2 degrees.
    spread = math.sqrt((2 * math.log(2) ** 2 + 0.3**2) / 2 * (1 + 1 / 3))
    assert phase.density == pytest.approx(4, rel=1e-3)
    assert math.log(phase.error_factor) == pytest.approx(2.919986 * spread, rel=2e-3)
    assert [each.predicted for each in phase.left_out] == pytest.approx(
        [1000 * 32**0.5, 2000 * 4, 4000 * 8**0.5], rel=1e-3
    )
    assert any("3 past projects" in warning for warning in result.survey.cautions)


def test_a_few_projects_that_agree_do_not_give_narrow_bounds():
    factors = [phase_of(simple([100] * n, [500] * n)).error_factor for n in (3, 6, 30)]
    assert factors == sorted(factors, reverse=True)
    assert factors[0] > 2


def test_accuracy_by_hand():
    projects = [(100, 150, 50, 450), (100, 40, 20, 80), (0, 0.8, 0.2, 3), (0, 4, 1, 16)]
    found = accuracy_of(tuple(LeftOut("", 1, *each) for each in projects))
    assert found.median_relative_error == pytest.approx((0.6 + 0.8) / 2)
    assert (found.within_factor_2, found.coverage) == (0.5, 0.5)


def test_a_left_out_prediction_is_what_a_user_without_that_project_gets(simulate):
    rows = simulate(12, skill=-0.4, reviews=-0.7, exponent=0.7, noise_factors=2)
    random = np.random.default_rng(0)
    for row in rows:
        row["team"] = int(random.integers(2, 30))
        row["budget"] = float(random.lognormal(0, 2))
        row["site"] = str(random.choice(["north", "south", "west"]))
    rows[3]["skill"] = None
    left_out = phase_of(rows, directions={"skill": "high"}).left_out
    for index in (0, 3, 7):
        others = calibrate(rows[:index] + rows[index + 1 :], directions={"skill": "high"})
        new = place_project(others, rows[index]["ksloc"], answers_of(rows[index])).phases["testing"]
        mine = left_out[index]
        assert (new.defects, new.low, new.high) == pytest.approx(
            (mine.predicted, mine.low, mine.high), rel=1e-4
        )


def test_the_closed_form_for_many_projects_is_near_a_refit(simulate, monkeypatch):
    rows = simulate(MOST_REFITTED + 5, skill=-0.2, noise_factors=8, scatter=0.6)
    for index, row in enumerate(rows):
        row |= {"new": row.pop("ksloc"), "reused": 10.0 * (index % 4)}
    quick = phase_of(rows).left_out
    monkeypatch.setattr(accuracy_module, "MOST_REFITTED", 100)
    exact = phase_of(rows).left_out
    for name, tolerance in (("predicted", 0.01), ("high", 0.02)):
        apart = [
            math.log(getattr(a, name) / getattr(b, name)) for a, b in zip(quick, exact, strict=True)
        ]
        assert 0 < np.mean(np.abs(apart)) < tolerance


def test_real_factors_are_found_among_noise(simulate):
    phase = phase_of(simulate(80, skill=-0.3, reviews=-0.7, noise_factors=25))
    found = {each.factor: each for each in phase.findings if each.verdict == "matters"}
    assert set(found) == {"skill", "reviews"}
    assert (found["skill"].start, found["skill"].end) == ("VL", "VH")
    assert found["skill"].ratio.low < math.exp(-1.2) < found["skill"].ratio.high
    # Three standard errors of a difference between two halves of 80 projects.
    assert math.log(found["reviews"].ratio_used) == pytest.approx(-0.7, abs=3 * 0.42 / 20**0.5)
    assert math.log(phase.error_factor) == pytest.approx(1.645 * 0.42, rel=0.2)
    assert phase.accuracy.median_relative_error < phase.one_density_accuracy.median_relative_error


def test_noise_factors_cost_little_and_bounds_hold(simulate):
    errors, plain_errors, held, alarms = [], [], [], 0
    for seed in range(12):
        phase = phase_of(simulate(45, seed=seed, scatter=0.7, noise_factors=27))
        errors.append(phase.accuracy.median_relative_error)
        plain_errors.append(phase.one_density_accuracy.median_relative_error)
        held.append(phase.accuracy.coverage)
        alarms += any(each.verdict == "matters" for each in phase.findings)
    assert np.mean(errors) < 1.05 * np.mean(plain_errors)
    assert 0.87 < np.mean(held) < 0.93
    assert alarms <= 2


def test_bounds_from_five_projects_hold_new_ones(simulate):
    held = []
    for seed in range(60):
        rows = simulate(45, seed=seed, scatter=0.7)
        result = calibrate(rows[:5])
        for row in rows[5:]:
            new = place_project(result, row["ksloc"]).phases["testing"]
            held.append(new.low <= row["testing_defects"] <= new.high)
    assert 0.85 < np.mean(held) < 0.95


def test_a_power_of_size_is_found(simulate):
    phase = phase_of(simulate(100, exponent=0.7))
    assert phase.size_exponent == pytest.approx(0.7, abs=0.08)
    assert phase.size_exponent_shown.high < 1


def test_zeros_neither_bias_the_density_nor_feign_a_power_of_size(simulate):
    histories = [simulate(600, seed=seed, density=0.04, scatter=0.6) for seed in range(8)]
    assert np.mean([row["testing_defects"] == 0 for row in histories[0]]) > 0.4
    phases = [phase_of(rows) for rows in histories]
    assert np.mean([each.density for each in phases]) == pytest.approx(0.04, rel=0.06)
    assert np.mean([each.size_exponent for each in phases]) == pytest.approx(1, abs=0.03)


def test_a_history_with_no_defect_has_a_small_density_and_wide_bounds():
    result = calibrate(simple([10, 20, 30, 40], [0] * 4, "fielded_defects"))
    phase = result.phases["fielded"]
    assert 0 < phase.density < 1 / 100
    assert phase.density * phase.error_factor > 3 / 100  # the rule of three
    assert any("upper bound" in warning for warning in result.warnings)


@pytest.mark.parametrize(("growth", "decay"), [(None, 6 / 48), ("fast", 9 / 48), ((3, 12), 0.25)])
def test_months_fielded_complete_a_count(growth, decay):
    months = [3, 6, 12, 24, None]
    counts = [round(20_000 * (1 - math.exp(-decay * (m or math.inf)))) for m in months]
    rows = simple([10_000] * 5, counts, "fielded_defects", months_fielded=months)
    phase = calibrate(rows, growth=growth).phases["fielded"]
    assert phase.density == pytest.approx(2, rel=1e-3)
    assert [each.predicted for each in phase.left_out] == pytest.approx(counts, rel=1e-3)


@pytest.mark.parametrize("weight", [0.02, 0.5])
def test_the_weight_of_reused_code_is_learnt(weight):
    random = np.random.default_rng(2)
    sizes = random.lognormal([3, 4.5], 1.2, (60, 2))
    counts = random.poisson(5 * (sizes @ [1, weight]) * random.lognormal(0, 0.2, 60))
    result = calibrate(
        {"project": i, "new": new, "reused": reused, "testing_defects": count}
        for i, ((new, reused), count) in enumerate(
            zip(sizes.tolist(), counts.tolist(), strict=True)
        )
    )
    assert result.reuse_weight.low <= weight <= result.reuse_weight.high
    assert result.survey.size_weights["reused"] == pytest.approx(weight, rel=0.5)
    placed = place_project(result, {"new": 10, "reused": 100})
    assert placed.ksloc == pytest.approx(10 + 100 * result.reuse_weight.value)


def test_a_stated_direction_is_never_reversed(simulate):
    result = calibrate(simulate(50, skill=0.4), directions={"Skill": "high"})
    low, high = (
        place_project(result, 20, {"skill": end}).phases["testing"] for end in ("VL", "VH")
    )
    assert low.density == high.density
    assert any("against the good direction" in warning for warning in result.warnings)
    assert 0.8 < result.phases["testing"].accuracy.coverage < 1


def test_blank_answers_widen_the_bounds(simulate):
    rows = simulate(300, skill=-0.5, scatter=0.3)
    blank = place_project(calibrate(rows), 20).phases["testing"]
    without = phase_of(rows, ignore=["skill"])
    assert blank.high / blank.defects == pytest.approx(without.error_factor, rel=0.05)
    assert without.error_factor > 1.5 * phase_of(rows).error_factor


def test_a_category_that_differs_is_found():
    sites = ["north", "south", "west"] * 10
    counts = [(300 if site == "west" else 100) + 7 * (i % 5) for i, site in enumerate(sites)]
    result = calibrate(simple([10] * 30, counts, site=sites))
    (finding,) = result.phases["testing"].findings
    assert (finding.verdict, finding.end) == ("matters", "west")
    assert place_project(result, 10, {"site": "West"}).phases["testing"].defects == pytest.approx(
        314, rel=0.05
    )


def test_what_the_history_never_saw_is_a_warning():
    rows = simple(
        [10, 20, 30, 40], [50, 90, 160, 190], site="aabb", team=[2, 4, 6, 9], same=["x"] * 4
    )
    result = calibrate(rows)
    inside = place_project(result, 25, {"site": "a", "team": 9, "same": "x"})
    outside = place_project(result, 400, {"site": "z", "team": 90})
    added = " ".join(set(outside.warnings) - set(inside.warnings))
    assert "400 KSLOC is outside" in added
    assert '"z"' in added
    assert "team is outside" in added
    assert inside.warnings == tuple(result.survey.cautions)
    with pytest.raises(InputError, match='Did you mean "team"'):
        place_project(result, 25, {"teem": 3})


def test_clusters_are_the_organisations_own_percentiles():
    result = calibrate(simple([1000] * 19, [1000 * k for k in range(1, 20)]))
    clusters = result.phases["testing"].clusters
    assert [(each.percentile, each.density) for each in clusters] == [
        (10, 2),
        (25, 5),
        (50, 10),
        (75, 15),
        (90, 18),
    ]
    new = place_project(result, 1000).phases["testing"]
    assert new.percentile == pytest.approx(5 * math.factorial(19) ** (1 / 19), rel=1e-2)
    assert new.cluster == "average"


def test_the_written_survey_is_the_calibrated_one(examples, tmp_path):
    result = calibrate(examples / "history.csv")
    (tmp_path / "ours.yaml").write_text(result.survey_yaml(), encoding="utf-8")
    loaded = load_survey(tmp_path / "ours.yaml")
    answers = {"reviews": "yes", "experience": "high", "platform": "pump", "team_size": 5}
    one, other = (score_sheet(s, check_answers(s, answers), 30) for s in (loaded, result.survey))
    assert (one.densities, one.error_factors) == (other.densities, other.error_factors)
    assert loaded.status == "measured"
    assert "Alder" not in result.survey_yaml()


def test_neither_the_order_of_rows_nor_the_unit_of_size_matters(simulate):
    rows = simulate(15, skill=-0.3, noise_factors=3)
    other = [row | {"ksloc": 10 * row["ksloc"]} for row in reversed(rows)]
    assert [each.predicted for each in phase_of(other).left_out][::-1] == pytest.approx(
        [each.predicted for each in phase_of(rows).left_out], rel=1e-5
    )


@given(
    st.lists(
        st.fixed_dictionaries(
            {
                "project": st.just("p"),
                "new": st.floats(0.1, 1000),
                "reused": st.sampled_from([None, 0, 500]),
                "testing_defects": st.sampled_from([0, 0, 1, 30, 2000]),
                "level": st.sampled_from([None, "low", "high"]),
                "number": st.sampled_from([None, -3, 0.5, 1e9]),
                "site": st.sampled_from([None, "a", "b", "c"]),
            }
        ),
        min_size=4,
        max_size=6,
    )
)
def test_any_history_gives_ordered_finite_bounds_or_a_clear_refusal(rows):
    try:
        result = calibrate(rows)
    except InputError as error:
        assert "too far apart" in str(error)
        return
    new = place_project(result, 10, {"level": "high", "number": 1, "site": "a"}).phases["testing"]
    assert 0 < new.low < new.defects < new.high < math.inf
    assert all(0 <= p.low < p.predicted < p.high for p in result.phases["testing"].left_out)


def test_scipy_is_not_imported(examples):
    code = "import sys; from predict.calibration import calibrate; calibrate(sys.argv[1]).survey; "
    code += "sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, examples / "history.csv"]).returncode == 0
