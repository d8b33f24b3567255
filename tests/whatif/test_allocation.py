"""Allocation, against published examples, closed forms and the prediction itself."""

import math
import pickle
import random
from statistics import NormalDist

import openpyxl
import pytest
from pytest import approx

import predict
from predict.errors import InputError
from predict.results import plain
from predict.whatif.allocation import allocate

MTTCF = 730 / 0.03 / 50 / (math.exp(-11 / 8) - math.exp(-12 / 8))
METHODS = ("proportional", "equal", "size", "feasibility", "agree")


def rates(allocation):
    return [budget.allocated_rate for budget in allocation.blocks.values()]


@pytest.fixture
def with_boards(one):
    board = {"mtbf": "1000 h", "mttr": "24 h"}
    return one(
        hardware={"supply": {"mtbf": "100000 h", "mttr": "2 h"}, "a": board, "b": board},
        system={"series": ["supply", "app", {"parallel": ["a", "b"]}]},
        requirement={"month": 12, "system_mtbcf": "20000 h"},
        allocation={"fixed": ["supply"]},
    )


def test_the_arinc_example_of_mil_hdbk_338b(one):
    components = {
        name: {"mttcf": 1 / rate} for name, rate in zip("abc", (3e-3, 1e-3, 4e-3), strict=True)
    }
    project = one(components=components, mission=20, requirement={"reliability": 0.9})
    assert rates(allocate(predict.load_project(project))) == approx(
        [0.00197551, 0.00065850, 0.00263401], abs=5e-9
    )


@pytest.mark.parametrize("mission", [300, 24])
def test_agree_in_series_uses_its_own_formula(one, mission):
    figures = [(4, 1, 300), (8, 0.8, 100), (1, 1, 300), (6, 0.9, 100)]
    keys = ("modules", "importance", "operating_hours")
    blocks = {f"c{n}": dict(zip(keys, each, strict=True)) for n, each in enumerate(figures)}
    project = one(
        components={name: {"mttcf": 1000} for name in blocks},
        mission=mission,
        requirement={"reliability": 0.95},
        allocation={"method": "agree", "blocks": blocks},
    )
    allocation = allocate(predict.load_project(project))
    assert rates(allocation) == approx([35.995e-6, 269.965e-6, 8.999e-6, 179.976e-6], abs=5e-10)
    # Over the whole of 300 h, these rates give exp(-0.14848).
    assert any("reliability of 0.862" in doubt for doubt in allocation.doubts) == (mission == 300)


def test_through_a_repaired_pair_with_a_fixed_block(cli, with_boards, write_yaml):
    outcome = cli("allocate", write_yaml(with_boards), "--json")
    found, blocks = outcome.json, outcome.json["blocks"]
    assert (outcome.code, found["feasible"], found["method"]) == (0, True, "proportional")
    assert found["factor"] == approx(0.478933, abs=5e-7)
    assert found["requirement"][0]["predicted"] == approx(8558.10, abs=0.005)
    assert [1 / each["allocated_rate"] for each in blocks.values()] == approx(
        [100000, 34202.85, 2087.97, 2087.97], abs=0.006
    )
    assert [blocks[name]["probability"] for name in ("supply", "a")] == [1, 0]


def test_a_margin_is_taken_off_the_free_blocks(with_boards):
    project = predict.load_project(with_boards)
    plain_rates = rates(allocate(project))
    assert rates(allocate(project, margin="20%")) == approx(
        [plain_rates[0], *(0.8 * rate for rate in plain_rates[1:])]
    )


def test_the_relative_rates_of_each_method(one):
    def ratings(*values):
        keys = ("intricacy", "state_of_the_art", "operating_time", "environment")
        return dict(zip(keys, values, strict=True))

    project = predict.load_project(
        one(
            components={
                "a": {"size": {"new": 10}, "density": {"fielded": 4}},
                "b": {"size": {"new": 30}, "density": {"fielded": 1 / 3}},
            },
            hardware={"fan": {"mtbf": MTTCF, "mttr": 1}},
            requirement={"month": 12, "system_mtbcf": 1000},
            allocation={
                "blocks": {
                    "fan": ratings(1, 2, 5, 1) | {"modules": 1, "importance": 0.5},
                    "a": ratings(3, 2, 5, 1) | {"modules": 1, "operating_hours": 8},
                    "b": ratings(2, 3, 1, 10) | {"modules": 5},
                }
            },
        )
    )
    shares = {
        "proportional": [0.5, 0.4, 0.1],
        "equal": [1 / 3] * 3,
        "size": [0.5, 0.125, 0.375],
        "feasibility": [0.1, 0.3, 0.6],
        "agree": [0.2, 0.3, 0.5],
    }
    for method, wanted in shares.items():
        assert rates(allocate(project, method=method)) == approx([s / 1000 for s in wanted]), method


