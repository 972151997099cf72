"""Every faulty implementation in conformance/faulty has to fail, at the default level."""

import json
import subprocess
from contextlib import closing

import pytest
from click.testing import CliRunner
from front_ends import ROOT

from lzconform.adapters import Implementation, name_implementation
from lzconform.cli import lzconform
from lzconform.run.authority import Authority
from lzconform.run.settings import checks_of
from lzconform.run.suite import load_suite
from lzconform.run.verdicts import FAULTS, judge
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


def faults_of(faulty, name):
    listed = subprocess.run([faulty, "list"], capture_output=True, text=True, check=True).stdout.splitlines()
    faults = [line.split()[0] for line in listed if line.startswith(f"{name}/")]
    assert len(faults) >= 10
    return faults


@pytest.mark.parametrize("name", FORMATS)
def test_every_fault_is_caught(faulty, name):
    checks = checks_of(load_suite(formats=[name], depth="quick").vectors)
    for fault in faults_of(faulty, name):
        # A test that is known to catch it saves starting the program hundreds of times.
        in_order = sorted(checks, key=lambda check: check.id != WITNESSES.get(fault))
        with closing(Implementation(name_implementation(f"{faulty} {fault}", None, None, []))) as program:
            timeout = 1 if fault in HANGS else 60
            verdicts = (judge(each.built(), program, "strict", timeout, Authority(confirms=False)) for each in in_order)
            outcome = next((verdict.outcome for verdict in verdicts if verdict.outcome in FAULTS), None)
        assert outcome, fault
        assert (outcome == "timeout") == (fault in HANGS), fault  # A busy machine is not what caught it.


@pytest.mark.long
@pytest.mark.parametrize("name", FORMATS)
def test_every_fault_gets_a_report(faulty, name):
    for fault in faults_of(faulty, name):
        options = f"--format={name}", *["--timeout=1"] * (fault in HANGS)
        status, failures = run(faulty, fault, *options, f"--only={WITNESSES.get(fault, '*')}")
        if status == 0:
            status, failures = run(faulty, fault, *options)
        assert status == 1, fault
        assert ("timeout" in failures) == (fault in HANGS), fault
