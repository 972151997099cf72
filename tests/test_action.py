"""Runs the shell steps of action.yml as GitHub's runner does."""

import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import pytest

yaml = pytest.importorskip("yaml")
pytest.importorskip("hatchling")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs bash")

ROOT = Path(__file__).resolve().parents[1]
ACTION = yaml.safe_load((ROOT / "action.yml").read_text(encoding="utf-8"))
EXPRESSION = re.compile(r"\$\{\{ (\S+) \}\}")
# pip finds all that it needs among this environment's packages, and compiles nothing.
OFFLINE = {
    "PYTHONPATH": sysconfig.get_path("purelib"),
    "PIP_NO_INDEX": "1",
    "PIP_NO_BUILD_ISOLATION": "0",  # pip reads this as the value of "build isolation".
    "LZSPEC_NATIVE": "0",
}
DECODER = f"{sys.executable} -m lzspec decode lzp"
ONE_TEST = "--only=lzp/spec-six-a:decode\n"


@pytest.fixture(scope="module")
def runner_temp(tmp_path_factory):
    return tmp_path_factory.mktemp("runner temp")


@pytest.fixture
def use(tmp_path, runner_temp):
    """Gives the status, the log, the job summary and the action's outputs."""

    def use(given):
        assert given.keys() <= ACTION["inputs"].keys()
        context = {
            f"inputs.{name}": given.get(name, each.get("default", "")) for name, each in ACTION["inputs"].items()
        }
        context["steps.python.outputs.python-path"] = sys.executable
        summary, outputs = runner_temp / "summary", runner_temp / "outputs"
        summary.write_text("")
        machine = {
            "GITHUB_ACTION_PATH": ROOT,
            "GITHUB_OUTPUT": outputs,
            "GITHUB_STEP_SUMMARY": summary,
            "RUNNER_OS": "Linux",
            "RUNNER_TEMP": runner_temp,
        }

        def fill(text):
            return EXPRESSION.sub(lambda found: context[found[1]], text)

        for step in (step for step in ACTION["runs"]["steps"] if "run" in step):
            outputs.write_text("")
            done = subprocess.run(
                [step["shell"], "--noprofile", "--norc", "-eo", "pipefail", "-c", fill(step["run"])],
                cwd=tmp_path / fill(step.get("working-directory", ".")),
                env=os.environ | OFFLINE | machine | {name: fill(value) for name, value in step["env"].items()},
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            for name, _, value in (line.partition("=") for line in outputs.read_text().splitlines()):
                context[f"steps.{step['id']}.outputs.{name}"] = value
            if done.returncode:
                break
        results = {name: context.get(EXPRESSION.match(each["value"])[1]) for name, each in ACTION["outputs"].items()}
        return done.returncode, done.stdout, summary.read_text(encoding="utf-8"), results

    return use


def test_the_steps(tmp_path, use):
    """One test, so that the package is installed once."""
    (tmp_path / "a codec").mkdir()
    passing = {"format": "lzp", "decode": DECODER, "arguments": ONE_TEST, "working-directory": "a codec"}
    status, log, summary, outputs = use(passing | {"level": "core"})
    assert status == 0, log
    assert "core level" in summary
    assert "1 passed" in summary
    assert outputs == {"junit": str(tmp_path / "a codec/lzconform.xml")}
    assert len(list(ElementTree.parse(outputs["junit"]).iter("testcase"))) == 1

    # A failure still leaves both reports, and neither an input nor the program's words are acted on.
    talker = """sh -c 'echo ::error::said >&2' '$(touch made)' '`touch made`' '"; touch made; "'"""
    failing = {"format": "lzd, lzp", "impl": talker, "arguments": ONE_TEST + "\n--skip=$(touch made) *\n", "junit": "j"}
    status, log, summary, outputs = use(failing)
    assert status == 1, log
    assert "Does not conform" in summary
    assert len(list(ElementTree.parse(tmp_path / "j").iter("failure"))) == 1
    assert re.fullmatch(r"(?s)::stop-commands::(\w{32})\n.*::error::said.*\n::\1::\n", log)
    assert not (tmp_path / "made").exists()

    (tmp_path / "known.txt").write_text("lzp/spec-six-a:decode\n")
    status, log, summary, outputs = use(failing | {"known-failures": "known.txt", "depth": "quick"})
    assert status == 0, log
    assert "1 known failure" in summary

    status, log, summary, outputs = use({"impl": "./absent", "depth": "quick"})
    assert (status, outputs) == (2, {"junit": None})
    assert "cannot run ./absent" in log
    assert "could not make the run" in summary
    assert "passed" not in summary

    status, log, summary, outputs = use({"format": "lzp"})
    assert (status, summary) == (2, "")
    assert "needs the input impl" in log


def test_no_expression_is_pasted_into_a_script():
    workflows = [yaml.safe_load(path.read_text(encoding="utf-8")) for path in ROOT.glob(".github/workflows/*.yml")]
    jobs = [ACTION["runs"], *(job for workflow in workflows for job in workflow["jobs"].values())]
    scripts = [step["run"] for job in jobs for step in job["steps"] if "run" in step]
    assert len(scripts) > 2
    assert [script for script in scripts if "${{" in script] == []
