"""Runs the runner as a user would, through either of its front ends."""

import json
import os
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

from lzconform.adapters.system import shell

ROOT = Path(__file__).resolve().parents[2]
HANG_GUARD = 120 if os.name == "posix" else 900  # Wine is slow.
BOTH = pytest.mark.parametrize("front_end", ["lzconform", "pytest"])

VALID = "lzd/hello-world:decode"
INVALID = "lzd/hello-world-as-printed:decode"

# A correct program in the plain protocol. A test's own lines come between reading the arguments and answering.
PRELUDE = """
import os, signal, subprocess, sys, time
def answer(data=None):
    from lzspec import DecodeError, EncodeError
    from lzspec.formats import codec, parse_parameters
    direction, name, *words = sys.argv[1:]
    data = sys.stdin.buffer.read() if data is None else data
    try:
        return getattr(codec(name), direction)(data, **parse_parameters(name, words))
    except (DecodeError, EncodeError):
        sys.exit(1)
write = sys.stdout.buffer.write
"""


@dataclass
class Finished:
    status: int
    text: str
    report: dict | None

    @property
    def outcomes(self):
        return {f"{each['id']}:{each['direction']}": each["outcome"] for each in self.report["results"]}

    @property
    def failure(self):
        (failure,) = [each["failure"] for each in self.report["results"] if "failure" in each]
        return failure


def program(folder, source, name="codec.py"):
    """Write a Python program, and return its command."""
    path = folder / name
    path.write_text(PRELUDE + textwrap.dedent(source), encoding="utf-8")
    return shell.join([sys.executable, str(path)])


def only(*tests):
    return [f"--only={test}" for test in tests]


def command_line(front_end, *arguments):
    arguments = "--depth=quick", *arguments  # A later --depth wins.
    if front_end == "lzconform":
        return [sys.executable, "-m", "lzconform", "run", *map(str, arguments)]
    renamed = [
        str(each).replace("--timeout", "--impl-timeout").replace("--json", "--report-json") for each in arguments
    ]
    return [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", str(ROOT / "conformance"), *renamed]


def without_times(report):
    return report | {"results": [each | {"seconds": 0} for each in report["results"]]}


def execute(words, folder, **environment):
    done = subprocess.run(words, cwd=folder, capture_output=True, timeout=HANG_GUARD, env=os.environ | environment)
    return done.returncode, (done.stdout + done.stderr).decode(errors="replace")


def run(folder, *arguments, front_end="lzconform", **environment):
    report = folder / "report.json"
    report.unlink(missing_ok=True)
    status, text = execute(command_line(front_end, *arguments, f"--json={report}"), folder, **environment)
    return Finished(status, text, json.loads(report.read_text()) if report.exists() else None)


def lzconform(folder, *arguments):
    return Finished(*execute([sys.executable, "-m", "lzconform", *map(str, arguments)], folder), None)


def assert_setup_error(finished, *causes):
    assert finished.status == 2, finished.text
    assert "Traceback" not in finished.text
    assert finished.report is None
    for cause in causes:
        assert cause in finished.text
