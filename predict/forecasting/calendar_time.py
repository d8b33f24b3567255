"""Calendar time: its dates, and what is assumed where it stands in for operating hours."""

from datetime import date, timedelta

from predict.failures.data import FailureData, split_amount
from predict.units import HOURS_PER_UNIT


def is_in_hours(given: float | str | None) -> bool:
    """Whether a duration is written in hours or a shorter unit, as operating time is."""
    unit = None if given is None else split_amount(given)[1]
    return HOURS_PER_UNIT.get(unit or "", HOURS_PER_UNIT["day"]) < HOURS_PER_UNIT["day"]


def full_time(data: FailureData, share: float = 1.0) -> str:
    """Such as "168 hours a week", or that share of it."""
    hours = data.hours_per_unit() * share
    return (
        f"{hours:,.0f} hours a {data.unit}" if hours >= 10 else f"{hours:.2g} hours a {data.unit}"
    )


def hours_flag(data: FailureData) -> str:
    """The option that turns these data's time into operating hours."""
    daily = data.kind == "times" or (data.start and data.unit == "day")
    return "--hours-per-day" if daily else "--hours-per-interval"


def date_after(data: FailureData, time: float) -> date | None:
    """The day in which a time after the end of observation runs out, if the data have dates."""
    if not data.calendar or data.start is None or data.days is None:
        return None
    days = data.days[-1] + time * data.hours_per_unit() / HOURS_PER_UNIT["day"]
    if not days < (date.max - data.start).days:
        return None
    return data.start + timedelta(days - 1e-6)
