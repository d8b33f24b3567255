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

_UNCONFIRMED = ("unreproducible", "incomplete")  # rules for reports that may be real failures
_NOTABLE_SHARE = 0.1  # of the failures that are counted


def dropped_sentence(each: RowFilter) -> str:
    return (
        f"{flag_of(each.option)} drops {count(each.dropped, 'failure')} by the column "
        f'"{each.column}".'
    )


def left_out_doubts(data: FailureData) -> Iterator[str]:
    """For what the count leaves out without a filter: by its dates or rows, and by the rules."""
    yield from window_doubts(data)
    yield from unconfirmed_doubts(data)


def window_doubts(data: FailureData) -> Iterator[str]:
    """For the failures in the file that lie outside the observation."""
    for keyword, failures in data.cut_off.items():
        when = "earlier" if keyword in ("since", "first") else "later"
        yield (
            f"{flag_of(keyword)} leaves out {count(failures, f'{when} failure')}. If they belong "
            "to the same test or the same use, the result may be too good."
        )


def unconfirmed_doubts(data: FailureData, share: float = _NOTABLE_SHARE) -> Iterator[str]:
    """For reports that nobody could confirm, if they are over this share of the failures."""
    rules = [rule for rule in _UNCONFIRMED if rule in data.ruled_out]
    if (reports := sum(data.ruled_out[rule] for rule in rules)) > share * data.failures:
        yield (
            f"The count leaves out {count(reports, 'report')} marked as {' or '.join(rules)}. If "
            f"these were real failures, the result is too good: count them with --keep "
            f"{','.join(rules)}."
        )


def unstated_end_doubts(data: FailureData) -> Iterator[str]:
    """For a verdict against the software, which time without a failure could overturn."""
    ends = {"--since": "starts with the first"} if data.starts_at_a_failure else {}
    ends |= {"--end": "ends with the last"} if data.ends_at_a_failure else {}
    if ends:
        yield (
            f"The observation {' and '.join(ends.values())} failure. If the software also ran "
            f"outside that time, the result is too pessimistic: give {' and '.join(ends)}."
        )
