"""Deliberately broken programs, none of which may fool the runner."""

import shutil
import subprocess

import pytest
from front_ends import BOTH, INVALID, VALID, assert_setup_error, only, program, run

from lzconform.adapters.base import Status
from lzconform.adapters.exit_status import ExitRules


@BOTH
def test_a_correct_program_passes(tmp_path, front_end):
    impl = program(tmp_path, "write(answer())")
    done = run(tmp_path, f"--impl={impl}", *only("lzd/hello-world", INVALID), front_end=front_end)
    assert (done.status, done.report["counts"]) == (0, {"pass": 3})


@pytest.mark.parametrize(
    "source",
    [
        "os.kill(os.getpid(), signal.SIGSEGV)",
        "os.abort()",
        "[][0]",
        "sys.stderr.write('x' * 1_000_000 + '\\n'); [][0]",
        "sys.stderr.write('working...'); [][0]",
        "sys.stderr.write('x\\n' * 9000); {}['k' * 200_000]",
        "print('PHP Fatal error:  Uncaught ValueError'); sys.exit(255)",
        "print('==7==ERROR: LeakSanitizer: detected memory leaks'); sys.exit(23)",
        "sys.exit(101)",
        "sys.exit(139)",
    ],
)
def test_a_crash_on_an_invalid_stream_is_no_rejection(tmp_path, source):
    done = run(tmp_path, f"--impl={program(tmp_path, source)}", *only(INVALID))
    assert (done.status, done.outcomes) == (1, {INVALID: "crash"})


@pytest.mark.parametrize(
    ("tool", "name", "source"),
    [
        ("node", "a.js", "null.length"),
        ("node", "a.js", "throw 'text'"),
        ("java", "A.java", "class A { public static void main(String[] a) { System.out.print(a[99]); } }"),
    ],
)
def test_uncaught_exceptions_of_real_runtimes(tmp_path, tool, name, source):
    if not shutil.which(tool):
        pytest.skip(f"needs {tool}")
    (tmp_path / name).write_text(source)
    done = subprocess.run([tool, name], cwd=tmp_path, capture_output=True)
    assert done.returncode == 1
    assert ExitRules().classify(1, done.stderr)[0] is Status.CRASH


@pytest.mark.parametrize(
    ("code", "errors", "status"),
    [
        (2, b"panic: index out of range\n\ngoroutine 1 [running]:\n", Status.CRASH),
        (1, b"==12==ERROR: AddressSanitizer: heap-buffer-overflow", Status.CRASH),
        (1, b"a.rb:3:in `foo': undefined method (NoMethodError)\n", Status.CRASH),
        (1, b"==7== 9 bytes in 1 blocks are definitely lost in loss record 1 of 1\n", Status.CRASH),
        (1, b"error: bad offset at bit 12:3\n", Status.REJECTED),
        (255, b"", Status.REJECTED),
        (65, b"Traceback (most recent call last):\n", Status.REJECTED),
        (0, b"Traceback (most recent call last):\n", Status.OK),
        (127, b"sh: 1: codec: not found", Status.CRASH),
    ],
)
def test_exit_rules(code, errors, status):
    assert ExitRules().classify(code, errors)[0] is status


@BOTH
@pytest.mark.parametrize(
    ("command", "outcomes", "advice"),
    [
        ("false", {"wrongly rejected"}, "it rejects everything"),
        ("cat", {"wrong output", "wrongly accepted"}, "it copies its input"),
        ("true", {"wrong output", "wrongly accepted"}, "it writes nothing"),
    ],
)
def test_doing_no_work_fails_as_one_finding(tmp_path, front_end, command, outcomes, advice):
    done = run(tmp_path, "--format=lzpw", f"--decode={command}", *only("lzpw/[a-p]*"), front_end=front_end)
    assert done.status == 1
    assert set(done.report["counts"]) - {"pass", "unsupported"} == outcomes
    (finding,) = done.report["findings"]
    assert advice in finding["mistakes"][0]


@BOTH
def test_one_crash_does_not_end_the_run(tmp_path, front_end):
    impl = program(tmp_path, "os.abort() if sys.argv[1] == 'decode' else write(answer())")
    done = run(tmp_path, f"--impl={impl}", "--jobs=1", *only("lzd/hello-world"), front_end=front_end)
    assert (done.status, list(done.outcomes.values())) == (1, ["crash", "pass"])


@BOTH
def test_what_did_not_run_has_not_passed(tmp_path, front_end):
    done = run(tmp_path, "--impl=false", "-x", *only("lzd/hello-world"), front_end=front_end)
    assert (done.status, list(done.outcomes.values())) == (1, ["wrongly rejected", "not run"])


