"""Each command once, with nothing but Python: for every system, and for the lowest versions of what we need."""

import json
import os
import re
import subprocess
import sys
from contextlib import closing
from xml.etree import ElementTree

import pytest
from front_ends import HANG_GUARD, INVALID, VALID, assert_setup_error, execute, lzconform, only, program, run
from leftovers import assert_all_gone

from lzconform.adapters import Implementation, name_implementation
from lzconform.adapters.base import Request, Status
from lzconform.adapters.process import Nursery, Stop
from lzconform.adapters.profile import Profile
from lzconform.adapters.system import shell
from lzconform.cli import COMMANDS
from lzconform.run.suite import load_suite

SERVER = "persistent:" + shell.join([sys.executable, "-m", "lzconform.adapters.reference_server"])
AWKWARD_BYTES = b"a\r\nb\n\x1a\x00\xff" * 5


def call(command, data=b"", timeout=HANG_GUARD, **options):
    implementation = Implementation(name_implementation(command, None, None, []))
    try:
        return implementation.call(Request("lzp", "decode", {}, data, timeout, **options))
    finally:
        implementation.close()


def lzspec(folder, *arguments, data=b"", stdout=subprocess.PIPE):
    words = [sys.executable, "-m", "lzspec", *arguments]
    return subprocess.run(words, cwd=folder, input=data, stdout=stdout, stderr=subprocess.PIPE, timeout=HANG_GUARD)


def test_help_loads_every_command(tmp_path):
    done = lzconform(tmp_path, "--help")
    assert done.status == 0, done.text
    assert all(f"\n  {name} " in done.text for name in COMMANDS)


def test_the_reference_on_two_cores_with_every_report(tmp_path):
    reports = "--junit=r.xml", "--html=r.html", "--markdown=r.md"
    done = run(tmp_path, "--format=lzp", "--jobs=2", *reports)
    assert done.status == 0, done.text
    assert len(list(ElementTree.parse(tmp_path / "r.xml").iter("testcase"))) == done.report["counts"]["pass"] > 50
    assert all("Conforms" in (tmp_path / name).read_text(encoding="utf-8") for name in ("r.html", "r.md"))


def test_pytest_with_a_persistent_program(tmp_path):
    options = "-p", "lzconform.pytest_plugin", f"--impl={SERVER}", "--only=lzp/pieces-end-*", "--depth=quick"
    status, text = execute([sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *options], tmp_path)
    assert status == 0, text
    assert re.search(r" \d+ passed, 0 failed", text)


def test_fuzz_finds_and_saves_a_fault(tmp_path):
    (tmp_path / "codec.py").write_text(
        "from lzspec import lzp\ndef decode(name, data, **given): return lzp.decode(data, **given)[:3]"
    )
    done = lzconform(tmp_path, "fuzz", "--impl=python:codec.py", "--format=lzp", "--seed=1", "--save=found")
    assert done.status == 1, done.text
    assert run(tmp_path, "--impl=python:codec.py", "--vectors=found").report["counts"]["wrong output"] == 1


def test_bench_reaches_a_program_a_server_and_a_module(tmp_path):
    impls = [f"--impl={each}" for each in (program(tmp_path, "write(answer())"), SERVER, "reference")]
    done = lzconform(tmp_path, "bench", *impls, "--format=lzp", "--noise=3000", "--repeats=1", "--json=b.json")
    assert done.status == 0, done.text
    methods = re.findall(r'"method": "(\w+)"', (tmp_path / "b.json").read_text())
    assert methods == ["process"] * 2 + ["request"] * 2 + ["library"] * 2


def test_pieces_never_merge(tmp_path):
    """The program reads late and slowly, so a runner that did not wait would get ahead of it."""
    source = "print([time.sleep(0.01) or len(each) for each in iter(lambda: os.read(0, 4096), b'')])"
    reply = call(program(tmp_path, source), bytes(152 + 1100), pieces=True)
    assert json.loads(reply.output) == [1, 1, 2, 3, 5, 7] * 8 + [509, 509, 82]


