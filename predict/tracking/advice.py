"""Words that two commands must say alike."""

from predict.failures.data import RowFilter
from predict.names import flag_of
from predict.plurals import count

TRACK_OR_FORECAST = (
    "predict track updates the project, so it assumes the predicted profile and test efficiency: "
    "use it for the requirement and the RBD. predict forecast carries on the trend of the failures "
    "alone, as if use went on as observed: use it to decide when to stop testing."
)


def dropped_sentence(each: RowFilter) -> str:
    return (
        f"{flag_of(each.option)} drops {count(each.dropped, 'failure')} by the column "
        f'"{each.column}".'
    )
