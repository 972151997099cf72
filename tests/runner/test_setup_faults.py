"""What is wrong with the set-up is not laid to a rule."""

import json
import shutil
import subprocess
import sys

import pytest
from front_ends import BOTH, INVALID, ROOT, VALID, assert_setup_error, lzconform, only, program, run

SOME = only("lzp/observed-*")


def the_finding(done):
    (finding,) = done.report["findings"]
    assert (done.status, finding["requirement"]) == (1, ""), done.text
    assert "  rule " not in done.text
    return f"{finding['title']}: {finding['text']} {finding['mistakes']}"


def test_a_slow_program_is_told_of_the_timeout(tmp_path, lzc):
    done = run(tmp_path, "--format=lzp", f"--decode=sh -c 'sleep 3; {lzc} decode lzp'", "--timeout=0.2")
    assert "raise --timeout, or use the persistent protocol" in the_finding(done)
    assert done.report["conclusion"].startswith("Not shown to conform")


def test_a_hang_on_one_kind_of_stream(tmp_path, lzc):
    decode = f"--decode=sh -c '{lzc} decode lz77 || sleep 300'"
    tests = only("lz77/offset-zero-first*", "lz77/observed-*")
    advice = the_finding(run(tmp_path, "--format=lz77", decode, "--timeout=2", *tests))
    assert "a hang on one kind of input. Each of these is of class invalid, and made to test LZ77-offset-zero" in advice


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        ("sh -c 'LZC decode lzp > $0.lzp' {output}", "no output file"),
        ("sh -c 'LZC decode lzp; exit 3'", "the exit status is not 0"),
        ("sh -c 'LZC decode lzp; echo'", "more follows"),
        ("sh -c 'LZC decode lzp | od -An -v -tx1'", "in hex"),
        ("LZC encode lzp", "swapped"),
        ("sh -c 'echo ==7== 9 bytes in 1 blocks are definitely lost >&2; exit 1'", "memory leak"),
        ("sh -c 'kill -KILL $$'", "killed from outside"),
        ("sh -c 'kill -SEGV $$'", "crashes on everything"),
    ],
)
def test_a_command_that_is_wrong_for_every_test(tmp_path, lzc, command, advice):
    assert advice in the_finding(run(tmp_path, "--format=lzp", f"--decode={command.replace('LZC', str(lzc))}"))


@pytest.mark.parametrize("command", ["LZC $1 $2", "test $# = 2 && LZC $1 $2"])
def test_a_program_that_takes_no_parameters(tmp_path, lzc, command):
    done = run(tmp_path, "--format=lzp", f"--impl=sh -c '{command.replace('LZC', str(lzc))}' sh")
    assert "answer unsupported" in the_finding(done)


def test_a_way_of_rejecting_that_is_not_known(tmp_path, lzc):
    done = run(tmp_path, "--format=lz77", f"--decode=sh -c '{lzc} decode lz77 || exit 254'")
    assert "reject_exit_codes" in the_finding(done)


def test_talk_in_the_persistent_protocol(tmp_path):
    assert "STATUS SIZE" in the_finding(run(tmp_path, "--impl=persistent:sh -c 'echo ready; cat'", *SOME))


@BOTH
@pytest.mark.parametrize("first_line", ["#!/usr/bin/env sh", "#!/bin/sh", "#!/bin/sh -e"])
def test_a_script_with_cr_lf(tmp_path, front_end, first_line):
    (tmp_path / "codec").write_bytes(f"{first_line}\r\ncat\r\n".encode())
    (tmp_path / "codec").chmod(0o755)
    assert_setup_error(run(tmp_path, "--impl=./codec", *SOME, front_end=front_end), "cannot run ./codec", "CR LF")


