"""What holds for any project: the chain recomputes, and a later release leaves the past alone."""

import math
import re

from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

import predict
from predict.reports.views.chain import chain_steps

amounts = st.floats(0.2, 90)
sizes = st.dictionaries(
    st.sampled_from(["new", "reused", "cots_kb", "function_points"]), amounts, min_size=1
)
methods = st.one_of(
    st.sampled_from(["fielded", "testing", "start_of_test"]).flatmap(
        lambda phase: st.fixed_dictionaries({phase: st.floats(0.1, 9)})
    ),
    st.sampled_from([{"lookup": "cmmi", "row": 3}, {"survey": "coqualmo"}]),
)
densities = methods | st.fixed_dictionaries({"combine": st.lists(methods, min_size=2, max_size=3)})
rest_of_growth = {"months": st.integers(14, 26), "shape": st.floats(0.7, 2)}
use = {
    "severe_fraction": st.floats(0.01, 0.6),
    "restore": st.floats(0.1, 9).map(lambda hours: [{"time": hours}]),
    "duty_cycle": st.lists(st.floats(50, 730), min_size=1, max_size=3),
}
optional = {
    "growth": st.fixed_dictionaries({"rate": st.floats(1, 9)}, optional=rest_of_growth)
    | st.fixed_dictionaries({"hours": st.floats(3e4, 1e6)}, optional=rest_of_growth),
    "failures_per_defect": st.floats(1, 3),
}
coded = st.fixed_dictionaries(
    {"size": sizes, "density": densities, "language": st.just("c")}, optional=use | optional
)
bought = st.fixed_dictionaries({"mttcf": st.floats(1e3, 1e6)}, optional=use)
releases = st.fixed_dictionaries(
    {
        "name": st.just("next"),
        "month": st.integers(1, 13),
        "sizes": st.fixed_dictionaries({"a": sizes}),
    }
)
projects = st.fixed_dictionaries(
    {
        "mission": st.floats(1, 99),
        "components": st.fixed_dictionaries(
            {"a": coded}, optional={"b": coded, "c": coded | bought}
        ),
        **use,
    },
    optional={
        "copies": st.integers(1, 9),
        "testing": st.fixed_dictionaries(
            {"extra_months": st.floats(0.1, 3), "efficiency": st.floats(0.3, 0.8)}
        ),
        "uncertainty": st.just({"severe_fraction": 3, "restore": 2}),
        "releases": st.lists(releases, max_size=2),
        **optional,
    },
)

NUMBER = r"[\d.]+(?:e[+-]\d+)?"
SUM = re.compile(rf"(?<![\w.])((?:{NUMBER}|exp|[-+x/^()\[\] ])+) = ({NUMBER})")


def sums_in(text):
    """Each "sum = number" of a step: what a calculator makes of the sum, and the number."""
    text = re.sub(r"(?<=\d),(?=\d)", "", text)
    text = re.sub(r" \((?:Q =|H =|\d+ others|[a-z])[^()]*\)", "", text)
    text = re.sub(r" h\b|MTSWR (?!=)| (?:new|reused|COTS)\b", "", text)
    for written, stated in SUM.findall(text):
        formula = written.translate(str.maketrans({"[": "(", "]": ")", "^": "**"})).replace(
            " x ", " * "
        )
        if formula.strip():
            yield eval(formula, {"exp": math.exp}), float(stated)


@settings(max_examples=40, phases=[Phase.generate])
@given(projects, st.integers(1, 14), st.sampled_from([1, 12]))
def test_the_chain_recomputes_by_hand(project, month, most):
    prediction = predict.run(predict.load_project(project), month=month)
    total, now = prediction.total, prediction.total.months[month - 1]
    size, density, defects, profile, rates, availability, reliability = (
        list(sums_in(step.working)) for step in chain_steps(prediction, most)
    )
    for by_hand, stated in (*size, *density, *defects, *profile, *rates, *availability[:-1]):
        assert by_hand == approx(stated, rel=0.015)
    ends = [steps[-1][1] for steps in (size, defects, profile, rates[:1], rates)]
    figures = [
        total.effective_ksloc,
        total.fielded_defects,
        now.defects,
        now.mttf_hours,
        now.mttcf_hours,
    ]
    assert ends == approx(figures, rel=0.005)
    for (by_hand, stated), figure in (
        (availability[-1], now.availability),
        (reliability[0], now.reliability),
    ):
        assert 1 - by_hand == approx(1 - figure, rel=0.01)
        assert 1 - stated == approx(1 - figure, rel=0.05)


def test_the_chain_counts_only_what_has_shipped(run_one):
    later = [{"name": "R2", "month": 14, "sizes": {"app": {"new": 50}}}]
    prediction = run_one(releases=later, requirement={"month": 12, "mttcf": 1})
    assert chain_steps(prediction)[3].working.startswith(
        "50 x [exp(-6 x 11/48) - exp(-6 x 12/48)] = 1.49 of the 50 shipped by month 12"
    )


def numbers_in(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(item)
    elif isinstance(value, int | float):
        yield value


@settings(max_examples=8, phases=[Phase.generate])
@given(projects, releases)
def test_a_release_changes_nothing_before_it(project, release):
    month = release["month"]
    project |= {
        "hardware": {"board": {"mtbf": 5e4, "mttr": 2}},
        "requirement": {"months": [1, month], "mttcf": 1e4, "availability": 0.9995},
        "staffing": {"hours_per_fix": 30, "maintainers": 1, "hours_per_defect_found": 5},
    }

    def the_past(releases):
        found = predict.run(predict.load_project(project | {"releases": releases})).to_dict()
        past = [
            found["requirement"]["checks"],
            found["spread_shares"],
            found["releases"]["testers"],
        ]
        past += [found["system"]["months"][:month], found["system"]["blocks"]]
        past += [
            [each[key] for key in ("defects", "backlog", "bounds")]
            for each in found["releases"]["months"][:month]
        ]
        for scope in (found["total"], found["components"]["a"]):
            past += [
                scope["testing_months"],
                scope["months"][:month],
                scope["years"][: month // 12],
            ]
        return list(numbers_in(past))

    earlier = project.get("releases", [])
    assert the_past([*earlier, release]) == approx(the_past(earlier), rel=1e-6)
