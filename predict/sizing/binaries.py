"""The installed size of the executables and libraries under a folder."""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from predict.errors import InputError
from predict.sizing.executables import debug_bytes, holds_code
from predict.sizing.trees import unreadable


@dataclass(frozen=True)
class Binaries:
    sizes: dict[Path, int]  # bytes of each file that counts
    repeats: int
    other_files: int
    bytecode_files: int
    links_out: int
    debug_bytes: int  # inside the files that count

    @property
    def kb(self) -> float:
        return sum(self.sizes.values()) / 1024


def find_binaries(path: Path) -> Binaries:
    """Files are told by their signatures. Links and copies of one file count once."""
    if not path.exists():
        raise InputError("no such file or folder. Check the name.", str(path))
    sizes: dict[Path, int] = {}
    digests: set[bytes] = set()
    repeats = others = bytecode = debug = 0
    links_out: list[Path] = []
    try:
        for file in _files_under(path, links_out):
            with file.open("rb") as stream:
                if not holds_code(stream):
                    others += 1
                    bytecode += file.suffix.lower() in (".jar", ".class", ".pyc", ".war", ".wasm")
                    continue
                stream.seek(0)
                digest = hashlib.file_digest(stream, "sha256").digest()
                if digest in digests:
                    repeats += 1
                else:
                    digests.add(digest)
                    sizes[file] = stream.tell()
                    debug += debug_bytes(stream)
    except OSError as error:
        raise unreadable(error) from None
    return Binaries(sizes, repeats, others, bytecode, len(links_out), debug)


def _files_under(path: Path, links_out: list[Path]) -> Iterator[Path]:
    def stop(error: OSError) -> None:
        raise error

    if path.is_file():
        yield path
        return
    root = path.resolve()
    for folder, subfolders, names in os.walk(path, onerror=stop):
        subfolders.sort()
        for entry in (Path(folder, name) for name in (*sorted(names), *subfolders)):
            if entry.is_symlink() and not Path(os.path.realpath(entry)).is_relative_to(root):
                links_out.append(entry)
            elif entry.is_file():
                yield entry
