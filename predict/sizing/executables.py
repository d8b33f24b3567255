"""Telling native programs and libraries from other files, debug files included."""

import struct
from typing import BinaryIO, NamedTuple

_MACH_O = {
    bytes.fromhex(mark): order
    for mark, order in (("feedface", ">"), ("feedfacf", ">"), ("cefaedfe", "<"), ("cffaedfe", "<"))
}
_MACH_O_WITHOUT_PRODUCT = (1, 4, 9, 10)  # an object, a core dump, a stub, a dSYM
_FIRST_JAVA_VERSION = 45  # a Java class starts like a universal Mach-O file, with this for a count
_ELF_OBJECT, _ELF_PROGRAM_OR_LIBRARY = 1, (2, 3)
_ELF_NO_BITS, _ELF_EXECUTABLE = 8, 0x4
_PE_CODE = 0x20


class _ElfSection(NamedTuple):
    name: int
    kind: int
    flags: int
    address: int
    offset: int
    size: int


def holds_code(stream: BinaryIO, start: int = 0) -> bool:
    """Whether a file is a program or a library. A debug file has its headers, but no code."""
    head = _read(stream, start, 64)
    if head.startswith(b"\x7fELF") and len(head) >= 18:
        kind = int.from_bytes(head[16:18], "little" if head[5] == 1 else "big")
        code = [each for each in _elf_sections(stream)[0] if each.flags & _ELF_EXECUTABLE]
        if code and all(each.kind == _ELF_NO_BITS for each in code):
            return False
        is_kernel_module = kind == _ELF_OBJECT and stream.name.endswith(".ko")
        return kind in _ELF_PROGRAM_OR_LIBRARY or is_kernel_module
    if head.startswith(b"MZ") and len(head) == 64:
        return _pe_holds_code(stream, int.from_bytes(head[60:64], "little"))
    if head.startswith(b"\xca\xfe\xba\xbe") and not start:
        if not 0 < int.from_bytes(head[4:8], "big") < _FIRST_JAVA_VERSION:
            return False
        first = int.from_bytes(head[16:20], "big")
        return _read(stream, first, 4) not in _MACH_O or holds_code(stream, first)
    if head.startswith(b"!<arch>\n"):  # a static library, unless it is a Debian package
        return not head.startswith(b"debian-binary", 8)
    if order := _MACH_O.get(head[:4]):
        return struct.unpack(f"{order}I", head[12:16].ljust(4))[0] not in _MACH_O_WITHOUT_PRODUCT
    return False


def debug_bytes(stream: BinaryIO) -> int:
    """The size of the debug sections of an ELF file; 0 for another."""
    sections, names = _elf_sections(stream)
    if names >= len(sections):
        return 0
    named = ((_read(stream, sections[names].offset + each.name, 8), each) for each in sections)
    return sum(each.size for name, each in named if name.startswith((b".debug_", b".zdebug_")))


def _elf_sections(stream: BinaryIO) -> tuple[list[_ElfSection], int]:
    """The sections that the file really holds, and the index of the one with their names."""
    head = _read(stream, 0, 64)
    if not head.startswith(b"\x7fELF") or len(head) < 64:
        return [], 0
    order, word = "<" if head[5] == 1 else ">", "Q" if head[4] == 2 else "I"
    table, length, number, names = struct.unpack_from(
        f"{order}{word}10x3H", head, 40 if word == "Q" else 32
    )
    layout = struct.Struct(f"{order}2I4{word}")
    entries = (_read(stream, table + at * length, layout.size) for at in range(number))
    return [
        _ElfSection(*layout.unpack(each)) for each in entries if len(each) == layout.size
    ], names


def _pe_holds_code(stream: BinaryIO, start: int) -> bool:
    header = _read(stream, start, 24).ljust(24, b"\0")
    number, optional = struct.unpack("<6xH12xH2x", header)
    table = _read(stream, start + 24 + optional, 40 * number)
    sections = struct.iter_unpack("<16xI16xI", table[: len(table) // 40 * 40])
    code = [size for size, flags in sections if flags & _PE_CODE]
    return header.startswith(b"PE\0\0") and (any(code) or not code)


def _read(stream: BinaryIO, start: int, size: int) -> bytes:
    stream.seek(min(start, stream.seek(0, 2)))
    return stream.read(size)
