"""The block diagram, against closed forms and brute-force enumeration."""

import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

import predict
from predict.pipeline.rbd import rbd_rows

NO_CODE = {"controller": {"size": {"new": 0}, "density": {"fielded": 0}}}


def run(project):
    return predict.run(predict.load_project(project))


def blocks(**mtbf):
    return {name: {"mtbf": hours, "mttr": 2} for name, hours in mtbf.items()}


def test_two_of_three_in_series_with_one(pump):
    system = {"series": [{"k_of_n": {"k": 2, "of": ["a", "b", "c"]}}, "d", "controller"]}
    hardware = blocks(a=1000, b=1000, c=1000, d=500)
    month = run(pump(components=NO_CODE, hardware=hardware, system=system)).system.months[0]
    assert month.mttf_hours == approx(350, rel=1e-7)
    assert month.software_share == 0


def test_units_of_a_hardware_rate(pump):
    hardware = {
        "a": {"fpmh": 4},
        "b": {"fit": 4000},
        "c": {"mtbf": 250_000},
        "d": {"failure_rate": "4e-6"},
    }
    rows = rbd_rows(run(pump(hardware={name: h | {"mttr": 1} for name, h in hardware.items()})))
    found = [(row.fpmh, row.fit, row.mtbf_hours) for row in rows if row.name in hardware]
    assert found == [approx((4, 4000, 250_000))] * 4


def test_identical_software_defeats_redundancy(pump):
    system = {"parallel": [{"series": ["a", "controller"]}, {"series": ["b", "Controller"]}]}
    prediction = run(pump(hardware=blocks(a=1000, b=1000), system=system))
    boards = 1 - (1 - math.exp(-8 / 1000)) ** 2
    assert prediction.system.months[0].reliability == approx(0.99921481 * boards, abs=1e-8)
    assert "defeats the redundancy" in prediction.warnings[0]


def test_all_in_series_by_default_and_the_requirement_is_the_systems(pump):
    prediction = run(
        pump(hardware=blocks(a=1000), requirement={"reliability": 0.999, "mttcf": 10_000})
    )
    assert prediction.system.months[0].mttf_hours == approx(1 / (1 / 1000 + 1 / 10184.59))
    assert [(c.of, c.met) for c in prediction.requirement.checks] == [
        ("software", True),
        ("system", False),
    ]
    assert prediction.requirement.probability == 0


def test_a_channel_that_never_fails_gives_an_unbounded_mttf(pump):
    project = pump(
        components=NO_CODE, hardware=blocks(a=10), system={"parallel": ["a", "controller"]}
    )
    assert run(project).system.months[0].mttf_hours == math.inf


def test_a_month_without_hours(pump):
    months = run(pump(duty_cycle=[0, 730], hardware=blocks(a=10))).system.months
    assert math.isnan(months[0].mttf_hours)
    assert months[1].mttf_hours == approx(10, rel=0.01)


def test_a_large_vote(pump):
    hardware = blocks(**{f"h{i}": 1000 for i in range(100)})
    system = {"series": ["controller", {"k_of_n": {"k": 40, "of": list(hardware)}}]}
    month = run(pump(components=NO_CODE, hardware=hardware, system=system)).system.months[0]
    assert month.mttf_hours == approx(1000 * sum(1 / n for n in range(40, 101)), rel=1e-6)


NAMES = ["a", "b", "c", "d", "e", "controller"]
diagrams = st.recursive(
    st.sampled_from(NAMES),
    lambda inner: st.lists(inner, min_size=1, max_size=4).flatmap(
        lambda of: st.sampled_from(
            [{"series": of}, {"parallel": of}]
            + [{"k_of_n": {"k": k + 1, "of": of}} for k in range(len(of))]
        )
    ),
    max_leaves=14,
)


def works(diagram, up):
    if isinstance(diagram, str):
        return up[diagram]
    ((kind, of),) = diagram.items()
    k, of = (of["k"], of["of"]) if kind == "k_of_n" else (len(of) if kind == "series" else 1, of)
    return sum(works(member, up) for member in of) >= k


@settings(max_examples=60)
@given(diagrams, diagrams, st.lists(st.floats(5, 5000), min_size=5, max_size=5))
def test_against_enumeration(pump, left, right, mtbf):
    system = {"series": [left, {"parallel": [right, "controller"]}]}
    hardware = blocks(**dict(zip(NAMES, mtbf, strict=False)))
    prediction = run(
        pump(hardware=hardware, system=system, severe_fraction=1, growth={"rate": 1, "months": 2})
    )
    rates = [*(1 / hours for hours in mtbf), 30.5 * (1 - math.exp(-0.5)) / 730]
    states = [
        s
        for s in itertools.product([0, 1], repeat=6)
        if works(system, dict(zip(NAMES, s, strict=True)))
    ]

    def chance(up):
        return sum(
            math.prod(p if on else 1 - p for p, on in zip(up, s, strict=True)) for s in states
        )

    def reliability(hours, perfect=None):
        return chance(
            [
                1 if name == perfect else math.exp(-rate * hours)
                for name, rate in zip(NAMES, rates, strict=True)
            ]
        )

    month = prediction.system.months[0]
    assert month.reliability == approx(reliability(8), abs=1e-12)
    repairs = [2] * 5 + [0.6475]
    assert month.availability == approx(
        chance([1 / (1 + r * t) for r, t in zip(rates, repairs, strict=True)]), abs=1e-12
    )
    exact = quad(lambda x: math.exp(x) * reliability(math.exp(x)), -20, 14, limit=200)[0]
    assert month.mttf_hours == approx(exact, rel=1e-5)
    for name, importance in month.importance.items():
        assert importance == approx(1 - (1 - reliability(8, name)) / (1 - reliability(8)), abs=1e-5)
    assert month.software_share == approx(month.importance["controller"], abs=1e-9)


@pytest.mark.parametrize(
    ("system", "message"),
    [
        (
            "series: [controler]",
            'system.series.0: unknown block "controler". Did you mean "controller"?',
        ),
        ("k_of_n: {k: 3, of: [a, controller]}", "k is 3, but there are 2 members"),
        ("series: [controller, {parallel: []}]", "system.series.1: this group has no list"),
        ("series: [a]", 'the software "controller" is left out'),
    ],
)
def test_bad_diagrams(pump, cli, write_yaml, system, message):
    path = write_yaml(pump(hardware=blocks(a=1)))
    lines = path.read_text().count("\n")
    outcome = cli("run", write_yaml(f"{path.read_text()}system: {{{system}}}\n"))
    assert outcome.code == 2
    assert f"project.yaml:{lines + 1}: " in outcome.err
    assert message in outcome.err


def test_two_ways_of_giving_a_rate(pump):
    with pytest.raises(predict.InputError, match="mtbf and fit each give the rate"):
        run(pump(hardware={"a": {"mtbf": 1, "fit": 1, "mttr": 1}}))
