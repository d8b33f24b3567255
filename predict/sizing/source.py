"""The size of source code by origin, for a project file's `size`."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from predict.errors import InputError
from predict.formulas.size import effective_ksloc
from predict.names import option
from predict.pipeline.ledger import Ledger
from predict.results import Result, Source
from predict.sizing.code_lines import C_HEADER, code_lines, language_of, source_text
from predict.sizing.comparison import changes, renames
from predict.sizing.exclusions import Exclusions
from predict.sizing.trees import Folder, GitRevision

Progress = Callable[[Sequence[str], str], Iterable[str]]

_ORIGINS = ("new", "modified", "deleted", "reused")
# Suffixes of code that has no conversion.
_GENERAL = (
    "php rb pl pm sh bat ps1 lua scala dart r jl hs erl ex pas m mm fs groovy tcl vue svelte cu "
    "clj ml lisp d zig nim cl glsl hlsl sol abap"
)
_OF_HARDWARE, _OF_CONTROLLERS = "vhd vhdl v vh sv svh", "st scl il awl l5x tcpou mdl"
_UNCONVERTED = frozenset(f"{_GENERAL} {_OF_HARDWARE} {_OF_CONTROLLERS}".split())
_MOST_EXAMPLES = 3


@dataclass(frozen=True)
class SizeByOrigin:
    """Thousands of source lines."""

    new: float
    modified: float
    deleted: float
    reused: float


@dataclass(frozen=True)
class LeftOutFiles:
    """The source files that one kind of rule left out."""

    files: int
    examples: tuple[str, ...]
    patterns: tuple[str, ...]


@dataclass(frozen=True)
class SourceSize(Result):
    """`path` is the version that was counted, and `against` the older one, if any."""

    PAGE = "size.source_page"
    CHARTS = "size.source_charts"

    path: str
    against: str | None
    source: SizeByOrigin
    ksloc: float
    effective_ksloc: float
    languages: Mapping[str, SizeByOrigin]
    files: int
    renamed: int
    left_out: Mapping[str, LeftOutFiles]
    sources: tuple[Source, ...]
    warnings: tuple[str, ...]

    def _rows(self) -> Iterable[Any]:
        return [{"language": name, **asdict(size)} for name, size in self.languages.items()]


def source_size(
    path: str | Path,
    *,
    against: str | Path | None = None,
    from_revision: str | None = None,
    to_revision: str | None = None,
    keep: str | Iterable[str] = (),
    exclude: str | Iterable[str] = (),
    include: str | Iterable[str] = (),
    progress: Progress | None = None,
) -> SourceSize:
    """Thousands of source lines, without comments or blanks: new, modified, deleted and reused.

    With no older version to compare with, all the lines are new.

    Parameters
    ----------
    path : a folder of source code; with revisions, a git repository or a folder in one.
    against : the folder of the older version.
    from_revision, to_revision : the older and the newer tag, branch or commit. The newer is HEAD
        by default.
    keep : kinds of code to count after all: "tests", "vendored" and "generated".
    exclude : further files or folders to leave out, as patterns such as "tools/" or "*.sql".
    include : patterns to count, whatever another rule says.
    progress : wraps the list of files, with a title, to show how far the count is.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("pump.c").write_text("/* made up */\\nint main(void)\\n{ return 0; }\\n")
    >>> predict.source_size("pump.c").source.new
    0.002
    """
    rules = Exclusions(
        *([each] if isinstance(each, str) else each for each in (keep, exclude, include))
    )
    newer, older = _versions(Path(path), against, from_revision, to_revision)
    reader = _SourceReader(rules, progress or (lambda paths, _: paths))
    old, _ = reader.read(older) if older else ({}, {})
    new, left_out = reader.read(newer)
    if isinstance(older, Folder) and Path(path).is_file() and len(old) == len(new) == 1:
        old = dict(zip(new, old.values(), strict=True))  # two files, whatever their names
    moved = renames(old, new)
    lines: dict[str, Counter[str]] = defaultdict(Counter)
    unmatched = dict(old)
    for name, now in new.items():
        lines[language_of(name) or ""] += changes(unmatched.pop(moved.get(name, name), []), now)
    for name, before in unmatched.items():
        lines[language_of(name) or ""]["deleted"] += len(before)
    headers = lines.pop(C_HEADER, Counter())
    lines["c++" if lines["c++"].total() > lines["c"].total() else "c"] += headers
    total, ledger = _in_ksloc(sum(lines.values(), Counter())), Ledger()
    weights = {origin: ledger.figure("size-weights", origin) for origin in _ORIGINS}
    by_size = sorted(lines.items(), key=lambda item: -item[1].total())
    return SourceSize(
        newer.name,
        older.name if older else None,
        total,
        sum(map(len, new.values())) / 1000,
        effective_ksloc(asdict(total), weights),
        {language: _in_ksloc(counted) for language, counted in by_size if counted.total()},
        len(new),
        len(moved),
        {
            kind: LeftOutFiles(
                len(left_out[kind]), tuple(left_out[kind][:_MOST_EXAMPLES]), patterns
            )
            for kind, patterns in rules.rules.items()
        },
        ledger.sources,
        tuple(_warnings(newer, bool(new), older is not None and not old, left_out[""])),
    )


def _versions(
    path: Path, against: str | Path | None, old: str | None, new: str | None
) -> tuple[Folder | GitRevision, Folder | GitRevision | None]:
    if old is None and new is None:
        return Folder(path), None if against is None else Folder(Path(against))
    if against is not None:
        raise InputError(
            "this compares folders, and a revision is given too. Leave out one of them.",
            option("against"),
        )
    older = None if old is None else GitRevision(path, old, "from_revision")
    return GitRevision(path, "HEAD" if new is None else new, "to_revision"), older


class _SourceReader:
    """Lexes a content once, however many paths and versions hold it."""

    def __init__(self, rules: Exclusions, progress: Progress) -> None:
        self.rules, self.progress = rules, progress
        self._known: dict[tuple[str, int, int], list[int]] = {}

    def read(self, tree: Folder | GitRevision) -> tuple[dict[str, list[int]], dict[str, list[str]]]:
        """Each file's lines, and the files left out by kind. "" holds other languages' files."""
        left_out: dict[str, list[str]] = defaultdict(list)
        wanted, counted = [], {}
        for path in tree.paths:
            converted = language_of(path) is not None
            if converted or PurePosixPath(path).suffix[1:].lower() in _UNCONVERTED:
                kind = self.rules.by_name(path)
                if converted and kind is None:
                    wanted.append(path)
                elif converted or kind is None:
                    left_out[kind or ""].append(path)
        shown = self.progress(wanted, f"Counting {tree.name}")
        for path, content in zip(shown, tree.contents(wanted), strict=True):
            if (text := source_text(path, content)) is None:
                left_out[""].append(path)
            elif self.rules.is_marked_generated(path, text):
                left_out["generated"].append(path)
            else:
                key = (PurePosixPath(path).suffix, len(text), hash(text))
                if key not in self._known:
                    self._known[key] = list(map(hash, code_lines(path, text)))
                counted[path] = self._known[key]
        return counted, left_out


def _in_ksloc(lines: Counter[str]) -> SizeByOrigin:
    return SizeByOrigin(*(lines[origin] / 1000 for origin in _ORIGINS))


def _warnings(
    tree: Folder | GitRevision, any_code: bool, no_old_code: bool, uncounted: list[str]
) -> Iterable[str]:
    if not any_code:
        yield "No source code was counted. Check the folder, and the rules that leave code out."
    if no_old_code:
        yield "The older version has no source code, so every line is new. Check its name."
    if uncounted:
        suffixes = Counter(PurePosixPath(path).suffix for path in uncounted).most_common()
        listed = ", ".join(f"{number:,} {suffix}" for suffix, number in suffixes)
        yield f"Files in other languages are not counted: {listed}. Add their size by hand."
    if tree.submodules:
        yield f"Submodules are not counted ({tree.submodules}). Count each in its own repository."
