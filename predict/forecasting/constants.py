"""The constants of the combined forecast, and where each figure that a result uses comes from."""

from dataclasses import dataclass

from predict.results import Source

DEFAULT_HORIZON = 0.25  # over the time so far
BACKTESTED_HORIZON = 1.5  # the longest that has been scored, over the time so far
FEWEST_TO_COMBINE = 5  # failures
FEWEST_INTERVALS = 3
FEWEST_BACKTESTED = 10  # failures; below this, a prediction serves as the prior


@dataclass(frozen=True)
class Tuning:
    """The tuned constants. Times are shares of the time so far."""

    memory: float = 0.1  # the age at which a failure counts 1/e for the recent members
    tempering: float = 0.15  # the power of a member's past predictive likelihood in its weight
    level_error: float = 0.15  # how far a member's rate is off, beyond its parameter error
    drift: float = 0.5  # the sd of the logarithm of the pace at which testing goes on


TUNED = Tuning()
FIELD_TUNED = Tuning(memory=0.3, tempering=0.4, level_error=0.1, drift=0.0)

SCORING_ERRORS = (0.0, 0.5)  # level errors in past forecasts: exact, or only roughly right
NAMED_LEVEL_ERROR = 0.5  # for named models, which cannot follow a change in the data
SETTLING = 0.5  # the time over which the pace moves to its new value


MEASURED = Source(
    ", ".join(f"{name.replace('_', ' ')} {value:g}" for name, value in vars(TUNED).items()),
    "measured",
    "forecasts of 43 public failure data sets, scored with each system left out in turn",
)
FIELD_MEASURED = Source(
    "priors and starting weights for the field",
    "measured",
    "monthly fixes and bug reports of open-source releases (DPDK, iproute2 and Apache projects), "
    "scored with each product left out in turn",
)
ASSUMED = Source(
    "members, their priors and starting weights",
    "assumed",
    "this project's choice, made with those data sets in view",
)
