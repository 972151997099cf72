"""Every faulty implementation in conformance/faulty has to fail, at the default level."""

import json
import subprocess

import pytest
from click.testing import CliRunner
from front_ends import ROOT

from lzconform.cli import lzconform
from lzspec import FORMATS

HANGS = {"lzpw/endless-code"}
WITNESSES = json.loads((ROOT / "conformance/faulty/witnesses.json").read_bytes())


def run(faulty, fault, *options):
    """The exit status of `lzconform run`, and the ways in which the program failed."""
    arguments = ["run", f"--impl={faulty} {fault}", "-x", "--depth=quick", "--json=-", *options]
    done = CliRunner().invoke(lzconform, arguments, standalone_mode=False, catch_exceptions=False)
    return done.return_value, set(json.loads(done.stdout)["counts"]) - {"pass", "unsupported", "not run"}


def test_with_no_fault_it_passes(faulty):
    assert run(faulty, "none") == (0, set())


@pytest.mark.parametrize("name", FORMATS)
def test_every_fault_is_caught(faulty, name):
    listed = subprocess.run([faulty, "list"], capture_output=True, text=True, check=True).stdout.splitlines()
    faults = [line.split()[0] for line in listed if line.startswith(f"{name}/")]
    assert len(faults) >= 10
    for fault in faults:
        options = f"--format={name}", *["--timeout=1"] * (fault in HANGS)
        # A test that is known to catch it saves starting the program hundreds of times.
        status, failures = run(faulty, fault, *options, f"--only={WITNESSES.get(fault, '*')}")
        if status == 0:
            status, failures = run(faulty, fault, *options)
        assert status == 1, fault
        assert ("timeout" in failures) == (fault in HANGS), fault  # A busy machine is not what caught it.
