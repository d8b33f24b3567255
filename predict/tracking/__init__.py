"""Where a prediction meets growth: the only package that needs both."""

from predict.tracking.observed import Tracking, is_on_the_calendar, testing_prior, track

__all__ = ["Tracking", "is_on_the_calendar", "testing_prior", "track"]
