"""The system with repair, against worked examples and a Markov chain over all its states."""

import csv
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import predict

NO_CODE = {"app": {"size": {"new": 0}, "density": {"fielded": 0}}}
PAIR = {name: {"mtbf": 10_000, "mttr": 2} for name in "ab"}
WITH_PAIR = {"hardware": PAIR, "system": {"series": ["app", {"parallel": ["a", "b"]}]}}


def test_worked_examples(run_one):
    three = {name: {"mtbf": 8000, "mttr": 12} for name in "abc"}
    voting = {"series": ["app", {"k_of_n": {"k": 2, "of": list("abc")}}]}
    for keys, expected in (
        (WITH_PAIR | {"components": NO_CODE}, (25_010_000, 1)),
        ({"hardware": three, "system": voting, "components": NO_CODE}, (892_888.9, 6.003)),
        (WITH_PAIR, (16_370.157, 0.33377)),
    ):
        month = run_one(**keys).system.months[11]
        assert month.mtbcf_hours == approx(expected[0], rel=1e-7)
        assert month.mean_down_hours == approx(expected[1], rel=2e-5)


def works(group, up):
    if isinstance(group, str):
        return up[group]
    return sum(works(member, up) for member in group["k_of_n"]["of"]) >= group["k_of_n"]["k"]


def by_markov_chain(structure, units):
    """MTBCF, mean down time and availability. `units` has (block, rate, repair hours) for each."""
    states = list(itertools.product([True, False], repeat=len(units)))
    moves = np.zeros((len(states), len(states)))
    for at, state in enumerate(states):
        for unit, (_, rate, hours) in enumerate(units):
            other = (*state[:unit], not state[unit], *state[unit + 1 :])
            moves[at, states.index(other)] = rate if state[unit] else 1 / hours
    balance = (moves - np.diag(moves.sum(axis=1))).T
    balance[-1] = 1
    chances = np.linalg.solve(balance, np.eye(len(states))[-1])
    names = [name for name, _, _ in units]
    up = np.array(
        [
            works(
                structure,
                {n: all(s for s, m in zip(state, names, strict=True) if m == n) for n in names},
            )
            for state in states
        ]
    )
    frequency = chances[up] @ moves[up][:, ~up].sum(axis=1)
    return chances[up].sum() / frequency, chances[~up].sum() / frequency, chances[up].sum()


def groups(members):
    lists = st.lists(members, min_size=2, max_size=4)
    return lists.flatmap(
        lambda of: st.integers(1, len(of)).map(lambda k: {"k_of_n": {"k": k, "of": of}})
    )


@given(
    st.recursive(st.sampled_from([*"abcd", "app"]), groups, max_leaves=9),
    st.integers(1, 2),
    st.lists(st.tuples(st.floats(20, 500), st.floats(1, 50)), min_size=5, max_size=5),
    st.integers(1, 3),
)
def test_any_diagram_matches_its_markov_chain(run_one, inner, k, figures, quantity):
    structure = {"k_of_n": {"k": k, "of": [inner, "app"]}}
    hardware = {
        name: {"mtbf": mtbf, "mttr": mttr}
        for name, (mtbf, mttr) in zip("abcd", figures[:4], strict=True)
    }
    hardware["a"]["quantity"] = quantity
    mttcf, mtswr = figures[4]
    month = run_one(
        components={"app": {"mttcf": mttcf, "restore": [{"time": mtswr}]}},
        growth={"months": 1},
        hardware=hardware,
        system=structure,
    ).system.months[0]
    units = [
        (n, 1 / h["mtbf"], h["mttr"])
        for n, h in hardware.items()
        for _ in range(h.get("quantity", 1))
    ]
    expected = by_markov_chain(structure, [*units, ("app", 1 / mttcf, mtswr)])
    assert (month.mtbcf_hours, month.mean_down_hours, month.availability) == approx(
        expected, rel=1e-5
    )


def test_a_quantity_is_that_many_in_series(run_one):
    fan = {"mtbf": 500, "mttr": 10}
    three, listed = (
        run_one(hardware=h) for h in ({"fan": fan | {"quantity": 3}}, dict.fromkeys("abc", fan))
    )
    for key in ("reliability", "availability", "mttf_hours", "mtbcf_hours", "mean_down_hours"):
        assert getattr(three.system.months[0], key) == approx(getattr(listed.system.months[0], key))
    row = next(row for row in predict.rbd_rows(three) if row.name == "fan")
    assert (row.mtbf_hours, row.mttr_hours, row.availability) == approx(
        (500 / 3, 10, (50 / 51) ** 3)
    )


def test_the_systems_bounds_are_the_softwares(run_one):
    prediction = run_one(**WITH_PAIR, uncertainty={"severe_fraction": 3, "restore": 2})
    for software, system in zip(prediction.total.months, prediction.system.months, strict=True):
        in_series = [1 / (1 / each + 1 / 25_010_000) for each in software.bounds["mttcf_hours"]]
        assert system.bounds["mtbcf_hours"] == approx(in_series)
        pair = 1 - (2 / 10_002) ** 2
        down = [1 - pair * each for each in software.bounds["availability"]]
        assert [1 - each for each in system.bounds["availability"]] == approx(down)
    assert prediction.system.months[0].bounds["mean_down_hours"] == approx(
        (1 / 6, 2 / 3), rel=0.002
    )


def test_the_bounds_of_the_mean_down_time_hold_its_draws(run_one):
    errors = {"growth_rate": 1, "scope": 1, "sizing": 1, "density": 6, "restore": 2}
    month = run_one(hardware={"a": {"mtbf": 4000, "mttr": 1}}, uncertainty=errors).system.months[0]
    density, restore = np.random.default_rng(5).standard_normal((2, 100_000)) / 1.6448536
    rate = 6**density / 4141.7
    mean_down = (rate * 2**restore / 3 + 1 / 4000) / (rate + 1 / 4000)
    low, high = month.bounds["mean_down_hours"]
    assert 0.9 < np.mean((low < mean_down) & (mean_down < high)) < 0.98


def test_a_system_that_never_fails(run_one):
    hardware = {name: {"mtbf": 1000, "mttr": 0} for name in "ab"}
    month = run_one(**WITH_PAIR | {"hardware": hardware, "components": NO_CODE}).to_dict()[
        "system"
    ]["months"][0]
    assert (month["mtbcf_hours"], month["mean_down_hours"], month["availability"]) == (
        None,
        None,
        1,
    )


@pytest.fixture
def pair(write_yaml, one):
    return write_yaml(one(**WITH_PAIR, components=NO_CODE))


def test_the_mttf_without_repair_says_so(cli, pair, tmp_path):
    prose = cli("run", pair, "--all").prose
    assert "MTBCF with repair (h) 25,000,000" in prose
    assert "MTTF without repair (h) 15,000" in prose
    cli("export", pair, "-o", tmp_path / "p.csv")
    *_, block, row = csv.DictReader((tmp_path / "p.csv").read_text().splitlines())
    assert list(row)[11:13] == ["failure_rate_high", "mtbf_with_repair_hours"]
    assert (row["name"], row["mtbf_basis"]) == ("system", "without repair")
    keys = ("mtbf_hours", "mtbf_with_repair_hours", "mean_down_hours")
    assert [float(row[key]) for key in keys] == approx([15_000, 25_010_000, 1])
    assert [float(block[key]) for key in keys] == approx([10_000, 10_000, 2])
