"""The sources with which a view ends."""

from collections.abc import Iterable

from predict.catalog.provenance import Source
from predict.reports.page import Page


def add_sources(page: Page, sources: Iterable[Source]) -> None:
    page.bullets("Sources", (f"{s.name} ({s.status}): {s.source}" for s in sources))