def random_project(one, chance):
    """Redundancy, a repeated block, a quantity, a later release and bought software."""
    names = ["h0", "h1", "h2", "h3", "s0", "s1", "bought"]
    hardware = {
        name: {
            "fpmh": chance.uniform(20, 900),
            "mttr": chance.uniform(1, 30),
            "quantity": chance.randint(1, 3),
        }
        for name in names[:4]
    }
    components = {
        name: {
            "size": {"new": chance.randint(5, 90)},
            "density": {"fielded": chance.uniform(0.2, 3)},
        }
        for name in names[4:6]
    } | {"bought": {"mttcf": 40000}}
    mixed = chance.sample(names, 7)
    groups = [
        {"parallel": mixed[1:3]},
        {"k_of_n": {"k": 2, "of": [*mixed[3:6], {"series": [mixed[6], mixed[1]]}]}},
    ]
    targets = {"system_mtbcf": 3e4, "availability": 0.99995, "reliability": 0.9993, "mttcf": 9000}
    keys = {chance.choice([*targets][:3]), *chance.sample([*targets], chance.randint(0, 2))}
    ratings = ("intricacy", "state_of_the_art", "operating_time", "environment", "modules")
    return one(
        components=components,
        hardware=hardware,
        releases=[{"name": "2", "month": 4, "sizes": {"s0": {"new": 30}}}],
        duty_cycle=[100, 0, 300, 700],
        system={"series": [mixed[0], *groups]},
        requirement={key: targets[key] for key in sorted(keys)}
        | chance.choice([{"month": 7}, {"months": [1, 12]}]),
        allocation={
            "fixed": chance.sample(mixed[3:6], 1),
            "blocks": {name: {key: chance.randint(1, 10) for key in ratings} for name in names},
        },
    )


@pytest.mark.parametrize("seed", range(15))
def test_the_budgets_put_back_meet_the_requirement_exactly(one, seed):
    written = random_project(one, random.Random(seed))
    project = predict.load_project(written)
    allocation = allocate(project, method=METHODS[seed % 5])
    if not allocation.feasible:
        assert allocation.limited_by == tuple(written["allocation"]["fixed"])
        return
    changes = {}
    for name, budget in allocation.blocks.items():
        if budget.kind == "hardware":
            changes[f"hardware.{name}.fpmh"] = 1e6 * budget.allocated_rate / budget.quantity
        elif name == "bought":
            changes["components.bought.mttcf"] = budget.allocated_mttcf_hours
        else:
            changes[f"components.{name}.density.fielded"] = budget.highest_density
    verdict = predict.run(project.with_changes(changes)).requirement
    assert max(check.excess for check in verdict.checks) == approx(1, rel=1e-9)


def test_a_budget_in_the_softwares_own_terms(one):
    project = predict.load_project(one())
    budget = allocate(project)["app"]
    assert (budget.most_fielded_defects, budget.highest_density) == approx(
        (MTTCF / 1000, MTTCF / 50000)
    )
    assert budget.extra_test_months == approx(50 / 11.0178 * math.log(50000 / MTTCF), rel=1e-5)
    assert budget.extra_test_hours == approx(160 * budget.extra_test_months)
    tested = allocate(project.with_changes({"testing.extra_months": 2}))["app"]
    assert tested.extra_test_months == approx(budget.extra_test_months - 2)


def test_the_chance_is_that_of_the_lognormal_error(one):
    errors = {"scope": 1, "sizing": 1, "growth_rate": 1, "density": 4}
    project = predict.load_project(one(uncertainty=errors))
    score = math.log(MTTCF / 50000) / math.log(4) * NormalDist().inv_cdf(0.95)
    chance = allocate(project)["app"].probability
    assert chance == approx(NormalDist().cdf(score), abs=1e-3)
    assert chance == predict.run(project).requirement.probability


def test_fixed_blocks_that_alone_miss_it_are_named(cli, with_boards, write_yaml, tmp_path):
    arguments = ("allocate", write_yaml(with_boards), "--fixed", "supply", "--fixed", "APP")
    outcome = cli(*arguments, "--json", "-o", tmp_path / "none.xlsx")
    assert (outcome.code, outcome.json["feasible"]) == (1, False)
    assert outcome.json["limited_by"] == ["app", "supply"]
    assert outcome.json["blocks"]["a"]["allocated_rate"] is None
    assert "fixed blocks alone use it up: app, supply" in cli(*arguments).prose


def test_a_block_beside_a_good_enough_fixed_one_has_no_budget(one):
    project = one(
        hardware={"backup": {"mtbf": 1e6, "mttr": 1}},
        system={"parallel": ["app", "backup"]},
        requirement={"system_mtbcf": 1000},
    )
    allocation = allocate(predict.load_project(project), fixed="backup")
    assert (allocation.feasible, allocation["app"].allocated_rate) == (True, math.inf)


