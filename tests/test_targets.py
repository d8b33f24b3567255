import math

import pytest

from predict.errors import InputError
from predict.targets import OBJECTIVES, in_unit, parse_rate, parse_target


@pytest.mark.parametrize(
    ("given", "metric", "value"),
    [
        (0.001, "rate", 0.001),
        ("0.001", "rate", 0.001),
        ("0.5/day", "rate", 0.5 / 24),
        ("1 per 1000 h", "rate", 0.001),
        ("intensity <= 2/h", "rate", 2),
        ("2 days", "mttf", 48),
        ("MTBF=1000", "mttf", 1000),
        ("mtbcf = 5000 h", "mttcf", 5000),
        ("mttcf_hours>5000", "mttcf", 5000),
        ("mttcf \N{GREATER-THAN OR EQUAL TO} 1 year", "mttcf", 8760),
        ("99%", "reliability", 0.99),
        ("availability=99.9%", "availability", 0.999),
        ("defects<=3", "fielded_defects", 3),
        ("system.availability>=0.999", "system_availability", 0.999),
        ("System MTBCF >= 50000 h", "system_mtbcf", 50000),
    ],
)
def test_each_spelling_is_read(given, metric, value):
    target = parse_target(given)
    assert (target.metric.name, target.value) == (metric, pytest.approx(value))
    assert target.bare == (given in (0.001, "0.001"))


def test_rates_are_read_in_the_callers_unit():
    assert parse_rate("36/h", in_unit("second")) == pytest.approx(0.01)
    assert parse_rate(0.5, in_unit("second")) == 0.5
    assert parse_target("mttf=2 min", in_unit("second")).value == pytest.approx(120)


@pytest.mark.parametrize(
    ("given", "says"),
    [
        ("mttcf<=5000", "Write mttcf>=5000"),
        ("rate>=1", "Write rate<=1"),
        ("mtcf>=1", 'Did you mean "mttcf"'),
        ("mttcf>=0", "above 0"),
        ("reliability=0", "above 0"),
        ("1/0 h", "above 0"),
        ("soon", "not an objective or a goal"),
        ("system_mtbcf>=1", 'unknown metric "system_mtbcf"'),
    ],
)
def test_a_bad_target_is_refused(given, says):
    with pytest.raises(InputError, match=says):
        parse_target(given, among=OBJECTIVES)


@pytest.mark.parametrize(
    ("given", "rate"),
    [
        ("mttf=100", 0.01),
        ("mttcf=100", 0.1),
        ("reliability=0.99", -math.log(0.99) / 0.8),
        ("availability=0.8", 1.25),
    ],
)
def test_an_objective_gives_the_intensity_that_meets_it(given, rate):
    assert parse_target(given).intensity(0.1, mission=8, mtswr=2) == pytest.approx(rate)


def test_an_objective_names_the_argument_that_it_lacks():
    with pytest.raises(InputError, match="Give mtswr"):
        parse_target("availability=0.99").intensity()
