"""Programs that hang, flood or ignore their input."""

import subprocess
import sys

import pytest
from front_ends import BOTH, HANG_GUARD, VALID, command_line, only, program, run
from leftovers import CHILD_HOLDS_PIPE, assert_all_gone


@BOTH
def test_a_hang_leaves_no_process(tmp_path, front_end):
    done = run(tmp_path, f"--impl={CHILD_HOLDS_PIPE}", "--timeout=1", *only(VALID), front_end=front_end)
    assert (done.status, done.outcomes) == (1, {VALID: "timeout"})
    assert_all_gone(tmp_path, 2)


def test_a_child_in_a_session_of_its_own_is_found(tmp_path):
    source = """
        child = subprocess.Popen(["sleep", "300"], start_new_session=True)
        print(child.pid, file=open("pids", "a"))
        write(answer())
    """
    done = run(tmp_path, f"--impl={program(tmp_path, source)}", *only(VALID))
    assert done.outcomes == {VALID: "pass"}
    assert_all_gone(tmp_path, 1)


def test_a_hang_with_closed_pipes_times_out(tmp_path):
    done = run(tmp_path, "--impl=sh -c 'exec sleep 300 <&- >&- 2>&-'", "--timeout=0.3", *only(VALID))
    assert done.outcomes == {VALID: "timeout"}


def test_a_program_that_never_answers_is_given_up(tmp_path):
    done = run(tmp_path, "--format=lzp", "--decode=sh -c 'sleep 300'", "--timeout=0.2", "--jobs=1")
    assert done.status == 1
    assert done.report["counts"]["timeout"] == 4
    assert done.report["counts"]["not run"] > 20
    assert "pass" not in done.report["counts"]


@pytest.mark.parametrize(
    ("command", "outcome"),
    [("yes", "wrong output"), ("sh -c 'yes > \"$0\"' {output}", "wrong output"), ("sh -c 'yes >&2'", "timeout")],
)
def test_endless_output_is_cut_off_in_bounded_memory(tmp_path, command, outcome):
    line = command_line("lzconform", f"--impl={command}", "--timeout=2", *only(VALID))
    limited = ["sh", "-c", 'ulimit -v 1000000 2>/dev/null; exec "$@"', "sh", *line]
    done = subprocess.run(limited, cwd=tmp_path, capture_output=True, text=True, timeout=HANG_GUARD)
    assert (done.returncode, done.stderr) == (1, "")
    assert f"{VALID}: {outcome}" in done.stdout


def test_jobs_run_at_the_same_time(tmp_path):
    """Each of two calls waits for the other to start."""
    source = """
        open(sys.argv[1], "w").close()
        while not (os.path.exists("encode") and os.path.exists("decode")):
            time.sleep(0.01)
        write(answer())
    """
    done = run(tmp_path, f"--impl={program(tmp_path, source)}", "--jobs=2", *only("lzd/hello-world"))
    assert done.report["counts"] == {"pass": 2}


def test_the_plain_path_imports_nothing_heavy(tmp_path):
    line = [sys.executable, "-X", "importtime", *command_line("lzconform", "--impl=false", *only(VALID))[1:]]
    imported = {
        row.split("|")[-1].strip() for row in subprocess.run(line, capture_output=True, text=True).stderr.splitlines()
    }
    assert "lzconform.run.engine" in imported
    assert not imported & {"hypothesis", "jinja2", "jsonschema", "psutil", "pytest", "rich"}
