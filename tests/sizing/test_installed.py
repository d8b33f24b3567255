"""`predict size`, on made-up files with real signatures."""

import contextlib
import shutil
import struct
import subprocess
import sys

import pytest
from pytest import approx

import predict

ELF = b"\x7fELF\x02\x01" + bytes(10) + b"\x03\x00"
PE = b"MZ" + bytes(58) + (64).to_bytes(4, "little") + b"PE\0\0"


def test_binaries_count_once_whatever_their_names(cli, tmp_path):
    (tmp_path / "lib").mkdir()
    for name, start in {
        "lib/libz.so.1": ELF,
        "copy": ELF,
        "tool.dat": PE,
        "mac": bytes.fromhex("cffaedfe"),
        "notes.exe": b"MZ is how this text starts",
        "Main.class": bytes.fromhex("cafebabe00000041"),
        "core": ELF[:16] + b"\x04\x00",
    }.items():
        (tmp_path / name).write_bytes(start.ljust(2048, b" "))
    with contextlib.suppress(OSError):  # Windows may not allow links
        (tmp_path / "lib/libz.so").symlink_to("libz.so.1")
        (tmp_path / "lib/loop").symlink_to(tmp_path)
    found = cli("size", tmp_path, "--language", "C", "--json").json
    assert (found["files"], found["kb"]) == (3, 6)
    assert found["effective_ksloc"] == approx(6 * 0.076 * 0.01)
    assert "Bytecode" in found["warnings"][0]
    assert "cots_kb: 6.0" in cli("size", tmp_path).out


def test_a_missing_folder(cli, tmp_path):
    assert cli("size", tmp_path / "nothing").code == 2


def mach_o(kind):
    return bytes.fromhex("cffaedfe") + bytes(8) + kind.to_bytes(4, "little")


def universal(inner):
    head = bytes.fromhex("cafebabe00000001") + bytes(8) + (64).to_bytes(4, "big")
    return head.ljust(64, b"\0") + inner


def windows(code_bytes):
    section = b".text".ljust(16, b"\0") + struct.pack("<I16xI", code_bytes, 0x60000020)
    return PE + struct.pack("<2xH16x", 1) + section


@pytest.mark.parametrize(
    ("start", "counts"),
    [
        (mach_o(2), True),
        (mach_o(6), True),
        (mach_o(1), False),
        (mach_o(10), False),
        (universal(mach_o(2)), True),
        (universal(mach_o(10)), False),
        (windows(512), True),
        (windows(0), False),
    ],
)
def test_debug_files_and_objects_are_no_code(tmp_path, start, counts):
    (tmp_path / "file").write_bytes(start.ljust(1024, b"\0"))
    assert predict.installed_size(tmp_path).kb == counts


@pytest.mark.skipif(
    sys.platform != "linux" or not (shutil.which("cc") and shutil.which("objcopy")),
    reason="needs a C compiler for ELF, and objcopy",
)
def test_what_objcopy_splits_off_is_no_code(tmp_path):
    (tmp_path / "a.c").write_text("int main(void) { return 0; }")
    for command in ("cc -g a.c -o a", "objcopy --only-keep-debug a a.debug"):
        subprocess.run(command.split(), cwd=tmp_path, check=True)
    found = predict.installed_size(tmp_path)
    assert found.kb == (tmp_path / "a").stat().st_size / 1024
    assert "debug information" in found.warnings[0]
    subprocess.run(["objcopy", "--strip-debug", "a"], cwd=tmp_path, check=True)
    assert not predict.installed_size(tmp_path).warnings
