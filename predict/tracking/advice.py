"""Words that two commands must say alike."""

from collections.abc import Iterator

from predict.failures.data import FailureData, RowFilter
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


def window_doubts(data: FailureData) -> Iterator[str]:
    """For the failures in the file that lie outside the observation."""
    for keyword, failures in data.cut_off.items():
        when = "earlier" if keyword in ("since", "first") else "later"
        yield (
            f"{flag_of(keyword)} leaves out {count(failures, f'{when} failure')}. If they belong "
            "to the same test or the same use, the result may be too good."
        )
