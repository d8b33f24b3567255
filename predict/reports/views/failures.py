"""What every report on failure data says of the data."""

from predict.failures.data import FailureData
from predict.reports.numbers import count
from predict.reports.page import Page


def show_reading(page: Page, data: FailureData, more: str = "") -> None:
    """The line on how the data were read, and under it whatever could change the count."""
    line = data.reading or f"{count(data.failures, 'failure')}, observed until {data.end:,.10g}."
    page.text(f"{line} {more}".strip())
    page.doubts(data.doubts)


def data_page(data: FailureData) -> Page:
    page = Page("Failure data")
    show_reading(page, data, unit_line(data.unit))
    page.bullets("Warnings", (each for each in data.warnings if each not in data.doubts))
    return page


def unit_line(unit: str | None) -> str:
    if unit is None:
        return "Times and rates are in the data's own unit."
    return f"Times are in {unit}s, and rates per {unit}."
