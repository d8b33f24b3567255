"""What `predict size` says."""

from predict.plurals import count
from predict.reports.numbers import figure
from predict.reports.page import Page
from predict.reports.views.provenance import add_sources
from predict.sizing.exclusions import MARKED_LINES
from predict.sizing.installed import InstalledSize
from predict.sizing.source import SizeByOrigin, SourceSize


def size_page(size: InstalledSize) -> Page:
    page = Page(f"Installed size of {size.path}")
    page.table(
        (),
        [
            ("Executables and libraries", f"{size.files:,}"),
            ("Links and copies of them, left out", f"{size.repeats:,}"),
            ("Debug files and others, left out", f"{size.other_files:,}"),
            ("Installed KB", f"{size.kb:,.1f}"),
            ("Source KSLOC", figure(size.ksloc)),
            ("Effective KSLOC", figure(size.effective_ksloc)),
        ],
    )
    page.text(f"In a project file: size: {{cots_kb: {size.kb:.1f}}}")
    add_sources(page, size.sources)
    page.bullets("Warnings", size.warnings)
    return page


def source_page(size: SourceSize) -> Page:
    page = Page(
        f"Source size of {size.path}" + (f", against {size.against}" if size.against else "")
    )
    page.text(
        f"{size.ksloc:,.3f} thousand lines of code (KSLOC) in {count(size.files, 'file')}"
        + (f", {size.renamed:,} of them renamed" if size.renamed else "")
        + f". The effective size is {figure(size.effective_ksloc)} KSLOC."
        + ("" if size.against else " With no older version to compare, all of it counts as new.")
    )
    page.doubts(size.warnings)
    rows = dict(size.languages) | ({"all": size.source} if len(size.languages) > 1 else {})
    page.table(
        ("KSLOC", *vars(size.source)),
        [(name, *(f"{ksloc:,.3f}" for ksloc in vars(row).values())) for name, row in rows.items()],
    )
    page.heading("For the project file")
    page.text(_size_block(size.source))
    page.bullets(
        "Left out (change this with --keep, --include and --exclude)",
        (
            f"{kind}: {count(left.files, 'file')}"
            + (f", such as {', '.join(left.examples)}" if left.examples else "")
            + f". The rule: {' '.join(left.patterns)}"
            + f", or a comment in the first {MARKED_LINES} lines that says so"
            * (kind == "generated")
            for kind, left in size.left_out.items()
        ),
    )
    add_sources(page, size.sources)
    return page


def _size_block(size: SizeByOrigin) -> str:
    return f"size: {{{', '.join(f'{origin}: {k:.10g}' for origin, k in vars(size).items())}}}"
