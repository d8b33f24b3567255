"""Sources, assumptions and warnings, as every view ends with them."""

from collections.abc import Iterable
from typing import Any

from predict.catalog.provenance import Source
from predict.reports.page import Page


def source_entries(sources: Iterable[Source]) -> list[dict[str, Any]]:
    return [vars(source) for source in sources]


def add_sources(page: Page, sources: Iterable[Source]) -> None:
    page.bullets("Sources", (f"{s.name} ({s.status}): {s.source}" for s in sources))
