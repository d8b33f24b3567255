"""The installed size of the executables and libraries under a folder."""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from predict.errors import InputError

_MACH_O = {bytes.fromhex(mark) for mark in ("feedface", "feedfacf", "cefaedfe", "cffaedfe")}
_ELF_PROGRAM_OR_LIBRARY = (2, 3)
_FIRST_JAVA_VERSION = 45  # a Java class starts like a universal Mach-O file, with this for a count


@dataclass(frozen=True)
class Binaries:
    sizes: dict[Path, int]  # bytes of each file that counts
    repeats: int
    other_files: int
    bytecode_files: int
    links_out: int

    @property
    def kb(self) -> float:
        return sum(self.sizes.values()) / 1024


def find_binaries(path: Path) -> Binaries:
    """Files are told by their signatures. Links and copies of one file count once."""
    if not path.exists():
        raise InputError("no such file or folder. Check the name.", str(path))
    sizes: dict[Path, int] = {}
    digests: set[bytes] = set()
    repeats = others = bytecode = 0
    links_out: list[Path] = []
    try:
        for file in _files_under(path, links_out):
            with file.open("rb") as stream:
                if not _is_binary(stream):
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
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror}). Allow reading, or name a smaller folder.",
            str(error.filename),
        ) from None
    return Binaries(sizes, repeats, others, bytecode, len(links_out))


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


def _is_binary(stream: BinaryIO) -> bool:
    head = stream.read(64)
    if head.startswith(b"\x7fELF") and len(head) >= 18:
        kind = int.from_bytes(head[16:18], "little" if head[5] == 1 else "big")
        return kind in _ELF_PROGRAM_OR_LIBRARY or _is_kernel_module(kind, stream)
    if head.startswith(b"MZ") and len(head) == 64:
        stream.seek(int.from_bytes(head[60:64], "little"))
        return stream.read(4) == b"PE\0\0"
    if head.startswith(b"\xca\xfe\xba\xbe"):
        return 0 < int.from_bytes(head[4:8], "big") < _FIRST_JAVA_VERSION
    if head.startswith(b"!<arch>\n"):  # a static library, unless it is a Debian package
        return not head.startswith(b"debian-binary", 8)
    return head[:4] in _MACH_O


def _is_kernel_module(elf_kind: int, stream: BinaryIO) -> bool:
    return elf_kind == 1 and stream.name.endswith(".ko")
