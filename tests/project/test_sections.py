"""The optional sections: what they accept, and what they refuse."""

import datetime
import re

import pytest

import predict

APP = {"size": {"new": 5}, "density": {"fielded": 1}}


def with_density(density):
    return {"components": {"app": APP | {"density": density}}}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"growth": {"rate": 6, "hours": 9}}, "growth: `rate` and `hours` each set the pace"),
        ({"growth": {"shape": 0}}, "growth.shape: 0 is too small"),
        ({"growth": "calibated"}, 'Did you mean "calibrated"?'),
        ({"failures_per_defect": 0}, "failures_per_defect: 0 is too small"),
        ({"testing": {"extra_months": -1}}, "testing.extra_months: -1 is too small"),
        ({"uncertainty": {"restore": 0.5}}, "uncertainty.restore: 0.5 is too small"),
        ({"requirement": {"months": 12, "mttcf": 1}}, "requirement.months: a span has its first"),
        ({"requirement": {"months": [9, 2], "mttcf": 1}}, "Did you mean 2 to 9?"),
        ({"requirement": {"months": [1, 60], "mttcf": 1}}, "requirement.months: month 60 is not"),
        ({"requirement": {"month": 1, "months": [1, 2], "mttcf": 1}}, "each say when"),
        ({"requirement": {"month": 3}}, "nothing is required"),
        ({"components": {"app": APP | {"requirement": {"system_mtbcf": 1}}}}, "unknown key"),
        ({"components": {"app": APP | {"mttcf": 9}}}, "components.app.density: a given `mttcf`"),
        ({"components": {"app": APP | {"error_factor": 2}}}, "the error of a given `mttcf`"),
        ({"components": {"app": {"mttcf": 9, "severe_fraction": 0}}}, "some failures are critical"),
        (
            {
                "components": {"app": {"mttcf": 9}},
                "releases": [{"name": "2", "month": 1, "sizes": {"app": {"new": 1}}}],
            },
            "app has a given MTTCF",
        ),
        (with_density({"combine": []}), "density.combine: this is empty"),
        (
            with_density({"combine": [{"fielded": 1}, {"filded": 1}]}),
            "density.combine.1.filded: unknown",
        ),
        (
            with_density({"combine": [{"fielded": 1}, {"fielded": 0}]}),
            "one method gives a density of 0",
        ),
        (with_density({"combine": [{"combine": [{"fielded": 1}]}]}), "stands in another"),
        (with_density({"combine": [{"fielded": 1}], "fielded": 1}), "is not one method"),
        ({"hardware": {"fan": {"fit": 1, "mttr": 1, "quantity": 1.5}}}, "not a whole number"),
        ({"allocation": {"fixed": "controler"}}, 'Did you mean "controller"?'),
        ({"allocation": {"margin": "100%"}}, "allocation.margin: 100% is too large"),
    ],
)
def test_refused_with_the_place_and_the_cause(pump, keys, message):
    with pytest.raises(predict.InputError, match=re.escape(message)):
        predict.run(predict.load_project(pump(**keys)))


def test_the_document_reaches_the_result(pump):
    document = {"Organization": "Example", "revision": 2, "date": datetime.date(2026, 5, 4)}
    found = predict.run(predict.load_project(pump(document=document))).to_dict()
    assert found["document"] == {"organisation": "Example", "revision": "2", "date": "2026-05-04"}


def test_setting_a_key_removes_its_rival(pump):
    project = predict.load_project(pump(requirement={"month": 12, "mttcf": 1}))
    changed = project.with_changes({"requirement.months": [2, 6], "growth.hours": "9 days"})
    assert (changed.spec.requirement.span, changed.spec.growth.hours) == ((2, 6), 216)
    back = changed.with_changes({"requirement.month": 3, "growth.rate": 2}).spec
    assert (back.requirement.span, back.growth.hours, back.growth.months) == ((3, 3), None, 48)


def test_mtbcf_means_the_softwares_only_where_there_is_no_system(pump):
    project = predict.load_project(pump(requirement={"MTBCF": "2 days"}))
    assert project.spec.requirement.targets == {"mttcf": 48}
    assert project.with_changes({"requirement.mttcf": 9}).spec.requirement.targets == {"mttcf": 9}
    with pytest.raises(predict.InputError, match=r"requirement\.MTBCF: whose MTBCF is this"):
        project.with_changes({"hardware": {"fan": {"fit": 1, "mttr": 1}}})
