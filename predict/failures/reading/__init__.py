"""From a file, or from values in memory, to failure data."""

from predict.failures.reading.entry import failure_data, read_failures

__all__ = ["failure_data", "read_failures"]