def test_a_components_own_requirement_caps_its_budget(one):
    app = one()["components"]["app"]
    components = {"a": app | {"requirement": {"mttcf": 400000}}, "b": app}
    allocation = allocate(predict.load_project(one(components=components)))
    assert rates(allocation) == approx([1 / 400000, 1 / 50000 - 1 / 400000])
    assert [each.by_own_requirement for each in allocation.blocks.values()] == [True, False]


def test_hardware_takes_no_share_of_a_requirement_on_the_software(one):
    allocation = allocate(predict.load_project(one(hardware={"fan": {"fpmh": 9, "mttr": 1}})))
    assert rates(allocation) == approx([9e-6, 1 / 50000])


def test_copies_get_a_doubt(one):
    assert "120 copies" in allocate(predict.load_project(one(copies=120))).doubts[0]


@pytest.mark.parametrize(
    ("keys", "options", "says"),
    [
        ({"requirement": None}, {}, "no requirement"),
        ({}, {"method": "fair"}, "method: unknown method"),
        ({}, {"margin": "100%"}, "margin: "),
        ({}, {"fixed": ["ap"]}, 'Did you mean "app"'),
        ({}, {"method": "feasibility"}, "lacks figures for app"),
        ({"duty_cycle": [0, 100]}, {"month": 1}, "no operating hours"),
    ],
)
def test_bad_input(one, keys, options, says):
    with pytest.raises(InputError, match=says):
        allocate(predict.load_project(one(**keys)), **options)


def test_each_supplier_gets_a_sheet_of_its_own(cli, with_boards, write_yaml, tmp_path):
    cli("allocate", write_yaml(with_boards), "-o", tmp_path / "budgets.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "budgets.xlsx")
    rows = {row[0]: row[1:3] for row in workbook["app"].iter_rows(values_only=True)}
    assert rows["Mean time to critical failure (h)"] == approx((34202.85, MTTCF), abs=0.006)
    assert any("at least 34,203 h in month 12" in str(text) for text in rows)
    assert "supply" not in str(rows)
    assert {"Budgets", "supply", "a", "b"} <= {*workbook.sheetnames}


def test_an_allocation_is_a_result(with_boards):
    allocation = allocate(predict.load_project(with_boards))
    document = pickle.loads(pickle.dumps(allocation)).to_dict()
    assert all(plain(getattr(allocation, k)) == document[k] for k in document.keys() - {"schema"})
    assert list(allocation) == list(allocation.to_frame()["name"]) == ["supply", "app", "a", "b"]
    assert "app" in allocation and len(repr(allocation)) < 150


def test_the_softwares_availability_counts_each_restore_time(one):
    app = one()["components"]["app"]
    components = {"a": app, "b": app | {"restore": [{"time": "3 h"}]}}
    project = one(components=components, requirement={"availability": 0.9999})
    allocation = allocate(predict.load_project(project), method="equal")
    assert rates(allocation) == approx([(1 / 0.9999 - 1) / (1 / 3 + 3)] * 2)


def test_a_release_after_the_month_takes_no_share_by_size(one):
    app = one()["components"]["app"]
    releases = [{"name": "2", "month": 12, "sizes": {"b": {"new": 500}}}]
    project = predict.load_project(one(components={"a": app, "b": app}, releases=releases))
    assert rates(allocate(project, method="size")) == approx([1e-5, 1e-5])


def test_the_extra_months_put_back_meet_the_budget(one):
    increments = [
        {"size": {"new": 50}, "density": {"fielded": 1, "testing": 9}},
        {"size": {"new": 5}, "density": {"fielded": 1, "testing": 1}},
    ]
    project = predict.load_project(one(components={"app": {"increments": increments}}))
    months = allocate(project)["app"].extra_test_months
    (check,) = predict.run(
        project.with_changes({"testing.extra_months": months})
    ).requirement.checks
    assert check.predicted == approx(50000)


def test_a_fixed_block_that_misses_its_own_requirement(cli, pump, write_yaml):
    bought = {"mttcf": 20000, "requirement": {"mttcf": 30000}}
    components = {"app": {"size": {"new": 1}, "density": {"fielded": 1}}, "database": bought}
    path = write_yaml(pump(requirement={"mttcf": 1000}, components=components))
    outcome = cli("allocate", path, "--fixed", "database", "--json")
    assert (outcome.code, outcome.json["limited_by"]) == (1, ["database"])
    assert "misses its own: database" in cli("allocate", path, "--fixed", "database").prose
    assert cli("allocate", path).code == 0