@pytest.mark.parametrize("way", ["", "persistent:"])
@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("sh -c absent-codec", "absent-codec"),
        (f"{sys.executable} absent.py", "absent.py"),
        (f"{sys.executable} -m absent", "No module named absent"),
        (f"{sys.executable} -c 'import absent'", "No module named 'absent'"),
        (f"{sys.executable} -c 'def ('", "SyntaxError"),
        ("sh -c 'echo Could not open input file: a.php; exit 1'", "a.php"),
        ("node absent.js", "Cannot find module"),
        ("java Absent", "main class Absent"),
        ("perl -MAbsent -e1", "Absent.pm"),
    ],
)
def test_a_program_that_never_starts(tmp_path, way, command, cause):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"needs {command.split()[0]}")
    assert_setup_error(run(tmp_path, f"--impl={way}{command}", *only(INVALID)), "cannot run", cause)


@pytest.mark.parametrize("command", [["run"], ["fuzz", "--cases=5"], ["bench", "--zeros=9"]])
def test_a_missing_library(tmp_path, lzc, command):
    (tmp_path / "a.c").write_text("int f(void); int main(void) { return f(); }")
    (tmp_path / "f.c").write_text("int f(void) { return 0; }")
    subprocess.run(
        "cc -shared -fPIC f.c -o libf.so && cc a.c -L. -lf && rm libf.so", shell=True, cwd=tmp_path, check=True
    )
    assert_setup_error(lzconform(tmp_path, *command, "--impl=./a.out", "--format=lzp"), "libf.so")


def test_a_program_that_never_starts_in_a_worker_of_xdist(tmp_path):
    done = run(tmp_path, "--impl=sh -c absent-codec", *only(INVALID), "-n1", front_end="pytest")
    assert_setup_error(done, "cannot run sh", "absent-codec")
    assert "crashed" not in done.text


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"id": "lzp/empty"}, "listed twice"),
        ({"id": "zip/a"}, "another format"),
        ({"parameters": {"size": 1}}, "no parameter 'size'"),
        ({"parameters": {"bits": "8"}}, "bits='8' is not allowed"),
        ({"parameters": {"model": "a.model"}}, "is not allowed"),
        ({"parameters": {"bits": 1}}, "the reference does not give the expected answer"),
    ],
)
def test_a_mistake_in_a_users_vectors(tmp_path, lzc, change, cause):
    manifest = json.loads((ROOT / "vectors/lzp/manifest.json").read_bytes())
    empty, example = (each for each in manifest["vectors"] if each["id"] in ("lzp/empty", "lzp/rfc-1978"))
    (tmp_path / "lzp").mkdir()
    (tmp_path / "lzp/manifest.json").write_text(json.dumps(manifest | {"vectors": [empty, example | change]}))
    for entry in empty, example:
        for kind in "plain", "encoded":
            shutil.copy(ROOT / "vectors/lzp" / entry[kind]["file"], tmp_path / "lzp")
    assert_setup_error(run(tmp_path, f"--impl={lzc}", "--vectors=."), cause)


def test_a_missing_import_on_one_path_is_a_crash(tmp_path):
    source = "data = sys.stdin.buffer.read(); __import__('absent') if len(data) > 15 else write(answer(data))"
    assert run(tmp_path, f"--impl={program(tmp_path, source)}", *only(VALID)).outcomes == {VALID: "crash"}


@BOTH
@pytest.mark.parametrize("way", ["program", "module"])
def test_unsupported_is_held_to_the_arguments_over_the_whole_run(tmp_path, front_end, way):
    """It declines the empty message too, so no probe with that shows it."""
    source = "data = sys.stdin.buffer.read(); write(answer(data)) if 0 < len(data) < 20 else sys.exit(77)"
    (tmp_path / "mine.py").write_text(
        "from lzspec import lzp\ndef decode(format, data):\n"
        "    if not 0 < len(data) < 20:\n        raise NotImplementedError\n    return lzp.decode(data)\n"
    )
    impl = program(tmp_path, source) if way == "program" else "python:mine.py"
    tests = "lzp/observed-banana:decode", "lzp/rfc-1978:decode"
    done = run(tmp_path, f"--impl={impl}", *only(*tests), front_end=front_end)
    assert done.outcomes == dict(zip(tests, ["pass", "wrongly rejected"], strict=True))
    assert (done.status, done.report["findings"][0]["title"]) == (1, "unsupported for some inputs only")