@pytest.mark.skipif(os.name != "posix", reason="Windows waits for a piece in another way")
def test_pieces_never_merge_where_the_write_end_counts_nothing(tmp_path, monkeypatch):
    """As in xnu's pipe_ioctl, which gives the count of the buffer of the end that is asked."""
    import fcntl

    def ioctl(descriptor, request, argument, real=fcntl.ioctl):
        is_write_end = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_WRONLY
        return argument if is_write_end else real(descriptor, request, argument)

    monkeypatch.setattr(fcntl, "ioctl", ioctl)
    test_pieces_never_merge(tmp_path)


@pytest.mark.parametrize("pieces", [False, True])
@pytest.mark.parametrize("first", ["pass", "os.close(0)", "os.read(0, 1)"])
def test_input_that_is_not_read_does_not_deadlock(tmp_path, pieces, first):
    reply = call(program(tmp_path, f"{first}; write(bytes(1_000_000))"), bytes(1_000_000), pieces=pieces)
    assert (reply.status, reply.output) == (Status.OK, bytes(1_000_000))


@pytest.mark.parametrize("pieces", [False, True])
def test_a_program_that_never_reads_times_out(tmp_path, pieces):
    assert call(program(tmp_path, "time.sleep(300)"), bytes(1_000_000), 0.3, pieces=pieces).status is Status.TIMEOUT


def test_writing_before_reading_does_not_deadlock(tmp_path):
    command = program(tmp_path, "write(bytes(300_000)); write(sys.stdin.buffer.read())")
    assert call(command, b"x" * 300_000).output == bytes(300_000) + b"x" * 300_000


def test_a_program_that_has_exited_is_read_even_when_the_time_is_up():
    with closing(Nursery(Profile(""))) as nursery:
        child = nursery.start([sys.executable, "-c", "print('last words', end='')"])
        child.popen.wait(HANG_GUARD)
        assert (child.exchange(b"", 0, lambda: None), child.output) == (Stop.EXITED, b"last words")
        child.end()


def test_endless_output_is_cut_off(tmp_path):
    assert call(program(tmp_path, "while True: write(bytes(9999))"), max_output=10**6).status is Status.FLOOD


def test_a_timeout_ends_the_whole_tree(tmp_path):
    source = """
        with open("pids", "a") as pids:
            print(os.getpid(), file=pids)
        if sys.argv.count("deeper") < 2:
            subprocess.Popen([sys.executable, *sys.argv, "deeper"])
        time.sleep(300)
    """
    for timeout in 1, 5, 25:  # A busy machine may not have started all three.
        (tmp_path / "pids").write_text("")
        done = run(tmp_path, f"--impl={program(tmp_path, source)}", f"--timeout={timeout}", *only(VALID))
        assert done.outcomes == {VALID: "timeout"}
        if len((tmp_path / "pids").read_text().split()) >= 3:
            break
    assert_all_gone(tmp_path, 3)


@pytest.mark.parametrize("hang", ["while True: pass", "time.sleep(300)"])
def test_a_module_that_hangs_times_out(tmp_path, hang):
    (tmp_path / "codec.py").write_text(f"import time\ndef decode(name, data):\n    {hang}")
    assert call(f"python:{tmp_path / 'codec.py'}", timeout=0.1).status is Status.TIMEOUT


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ("os.abort()", Status.CRASH),
        ("import faulthandler; faulthandler._read_null()", Status.CRASH),
        ("os._exit(-1)", Status.REJECTED),
        ("os._exit(3)", Status.CRASH if os.name == "nt" else Status.REJECTED),
    ],
)
def test_how_a_program_ends(tmp_path, ending, status):
    assert call(program(tmp_path, ending)).status is status


def test_a_missing_program(tmp_path):
    assert_setup_error(run(tmp_path, "--impl=./absent"), "cannot run ./absent: there is no such file")


