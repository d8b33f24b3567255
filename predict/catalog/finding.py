"""Finding a survey or table: one that ships, by name, or the user's own, by path."""

from functools import cache
from pathlib import Path

from predict.errors import InputError
from predict.names import find, suggest

SURVEYS = "surveys"
TABLES = "lookup_tables"

_PACKAGE = Path(__file__).parent.parent


@cache
def shipped(kind: str) -> dict[str, Path]:
    """The files that ship, by name: inside the wheel, or at the top of a checkout."""
    folder = _PACKAGE / "shipped" / kind
    if not folder.is_dir():
        folder = _PACKAGE.parent / kind
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}


def is_path(reference: str) -> bool:
    return any(mark in reference for mark in "./\\")


def locate(kind: str, reference: str | Path, folder: Path) -> Path:
    """The file that a name or a path stands for. A bare name never means a local file."""
    text = str(reference)
    if isinstance(reference, Path) or is_path(text):
        return relative_to(folder, text)
    name = find(text, shipped(kind))
    if name is None:
        what = "survey" if kind == SURVEYS else "table"
        raise InputError(
            f'unknown {what} "{text}". {suggest(text, shipped(kind))} '
            "For your own, give the path of its .yaml file."
        )
    return shipped(kind)[name]


def relative_to(folder: Path, reference: str) -> Path:
    """A path written in a file, on Windows or elsewhere."""
    path = folder / reference.replace("\\", "/")
    try:
        found = path.is_file()
    except (OSError, ValueError):
        found = False
    if not found:
        raise InputError(
            f'no such file: "{path}". Check the name; a path inside a file starts from that '
            "file's folder."
        )
    return path
