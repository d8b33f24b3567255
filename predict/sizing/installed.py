"""The effective size of installed COTS software."""

from dataclasses import dataclass
from pathlib import Path

from predict.catalog.languages import ksloc_per_installed_kb, language_named
from predict.catalog.provenance import Source
from predict.formulas.size import cots_ksloc, effective_ksloc
from predict.pipeline.ledger import Ledger
from predict.results import Result
from predict.sizing.binaries import find_binaries

_NEGLIGIBLE = 0.02


@dataclass(frozen=True)
class InstalledSize(Result):
    """`files` were counted. `repeats` are links to them and copies of them."""

    PAGE = "size.size_page"
    CHARTS = "size.installed_charts"

    path: str
    files: int
    repeats: int
    other_files: int
    kb: float
    ksloc: float
    effective_ksloc: float
    sources: tuple[Source, ...]
    warnings: tuple[str, ...]


def installed_size(path: str | Path, *, language: str | None = None) -> InstalledSize:
    """The KB of the executables and libraries under a folder, and what that is in KSLOC.

    Parameters
    ----------
    path : the folder in which bought software is installed, or one file.
    language : the language that it was written in, which sets the KSLOC per KB.

    Examples
    --------
    >>> predict.installed_size("examples").kb
    0.0
    """
    per_kb, source = ksloc_per_installed_kb(language and language_named(language))
    found, ledger = find_binaries(Path(path)), Ledger()
    ledger.cite(source)
    ksloc = cots_ksloc(found.kb, per_kb)
    effective = effective_ksloc({"cots": ksloc}, {"cots": ledger.figure("size-weights", "cots")})
    if not found.sizes:
        ledger.warn("No executable or library was found. Name the folder that it is installed in.")
    if found.bytecode_files:
        ledger.warn(
            f"Bytecode is not counted (files: {found.bytecode_files}), since the conversion was "
            "measured on native code."
        )
    if found.debug_bytes > _NEGLIGIBLE * sum(found.sizes.values()):
        ledger.warn(
            f"{found.debug_bytes / 1024:,.1f} of these KB are debug information, and the "
            "conversion was measured without any. Strip the files and measure again."
        )
    if found.links_out:
        ledger.warn(f"Links that lead out of the folder are not followed ({found.links_out}).")
    return InstalledSize(
        str(path),
        len(found.sizes),
        found.repeats,
        found.other_files,
        found.kb,
        ksloc,
        effective,
        ledger.sources,
        ledger.warnings,
    )
