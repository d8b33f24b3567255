"""What `predict export` says once it has written its file."""

from pathlib import Path

from predict.reports.page import Page
from predict.reports.views.run import verdict_sentence
from predict.tracking.export_content import ExportContent


def written_page(content: ExportContent, path: Path) -> Page:
    page = Page(f"Wrote {path}")
    if verdict := content.prediction.requirement:
        page.text(verdict_sentence(verdict), "good" if verdict.met else "bad")
    if content.basis:
        page.text(content.basis)
    page.doubts(content.doubts)
    page.bullets("Warnings", (text for text in content.warnings if text not in content.doubts))
    return page
