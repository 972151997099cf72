"""How the runner treats sweeps."""

import json
from dataclasses import replace
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from front_ends import BOTH, assert_setup_error, lzconform, only, run

from lzconform.adapters import Implementation, name_implementation
from lzconform.adapters.base import Reply, Status
from lzconform.cli.run import run_command
from lzconform.diagnosis.failure import describe_failure
from lzconform.run import authority
from lzconform.run.pace import forecast, time_limit
from lzconform.run.settings import checks_of
from lzconform.run.suite import load_suite
from lzconform.run.verdicts import Check, Outcome, Verdict, judge
from lzconform.support.errors import SetupError
from lzconform.vectors.sweep import FLOOR
from lzspec import lz77

CHECKS = checks_of(load_suite(formats=["lz77"]).vectors)


def sweep(direction):
    return next(
        each
        for each in CHECKS
        if (each.vector.depth, each.direction, each.vector.stream_class) == ("full", direction, "valid")
        and not each.vector.parameters
    )


@pytest.mark.parametrize(("impl", "depth"), [("reference", "quick"), ("false", "full")])
def test_the_default_depth(tmp_path, impl, depth):
    done = lzconform(tmp_path, "run", f"--impl={impl}", *only("lz77/empty"))
    assert f"at strict level, {depth} depth" in done.text


@BOTH
def test_a_sweep_can_be_named_and_listed_as_a_known_failure(tmp_path, front_end):
    test = sweep("decode").id
    (tmp_path / "known.txt").write_text("lz77/sweep-*")
    done = run(tmp_path, "--impl=false", "--depth=full", "--known-failures=known.txt", *only(test), front_end=front_end)
    assert (done.status, done.outcomes) == (0, {test: "known failure"})
    assert_setup_error(run(tmp_path, *only(test), front_end=front_end), "need --depth full")


def test_sweeps_are_listed_and_exported(tmp_path):
    tests = sweep("decode").id, sweep("encode").id
    assert "/sweep-" not in lzconform(tmp_path, "list", "--format=lz77").text
    assert sweep("encode").vector.id in lzconform(tmp_path, "list", "--format=lz77", "--depth=full").text
    assert lzconform(tmp_path, "export", "out", *only(*tests)).status == 0
    listed = json.loads(lzconform(tmp_path, "list", "--json", *only(*tests)).text)
    assert listed == json.loads((tmp_path / "out/lz77/manifest.json").read_text())["vectors"]
    assert run(tmp_path, "--vectors=out", "--level=canonical").outcomes == dict.fromkeys(tests, "pass")


def test_a_sweep_that_times_out_is_no_full_depth(tmp_path):
    done = run(tmp_path, "--impl=sh -c 'sleep 300'", "--timeout=0.2", "--depth=full", *only(sweep("decode").id))
    assert (done.status, done.report["depth"]) == (1, "quick")
    assert "full depth" not in done.report["conclusion"]


def test_failing_sweeps_stop_at_the_same_place_for_any_jobs(tmp_path):
    arguments = "--format=lz77", "--decode=true", "--depth=full", "--level=core", *only("*/sweep-*:decode")
    one, several = (run(tmp_path, *arguments, f"--jobs={jobs}") for jobs in (1, 3))
    assert one.outcomes == several.outcomes
    assert one.report["counts"]["wrong output"] == 40
    assert "stopped early" in one.text


@pytest.mark.parametrize(
    ("command", "direction", "data", "outcome"),
    [
        ("false", "decode", FLOOR, "wrongly rejected"),
        ("false", "decode", FLOOR + 1, "pass"),
        ("true", "decode", FLOOR + 1, "wrong output"),
        ("sh -c 'exit 139'", "decode", FLOOR + 1, "crash"),
        ("false", "encode", FLOOR, "wrongly rejected"),
        ("false", "encode", FLOOR + 1, "pass"),
    ],
)
def test_only_a_clean_refusal_past_the_floor_passes(command, direction, data, outcome):
    check = Check(replace(sweep(direction).vector, plain=bytes(data), encoded=b"?"), direction)
    implementation = Implementation(name_implementation(command, None, None, []))
    verdict = judge(check, implementation, "strict", 60, authority.Authority())
    assert (verdict.outcome, verdict.refused) == (outcome, outcome == "pass")


def test_an_engine_that_disagrees_with_the_reference_is_the_suites_fault(monkeypatch):
    vector = sweep("encode").vector.built()
    monkeypatch.setattr("lzspec.fast.codec", lambda name: SimpleNamespace(decode=lambda *_, **__: b"other"))
    with pytest.raises(SetupError, match="the suite is at fault"):
        authority.Authority().round_trips(vector, lz77.encode(vector.plain))
    assert authority.Authority(native=False).round_trips(vector, lz77.encode(vector.plain))
    right = Reply(Status.OK, lz77.encode(vector.plain))  # An experiment has only the engine's word against it.
    with pytest.raises(SetupError, match="the suite is at fault"):
        describe_failure(Verdict(Check(vector, "encode"), Outcome.WRONG_OUTPUT, "core", right), "", None)
    with pytest.raises(SetupError, match="the suite is at fault"):
        authority.confirm(replace(vector, encoded=b"other"), "encode", stream_matters=True)


@pytest.mark.parametrize(
    ("engine", "direction", "told"), [(False, "encode", True), (False, "decode", False), (True, "encode", False)]
)
def test_an_encoder_is_told_when_there_is_no_engine_to_check_it(monkeypatch, lzc, engine, direction, told):
    monkeypatch.setattr("lzspec.fast.AVAILABLE", engine)
    tests = only(f"lz77/empty:{direction}", sweep(direction).id)
    done = CliRunner().invoke(run_command, [f"--impl={lzc}", *tests], standalone_mode=False, catch_exceptions=False)
    assert (done.return_value, "no native engine" in done.stderr) == (0, told)


def test_limits_and_forecasts_go_by_size():
    assert time_limit(10, 4 << 20) == 50
    quick = [each for each in CHECKS if each.vector.depth == "quick"]
    sweeps = [Check(replace(sweep("decode").vector, plain=bytes(10**6)), "decode")] * 60

    def at(seconds_a_byte):
        pairs = [(each, {"outcome": "pass", "seconds": 0.01 + each.vector.size * seconds_a_byte}) for each in quick]
        return forecast(pairs, sweeps, jobs=2)

    assert (at(1e-8), at(2e-5)) == ("", "about 10 minutes")