def test_standard_error_is_no_verdict(tmp_path):
    talk = "sys.stderr.write('\\x1b[2J<b>error' + 'x' * 1_000_000 + 'end'); "
    right = run(tmp_path, f"--impl={program(tmp_path, talk + 'write(answer())')}", *only(VALID, INVALID))
    assert right.status == 0
    wrong = run(tmp_path, f"--impl={program(tmp_path, talk)}", *only(INVALID))
    assert wrong.outcomes == {INVALID: "wrongly accepted"}
    assert "stderr    | \\x1b[2J<b>errorxxx" in wrong.text
    assert "\x1b" not in wrong.text
    assert wrong.failure["messages"].endswith("xend")
    assert len(wrong.failure["messages"]) < 10_000


def test_right_output_with_a_failing_status_is_a_rejection(tmp_path):
    done = run(tmp_path, f"--impl={program(tmp_path, 'write(answer()); sys.exit(1)')}", *only(VALID))
    assert done.outcomes == {VALID: "wrongly rejected"}


@BOTH
def test_all_unsupported_is_no_success(tmp_path, front_end):
    done = run(tmp_path, f"--impl={program(tmp_path, 'sys.exit(77)')}", *only(VALID), front_end=front_end)
    assert (done.status, done.outcomes) == (2, {VALID: "unsupported"})


def test_unsupported_cannot_hide_a_hard_input(tmp_path):
    source = "data = sys.stdin.buffer.read(); sys.exit(77) if len(data) > 9 else write(answer(data))"
    done = run(tmp_path, f"--impl={program(tmp_path, source)}", *only(VALID, INVALID))
    assert (done.status, done.outcomes) == (1, {VALID: "wrongly rejected", INVALID: "crash"})


@BOTH
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--impl=./absent"], "cannot run ./absent: there is no such file"),
        (["--only=lzp/absent"], "matches no test"),
        (["--level=lenient"], "lenient"),
    ],
)
def test_a_run_that_cannot_be_made(tmp_path, front_end, arguments, cause):
    assert_setup_error(run(tmp_path, *arguments, front_end=front_end), cause)


def test_a_pytest_selection_that_matches_nothing(tmp_path):
    assert run(tmp_path, "-k", "no_such_vector", front_end="pytest").status == 2


@pytest.mark.parametrize(
    ("content", "mode", "cause"),
    [
        ("#!/bin/sh\n", 0o644, "not an executable"),
        ("#!/absent/python\n", 0o755, "interpreter"),
        ("\0\0\0\0", 0o755, "format error"),
    ],
)
def test_an_unrunnable_command(tmp_path, content, mode, cause):
    (tmp_path / "codec").write_text(content)
    (tmp_path / "codec").chmod(mode)
    done = run(tmp_path, "--impl=./codec")
    assert_setup_error(done, cause)
    assert len(done.text.splitlines()) == 1


@pytest.mark.parametrize(("level", "outcome"), [("core", "pass"), ("strict", "pass"), ("canonical", "wrong output")])
def test_only_the_canonical_level_asks_for_the_very_bytes(tmp_path, level, outcome):
    test = "lzd/hello-world:encode"
    impl = program(tmp_path, "write(answer() + b'ignored')")
    assert run(tmp_path, f"--impl={impl}", f"--level={level}", *only(test)).outcomes == {test: outcome}


def test_an_encoder_may_not_write_class_either(tmp_path):
    impl = program(tmp_path, "write(answer() + b'\\0')")
    done = run(tmp_path, f"--impl={impl}", "--level=core", *only("huffman/observed-banana:encode"))
    assert (done.failure["requirement"], done.failure["bit"]) == ("HUFFMAN-trailing-bytes", 184)


def test_the_core_level_leaves_out_invalid_streams(tmp_path):
    outcomes = run(tmp_path, "--level=core", *only("lzd/hello-world*:decode")).outcomes
    assert VALID in outcomes
    assert INVALID not in outcomes


@pytest.mark.parametrize(
    ("source", "outcome"), [("sys.exit(1)", "pass"), ("write(answer())", "pass"), ("write(b'?')", "wrong output")]
)
def test_class_either_has_two_right_answers(tmp_path, source, outcome):
    from lzconform.vectors import load_vectors

    vector = next(each for each in load_vectors(formats=["lzp"]).vectors if each.stream_class == "either")
    assert list(run(tmp_path, f"--impl={program(tmp_path, source)}", *only(vector.id)).outcomes.values()) == [outcome]