@pytest.mark.parametrize("files", ["", "{input} {output}"])
def test_the_lines_of_a_failure_work_in_the_shell(tmp_path, files):
    folder = tmp_path / "it's a (test) & é"
    folder.mkdir()
    source = """
        files = sys.argv[1:] or [0, 1]
        print(os.environ["WORDS"], open(files[0], "rb").read().hex(), file=open(files[1], "w"), flush=True)
    """
    command = json.dumps(f"{program(folder, source)} {files}")
    (folder / "a.toml").write_text(f'env.WORDS = "a & b"\nformats.lzp.decode = {command}')
    failure = run(tmp_path, f"--impl={folder / 'a.toml'}", *only("lzp/spec-six-a:decode")).failure

    def typed(line):
        line = line.replace("lzconform run", shell.join([sys.executable, "-m", "lzconform", "run"]))
        return subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, timeout=HANG_GUARD).stdout

    assert b"lzp/spec-six-a:decode: wrong output" in typed(failure["reproduce"])
    assert re.fullmatch(rb"a & b [0-9a-f]{%d}\s+" % (2 * failure["input_size"]), typed(failure["shell"]))


@pytest.mark.parametrize("encoding", ["cp437", "ascii"])
def test_output_in_a_legacy_encoding(tmp_path, encoding):
    command = program(tmp_path, "sys.stderr.buffer.write('\\u65e5'.encode()); sys.exit(101)")
    done = run(tmp_path, f"--impl={command}", *only(INVALID), PYTHONIOENCODING=encoding)
    assert done.status == 1
    assert "\\u65e5" in done.text


def test_every_test_can_be_a_file_on_any_system():
    names = [vector.id for vector in load_suite().vectors]
    assert len({name.casefold() for name in names}) == len(names)
    assert [name for name in names if not re.fullmatch(r"\w+/(?!(con|prn|aux|nul|com\d|lpt\d)\b)[\w.+-]+", name)] == []


def test_a_sweep_is_exported_by_a_pattern(tmp_path):
    (tmp_path / "lzp").mkdir()
    sweep = next(each for each in load_suite(formats=["lzp"]).vectors if each.depth == "full" and each.size < 1000)
    (tmp_path / f"{sweep.id}.txt").touch()  # The pattern must not turn into this.
    assert lzconform(tmp_path, "export", "out", "--only", f"{sweep.id}*").status == 0
    assert run(tmp_path, "--vectors=out", "--jobs=1").status == 0


def test_lzspec_keeps_every_byte_in_pipes_and_files(tmp_path):
    stream = lzspec(tmp_path, "encode", "lzp", data=AWKWARD_BYTES).stdout
    (tmp_path / "é").write_bytes(stream)
    assert lzspec(tmp_path, "decode", "lzp", "-i", "é", "-o", "out").returncode == 0
    assert (tmp_path / "out").read_bytes() == AWKWARD_BYTES
    assert lzspec(tmp_path, "encode", "lzp", "-i", "out", "-o", "out", "--force").returncode == 0
    assert (tmp_path / "out").read_bytes() == stream
    assert sorted(os.listdir(tmp_path)) == ["out", "é"]


def test_lzspec_loses_no_file(tmp_path):
    (tmp_path / "data").write_bytes(AWKWARD_BYTES)
    assert b"exists already" in lzspec(tmp_path, "encode", "lzp", "-o", "data").stderr
    with (tmp_path / "data").open("ab") as file:
        assert b"are the same file" in lzspec(tmp_path, "encode", "lzp", "-i", "data", stdout=file).stderr
    assert (tmp_path / "data").read_bytes() == AWKWARD_BYTES


def test_lzspec_writes_to_nowhere(tmp_path):
    assert lzspec(tmp_path, "encode", "lzp", data=AWKWARD_BYTES, stdout=subprocess.DEVNULL).returncode == 0
    assert lzspec(tmp_path, "encode", "lzp", "-o", os.devnull, data=AWKWARD_BYTES).returncode == 0
    assert not os.listdir(tmp_path)


def test_lzspec_ends_quietly_on_a_closed_pipe(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        assert lzspec(tmp_path, "encode", "lzp", data=AWKWARD_BYTES, stdout=pipe).stderr == b""
