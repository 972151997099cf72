"""The last line claims what was shown, and no more."""

import json
import re
import sys
from xml.etree import ElementTree

import pytest
from front_ends import BOTH, INVALID, VALID, assert_setup_error, execute, lzconform, only, run


@pytest.mark.parametrize(
    ("arguments", "scope"),
    [
        (["--impl=LZC", "--format=lz77"], "lz77 (encode and decode, all parameters)"),
        (["--impl=LZC", "--format=lz77", "--direction=decode"], "lz77 (decode, all parameters)"),
        (["--format=lzp", "--encode=LZC encode lzp"], "lzp (encode, default parameters)"),
        (
            ["--impl=a.toml"],
            "lzp (decode, default parameters and shift=8); lz77 (encode, only with layout)",
        ),
    ],
)
def test_a_verdict_names_its_scope(tmp_path, lzc, arguments, scope):
    (tmp_path / "a.toml").write_text(
        f'[formats.lzp]\ndecode = "{lzc} decode lzp"\nparameters.shift.values = [8]\n'
        f'[formats.lz77]\nencode = "{lzc} encode lz77 layout=prose"\nfixed.layout = "prose"'
    )
    reports = "--junit=r.xml", "--markdown=r.md", "--html=r.html"
    done = run(tmp_path, *(each.replace("LZC", str(lzc)) for each in arguments), *reports)
    verdict = f"Conforms at strict level, quick depth, for {scope}: "
    assert done.text.splitlines()[-1].startswith(verdict)
    assert all(verdict in (tmp_path / name).read_text() for name in ("r.xml", "r.md", "r.html", "report.json"))


@pytest.mark.parametrize(
    ("adapter", "status", "verdict"),
    [
        ('[formats.lzpw]\ndecode = "false"\nfixed.alphabet = "abc"', 2, "Nothing was tested but invalid input"),
        ('[formats.lzd]\ndecode = "LZC decode lzd history=3"\nfixed.history = 3', 0, "Passed too few tests"),
    ],
)
def test_parameters_that_few_vectors_have_show_no_conformance(tmp_path, lzc, adapter, status, verdict):
    (tmp_path / "a.toml").write_text(adapter.replace("LZC", str(lzc)))
    done = run(tmp_path, "--impl=a.toml", "--format=lzd", "--format=lzpw")
    assert (done.status, done.report["conclusion"][: len(verdict)]) == (status, verdict)


@BOTH
def test_a_selection_does_not_conform(tmp_path, front_end):
    done = run(tmp_path, "--format=lzp", "--encode=true", "--decode=true", *only("lzp/empty"), front_end=front_end)
    assert (done.status, done.report["selection"]) == (0, True)
    assert done.report["conclusion"] == (
        "Passed 2 of 2 selected tests at strict level, quick depth, for lzp (encode and decode, default parameters): "
        "2 passed, 0 failed."
    )


def test_every_other_way_to_select_is_a_selection(tmp_path):
    assert lzconform(tmp_path, "export", "out", *only(VALID)).status == 0
    conclusion = run(tmp_path, "--vectors=out").report["conclusion"]
    assert conclusion.startswith("Passed 1 of 1 selected test ")
    assert "(decode, only with offset=1 and history=1)" in conclusion  # Not "all", as in all that the folder has.
    done = run(tmp_path, "--format=lzp", "-k", "rfc-1978", front_end="pytest")
    assert re.match(r"Passed (\d+) of \1 selected tests", done.report["conclusion"])


@BOTH
def test_what_is_skipped_is_counted(tmp_path, front_end):
    done = run(tmp_path, "--impl=false", *only(VALID, INVALID), f"--skip={VALID}", front_end=front_end)
    assert (done.status, done.outcomes, done.report["skipped"]) == (0, {INVALID: "pass"}, 1)
    assert done.report["conclusion"].endswith("1 passed, 0 failed, 1 skipped.")


def test_times_are_reported(tmp_path):
    done = run(tmp_path, "--impl=sh -c 'sleep 0.2; exit 1'", *only(INVALID), "--junit=r.xml", "--slowest=3")
    seconds = done.report["results"][0]["seconds"]
    assert seconds >= 0.2
    assert f"Slow: {seconds:.3f} s {INVALID}" in done.text
    assert {float(each.get("time")) for each in ElementTree.parse(tmp_path / "r.xml").iter() if each.get("time")} == {
        seconds
    }


@BOTH
@pytest.mark.parametrize("second", ["--html=report.json", "--write-known-failures=./report.json", "--junit=a.toml"])
def test_no_output_is_another_or_an_input(tmp_path, front_end, second):
    (tmp_path / "a.toml").write_text('command = "touch ran"')
    second = (
        second.replace("--html", "--report-html").replace("--junit", "--report-junit")
        if front_end == "pytest"
        else second
    )
    assert_setup_error(run(tmp_path, "--impl=a.toml", second, front_end=front_end))
    assert [path.name for path in tmp_path.iterdir()] == ["a.toml"]


@pytest.mark.parametrize("extra", [[], ["-n1"]])
def test_pytest_runs_the_suite_from_an_empty_folder(tmp_path, lzc, extra):
    line = [sys.executable, "-m", "pytest", "-p", "lzconform.pytest_plugin", f"--impl={lzc}", "--format=huffman"]
    status, text = execute([*line, "--depth=quick", "--report-json=r.json", *extra], tmp_path)
    count = len(json.loads((tmp_path / "r.json").read_text())["results"])
    assert (status, count > 300) == (0, True), text
    assert f"= {count} passed in " in text
    assert (
        f"Conforms at strict level, quick depth, for huffman (encode and decode, all parameters): {count} passed"
        in text
    )
