"""Programming languages, and the conversions that depend on them."""

from predict.catalog.provenance import Source
from predict.catalog.tables import shipped_table
from predict.errors import InputError
from predict.names import fold, suggest

OTHER = "other"


def language_named(name: str) -> str:
    """A language's name as the tables spell it."""
    table = shipped_table("assembler-equivalents")
    found = OTHER if fold(name) == OTHER else table.find_row(name)
    if found is None:
        raise InputError(
            f'unknown language "{name}". {suggest(name, table.rows)} '
            f'Write "{OTHER}" for one that `predict tables assembler-equivalents` lacks.'
        )
    return found


def assembler_lines_per_line(language: str | None) -> tuple[float, Source]:
    return _conversion("assembler-equivalents", language, "assembler-equivalent lines")


def lines_per_function_point(language: str | None) -> tuple[float, Source]:
    return _conversion("function-points", language, "function points")


def ksloc_per_installed_kb(language: str | None) -> tuple[float, Source]:
    table = shipped_table("cots")
    key = language if language in table.rows else OTHER
    return table.figure(key), table.source_of(key)


def _conversion(table_name: str, language: str | None, unit: str) -> tuple[float, Source]:
    table = shipped_table(table_name)
    if language not in table.rows:
        cause = f'has no figure for "{language}"' if language else "needs a language"
        raise InputError(
            f"converting {unit} {cause}. Set `language` to the nearest of: {', '.join(table.rows)}."
        )
    return table.figure(language), table.source_of(language)
