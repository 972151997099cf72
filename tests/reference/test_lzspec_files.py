"""The `lzspec` command loses no file, and shows none to more people than its input."""

import os
import shlex
import stat
import struct
import subprocess
import sys

import pytest
from lzspec_process import COMMAND, HANG_GUARD, complaint, linux_only, posix_only

from lzspec import lzp
from lzspec.atomic import open_atomically, write_atomically

pytestmark = posix_only
root_only = pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can give a file to anyone")
FILES = {"a": b"\x00A", "log": b"earlier\n", "model": b"1 2", "dict": b"name d\nbytes\n"}


@pytest.fixture
def shell(tmp_path):
    for name, content in FILES.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "soft").symlink_to("a")
    (tmp_path / "hard").hardlink_to(tmp_path / "a")
    (tmp_path / "astray").symlink_to("missing/../a")
    (tmp_path / "screen").symlink_to("/dev/stdout")

    def run(line):
        script = f'umask 022; lzspec() {{ {shlex.join(COMMAND)} "$@"; }}; {line}'
        return subprocess.run(["sh", "-c", script], cwd=tmp_path, input=b"", capture_output=True, timeout=HANG_GUARD)

    return run


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize(
    "output",
    [
        "/dev/stdout >>log",
        "/dev/stdout -f >>log",
        "/dev/stderr -f 2>>log",
        "/dev/fd/5 5>>log",
        "screen -f >>log",
        pytest.param("/proc/self/fd/1 -f >>log", marks=linux_only),
    ],
)
def test_a_descriptor_is_added_to(shell, tmp_path, output):
    assert shell(f"lzspec decode lzp --hex '00 41' -o {output}").returncode == 0
    assert (tmp_path / "log").read_bytes() == b"earlier\nA"


def test_a_descriptor_keeps_its_place(shell, tmp_path):
    shell("{ printf 1; lzspec decode lzp -i a -o /dev/stdout; printf 2; } >log")
    assert (tmp_path / "log").read_bytes() == b"1A2"


@linux_only
def test_the_open_file_of_another_process_is_added_to(shell, tmp_path):
    with (tmp_path / "log").open("ab") as log:
        shell(f"lzspec decode lzp -i a -f -o /proc/{os.readlink('/proc/self')}/fd/{log.fileno()}")
    assert (tmp_path / "log").read_bytes() == b"earlier\nA"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("explain lzp -i a -o a -f", "same file"),
        ("explain lzp -i a -o ./a", "same file"),
        ("explain lzp -i soft -o a -f", "same file"),
        ("explain lzp -i a -o hard -f", "same file"),
        ("explain lzp -o a -f <a", "standard input are the same file"),
        ("explain lzp -i /dev/stdin -o a -f <a", "same file"),
        ("explain lzp -i a -o missing/../a -f", "folder does not exist"),
        ("explain lzp -i a -o astray -f", "folder does not exist"),
        ("encode lzp -i a -f >>a", "standard output and"),
        ("encode lzp -f -o /dev/fd/3 <a 3>>a", "same file"),
        ("encode lzp bits=1 model=model -i a -o model -f", "the model 'model'"),
        ("encode lzp bits=1 model=model -i model -o model -f", "the model 'model'"),
        ("decode lzd dictionary=dict --hex 00 -o dict -f", "the dictionary 'dict'"),
        ("train lzp log a -o soft -f", "the input 'a'"),
        ("train lzp - -o a -f <a", "standard input"),
        ("train lzp bits=1 model=model a -o model -f", "the model 'model'"),
        ("train lzp - -", "only once"),
        ("encode lzp bits=1 model=/dev/stdin", "only once"),
        ("encode lzp -i a -o /dev/fd/9 9>&-", "not open for writing"),
        ("encode lzp -i a -f -o /dev/stdin <log", "not open for writing"),
        ("encode lzp -i a -o a", "--force"),
    ],
)
def test_no_output_is_an_input(shell, tmp_path, line, cause):
    assert cause in complaint(shell(f"lzspec {line}"), 2)
    assert {name: (tmp_path / name).read_bytes() for name in FILES} == FILES


@pytest.mark.parametrize("files", ["-i a -o a", "-i soft -o soft", "-o a <a"])
def test_decoding_in_place(shell, tmp_path, files):
    assert shell(f"lzspec decode lzp -f {files}").returncode == 0
    assert ((tmp_path / "a").read_bytes(), (tmp_path / "soft").is_symlink()) == (b"A", True)


