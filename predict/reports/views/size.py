"""What `predict size` says."""

from predict.pipeline.installed import InstalledSize
from predict.reports.numbers import figure
from predict.reports.page import Page
from predict.reports.views.provenance import add_sources


def size_page(size: InstalledSize) -> Page:
    page = Page(f"Installed size of {size.path}")
    page.table(
        (),
        [
            ("Executables and libraries", f"{size.files:,}"),
            ("Links and copies of them, left out", f"{size.repeats:,}"),
            ("Other files, left out", f"{size.other_files:,}"),
            ("Installed KB", f"{size.kb:,.1f}"),
            ("Source KSLOC", figure(size.ksloc)),
            ("Effective KSLOC", figure(size.effective_ksloc)),
        ],
    )
    page.text(f"In a project file: size: {{cots_kb: {size.kb:.1f}}}")
    add_sources(page, size.sources)
    page.bullets("Warnings", size.warnings)
    return page
