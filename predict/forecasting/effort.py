"""What further testing takes in people, money and weeks, and what failures in the field take."""

import math
from dataclasses import dataclass, fields

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.names import flag_of

WORKING_WEEK = 40.0  # hours


@dataclass(frozen=True, kw_only=True)
class Resources:
    """Each field is the command-line flag of the same name. Money is in any one currency."""

    hours_per_test_hour: float | None = None  # person-hours
    hours_per_failure: float | None = None  # person-hours to find and fix one in test
    cost_per_person_hour: float | None = None
    cost_per_test_hour: float | None = None  # besides the people
    team: float | None = None
    hours_per_week: float | None = None  # of one person
    field_failure_cost: float | None = None
    hours_per_fix: float | None = None  # person-hours for a defect found in the field
    hours_per_person_month: float | None = None
    duty_cycle: float | None = None  # operating hours a month, over all copies

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            value, divides = getattr(self, name), name in _ABOVE_ZERO
            if value is not None and (not 0 <= value < math.inf or (divides and not value)):
                least = "above 0" if divides else "of 0 or more"
                raise InputError(f"{value:g} will not do. Write a number {least}.", flag_of(name))
        for name in ("cost_per_person_hour", "team", "hours_per_week"):
            if getattr(self, name) is not None and not self.has_people:
                raise InputError(
                    "this needs the effort: give --hours-per-test-hour or --hours-per-failure.",
                    flag_of(name),
                )
        if self.field_failure_cost is not None and not self.cost(1.0, 0.0):
            raise InputError(
                "this needs the cost of an hour of test: give --cost-per-test-hour, or "
                "--hours-per-test-hour with --cost-per-person-hour.",
                "--field-failure-cost",
            )

    @property
    def has_people(self) -> bool:
        return self.hours_per_test_hour is not None or self.hours_per_failure is not None

    @property
    def prices_testing(self) -> bool:
        return self.has_people or self.cost_per_test_hour is not None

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
        """The failures an hour at which a test saves the field as much as it costs."""
        saved = (self.field_failure_cost or 0.0) - (self.cost(0.0, 1.0) or 0.0)
        return (self.cost(1.0, 0.0) or 0.0) / saved if saved > 0 else math.inf


_ABOVE_ZERO = ("team", "hours_per_week", "hours_per_person_month", "duty_cycle")


def operating_hours_per_unit(data: FailureData, needed_for: str) -> float:
    if data.calendar:
        raise InputError(
            f"{needed_for} needs hours of test, and the data are in calendar time. "
            "Give --hours-per-day.",
            data.source,
        )
    return data.hours_per_unit(needed_for)


def _times(price: float | None, amount: float) -> float:
    """What is free costs nothing, however much of it there is."""
    return price * amount if price else 0.0