def test_what_only_looks_like_a_clash(shell, tmp_path):
    assert shell("lzspec explain lzp -i /dev/null -o /dev/null").returncode == 0
    assert shell("lzspec train lzp bits=2 a a").stdout == lzp.train([FILES["a"]] * 2, bits=2)
    assert shell("lzspec decode lzp --hex 0042 -f -o log <log && cat log").stdout == b"B"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("chmod 600 a; lzspec encode lzp -i a -o out", 0o600),
        ("chmod 400 a; lzspec decode lzp -o out <a", 0o600),
        ("chmod 640 a; lzspec explain lzp -i soft -o out", 0o640),
        ("chmod 640 a; umask 077; lzspec encode lzp -i a -o out", 0o600),
        ("chmod 600 a; umask 0; lzspec train lzp log a -o out", 0o600),
        ("chmod 600 model; lzspec decode lzp bits=1 model=model -i a -o out", 0o600),
        ("chmod 600 a; touch out; lzspec encode lzp -i a -f -o out", 0o600),
        ("touch out; chmod 4750 out; lzspec encode lzp -i a -f -o out", 0o750),
        ("chmod 755 a; lzspec encode lzp -i a -o out", 0o644),
        ("chmod 600 a; cat a | lzspec encode lzp -o out", 0o644),
    ],
)
def test_an_output_is_no_more_readable_than_its_inputs(shell, tmp_path, line, expected):
    assert shell(f"chmod 644 a log model; {line}").returncode == 0
    assert mode(tmp_path / "out") == expected


def test_a_name_that_the_system_does_not_resolve_replaces_nothing(tmp_path):
    (tmp_path / "kept").write_bytes(b"old")
    with pytest.raises(FileNotFoundError):
        write_atomically(tmp_path / "missing/../kept", b"new", True)
    assert (tmp_path / "kept").read_bytes() == b"old"


def test_the_temporary_file_is_private_from_the_start(tmp_path, monkeypatch):
    (tmp_path / "in").touch(0o600)
    seen, fchmod = [], os.fchmod
    monkeypatch.setattr(os, "fchmod", lambda file, to: (seen.append(os.stat(file).st_mode & 0o77), fchmod(file, to)))
    with open_atomically(tmp_path / "out", False, [tmp_path / "in"]) as file:
        assert (seen, os.stat(file.fileno()).st_mode & 0o77) == ([0], 0)


@root_only
@pytest.mark.parametrize(("source_mode", "source_owner", "owner"), [(0o644, 0, 101), (0o600, 101, 101), (0o600, 0, 0)])
def test_a_replaced_file_keeps_an_owner_who_may_read_the_input(tmp_path, source_mode, source_owner, owner):
    for name, bits, user in ("in", source_mode, source_owner), ("out", 0o600, 101):
        (tmp_path / name).touch()
        (tmp_path / name).chmod(bits)
        os.chown(tmp_path / name, user, -1)
    write_atomically(tmp_path / "out", b"", True, [tmp_path / "in"])
    assert ((tmp_path / "out").stat().st_uid, mode(tmp_path / "out")) == (owner, 0o600)


@root_only
def test_the_bits_of_a_group_go_to_that_group_alone(tmp_path):
    def made(name, group):
        (tmp_path / name).touch()
        os.chown(tmp_path / name, -1, group)
        (tmp_path / name).chmod(0o640)
        return tmp_path / name

    def written(path, *sources):
        write_atomically(path, b"", True, sources)
        return path.stat().st_gid, mode(path)

    umask = os.umask(0o022)
    try:
        assert written(tmp_path / "new", made("a", 101)) == (101, 0o640)
        assert written(tmp_path / "both", made("a", 101), made("b", 102)) == (101, 0o600)
        assert written(made("old", 102), made("a", 101)) == (102, 0o600)
        assert written(made("old", 102)) == (102, 0o640)
    finally:
        os.umask(umask)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's access lists")
def test_the_mask_of_an_access_list_is_not_the_group(tmp_path):
    (tmp_path / "in").touch()
    owner, a_user, group, mask, others = (1, 6, -1), (2, 4, os.getuid()), (4, 0, -1), (16, 4, -1), (32, 0, -1)
    entries = b"".join(struct.pack("<HHi", *entry) for entry in (owner, a_user, group, mask, others))
    try:
        os.setxattr(tmp_path / "in", "system.posix_acl_access", b"\2\0\0\0" + entries)
    except OSError:
        pytest.skip("this file system has no access lists")
    write_atomically(tmp_path / "out", b"", False, [tmp_path / "in"])
    assert (mode(tmp_path / "in"), mode(tmp_path / "out")) == (0o640, 0o600)
