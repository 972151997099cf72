"""A user who interrupts the runner."""

import json
import os
import signal
import sys
from pathlib import Path

import psutil
import pytest
from front_ends import BOTH, HANG_GUARD, command_line, run
from leftovers import CHILD_HOLDS_PIPE, assert_all_gone, wait_until

LZCONFORM = [sys.executable, "-m", "lzconform"]
SWEEP = [sys.executable, Path(__file__).with_name("interrupt_everywhere.py")]
HANGS = "--impl=sh -c 'exec sleep 300' {input}"
ONE_VECTOR = ["--format=lzd", "--only=lzd/hello-world", "--timeout=0.01"]
# The runner first starts the program and kills it at once, to see that it can. That one must not be counted.
HANGING_ENCODER = ["--format=lzp", "--encode=sh -c 'cat >/dev/null; echo $$ >> pids; exec sleep 300'", "--timeout=300"]


@pytest.fixture
def start(tmp_path, background):
    """Starts a command whose temporary files go to the folder `scratch`."""
    (tmp_path / "scratch").mkdir()
    return lambda words: background(words, cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path / "scratch")})


def interrupt(runner, folder, processes, number=signal.SIGINT):
    """Send a signal once so many processes have started, see that no file is left, and return standard error."""
    pids = folder / "pids"
    wait_until(lambda: runner.poll() is not None or (pids.exists() and len(pids.read_text().split()) >= processes))
    runner.send_signal(number)
    output, errors = runner.communicate(timeout=HANG_GUARD)
    assert b"Traceback" not in output + errors
    assert sorted(path.name for path in folder.rglob("*")) == ["pids", "scratch"]
    return errors.decode().strip()


@BOTH
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_run(tmp_path, start, front_end, number):
    runner = start(command_line(front_end, f"--impl={CHILD_HOLDS_PIPE} {{input}}", "--timeout=300", "--jobs=2"))
    interrupt(runner, tmp_path, 4, number)
    assert_all_gone(tmp_path, 4)
    assert runner.returncode == (130 if front_end == "lzconform" else 2)


def test_pytest_after_a_failure(tmp_path):
    impl = "--impl=sh -c 'cat >/dev/null; [ $0 = decode ] || { kill -TERM $PPID; sleep 300; }'"
    done = run(tmp_path, impl, "--only=lzd/hello-world", "--jobs=1", front_end="pytest")
    assert (done.status, list(done.outcomes.values())) == (2, ["wrong output", "not run"])
    assert "Traceback" not in done.text


def test_bench(tmp_path, start):
    runner = start([*LZCONFORM, "bench", "--random=1000", *HANGING_ENCODER])
    assert (interrupt(runner, tmp_path, 1), runner.returncode) == ("lzconform: interrupted", 130)
    assert_all_gone(tmp_path, 1, seconds=5)  # It is the launcher's child, so it may die after the runner.


def test_fuzz(tmp_path, start):
    runner = start([*LZCONFORM, "fuzz", "--time=300", *HANGING_ENCODER])
    assert (interrupt(runner, tmp_path, 1), runner.returncode) == ("lzconform: interrupted", 130)
    assert not psutil.pid_exists(int((tmp_path / "pids").read_text()))


@pytest.mark.parametrize(
    ("signals", "words"),
    [
        pytest.param("once", ["run", HANGS, *ONE_VECTOR, "--jobs=2"], id="threads"),
        pytest.param("repeated", ["run", HANGS, *ONE_VECTOR, "--jobs=1"], id="one job"),
        pytest.param("repeated", ["run", "--impl=persistent:sleep 300", *ONE_VECTOR, "--jobs=1"], id="persistent"),
        pytest.param("once", ["bench", HANGS, "--format=lzd", "--random=10", "--timeout=0.1"], id="bench"),
        pytest.param("once", ["fuzz", "--impl=sh -c 'exit 77'", "--format=lzp", "--cases=1"], id="fuzz"),
    ],
)
def test_wherever_the_signal_lands(tmp_path, start, signals, words):
    printed, errors = start([*SWEEP, signals, *words]).communicate(timeout=HANG_GUARD)
    assert not errors
    runs = json.loads(printed)
    assert any(place.startswith("subprocess.py") for place in runs)
    assert runs == {place: [130, "lzconform: interrupted", []] for place in runs}
    wait_until(lambda: not any(each.info["cwd"] == str(tmp_path) for each in psutil.process_iter(["cwd"])))
