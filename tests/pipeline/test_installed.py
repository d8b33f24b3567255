"""`predict size`, on made-up files with real signatures."""

import contextlib

from pytest import approx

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
