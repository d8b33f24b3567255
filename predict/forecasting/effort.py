"""What further testing takes in people, money and weeks, and what failures in the field take."""

import math
from dataclasses import dataclass, fields

from predict.errors import InputError
from predict.names import option

WORKING_WEEK = 40.0  # hours


@dataclass(frozen=True, kw_only=True)
class Resources:
    """The rates from which a forecast's effort and cost follow. Money is in any one currency.

    Parameters
    ----------
    hours_per_test_hour : person-hours for each hour of test.
    hours_per_failure : person-hours to find and fix one failure in test.
    cost_per_person_hour : money for each person-hour.
    cost_per_test_hour : money for each hour of test, besides the people.
    team : the number of people, for the calendar weeks.
    hours_per_week : one person's working hours in a week; by default 40.
    field_failure_cost : money for each failure in the field.
    hours_per_fix : person-hours to fix a defect that is found in the field.
    hours_per_person_month : one maintainer's working hours in a month; by default 152.
    duty_cycle : operating hours in a month in the field, over all copies.

    Examples
    --------
    >>> predict.Resources(hours_per_test_hour=6, hours_per_failure=2).person_hours(10, 5)
    70
    """

    hours_per_test_hour: float | None = None
    hours_per_failure: float | None = None
    cost_per_person_hour: float | None = None
    cost_per_test_hour: float | None = None
    team: float | None = None
    hours_per_week: float | None = None
    field_failure_cost: float | None = None
    hours_per_fix: float | None = None
    hours_per_person_month: float | None = None
    duty_cycle: float | None = None

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            value, divides = getattr(self, name), name in _ABOVE_ZERO
            if not (value is None or hasattr(value, "__float__")):
                raise InputError(f"{value!r} will not do. Give a number.", option(name))
            if value is not None and (not 0 <= value < math.inf or (divides and not value)):
                least = "above 0" if divides else "of 0 or more"
                raise InputError(f"{value:g} will not do. Write a number {least}.", option(name))
        for name in ("cost_per_person_hour", "team", "hours_per_week"):
            if getattr(self, name) is not None and not self.has_people:
                raise InputError(
                    f"this needs the effort: give {option('hours_per_test_hour')} or "
                    f"{option('hours_per_failure')}.",
                    option(name),
                )

    @property
    def has_people(self) -> bool:
        return self.hours_per_test_hour is not None or self.hours_per_failure is not None

    @property
    def by_the_hour(self) -> bool:
        return bool(self.hours_per_test_hour or self.cost_per_test_hour)

    @property
    def prices_testing(self) -> bool:
        return self.has_people or self.cost_per_test_hour is not None

    def require_a_price_of_testing(self) -> None:
        if not self.cost(1.0, 0.0):
            raise InputError(
                f"this needs the cost of an hour of test: give {option('cost_per_test_hour')}, "
                f"or {option('hours_per_test_hour')} with {option('cost_per_person_hour')}. For "
                f"the warranty cost alone, give {option('project')}.",
                option("field_failure_cost"),
            )

    def person_hours(self, test_hours: float, failures: float) -> float | None:
        if not self.has_people:
            return None
        return _times(self.hours_per_test_hour, test_hours) + _times(
            self.hours_per_failure, failures
        )

    def cost(self, test_hours: float, failures: float) -> float | None:
        if self.cost_per_person_hour is None and self.cost_per_test_hour is None:
            return None
        people = _times(self.cost_per_person_hour, self.person_hours(test_hours, failures) or 0.0)
        return people + _times(self.cost_per_test_hour, test_hours)

    def weeks(self, test_hours: float, failures: float) -> float | None:
        hours = self.person_hours(test_hours, failures)
        if hours is None or self.team is None:
            return None
        return hours / self.team / (self.hours_per_week or WORKING_WEEK)

    def break_even_rate(self) -> float:
        """The failures an hour at which a test saves the field as much as it costs.

        rate = cost of a test hour / (cost of a field failure - cost of a test failure)

        References
        ----------
        Okumoto and Goel (1980), Journal of Systems and Software 1.
        """
        saved = (self.field_failure_cost or 0.0) - (self.cost(0.0, 1.0) or 0.0)
        return (self.cost(1.0, 0.0) or 0.0) / saved if saved > 0 else math.inf


_ABOVE_ZERO = ("team", "hours_per_week", "hours_per_person_month", "duty_cycle")


def _times(price: float | None, amount: float) -> float:
    """What is free costs nothing, however much of it there is."""
    return price * amount if price else 0.0
