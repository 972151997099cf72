"""No command of `lzconform` writes over what it reads, over its other outputs, or over a file that is not its own."""

import json
import os
import shlex
import shutil
import subprocess
import sys

import pytest
from front_ends import HANG_GUARD, ROOT

from lzconform.generator import folders
from lzconform.support.errors import SetupError
from lzconform.vectors.case import valid

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and links")
BENCH = "bench --impl reference --format lzp --repeats 1"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def shell(tmp_path):
    for name in "report.json", "adapter.toml", "codec.py":
        shutil.copy(ROOT / "tests/release/written" / name, tmp_path)
    (tmp_path / "soft").symlink_to("report.json")
    (tmp_path / "hard").hardlink_to(tmp_path / "report.json")
    (tmp_path / "ahead").symlink_to("new")
    (tmp_path / "corpus").mkdir()
    (tmp_path / "corpus/empty").touch()

    def run(line):
        words = ["sh", "-c", f"{shlex.quote(sys.executable)} -B -m lzconform {line}"]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, timeout=HANG_GUARD)

    return run


@pytest.mark.parametrize(
    "line",
    [
        "run --json new --html new",
        "run --json new --write-known-failures ahead",
        "run --known-failures corpus/empty --junit corpus/empty",
        "run --impl adapter.toml --json /dev/stdout >>adapter.toml",
        "compare report.json --html report.json",
        "compare soft --markdown hard",
        "compare report.json >>report.json",
        "compare report.json --html new --markdown corpus/../ahead",
        "compare report.json --html - --markdown -",
        "compare report.json --html - --markdown /dev/stdout",
        "compare report.json --html corpus/empty >>corpus/empty",
        f"{BENCH} report.json --json soft",
        f"{BENCH} --corpus corpus --markdown corpus/empty",
        f"{BENCH} --json new --markdown ahead",
        "bench --impl adapter.toml --json - >>adapter.toml",
        "fuzz --impl adapter.toml --cases 1 >>adapter.toml",
    ],
)
def test_no_output_is_an_input_or_another_output(shell, tmp_path, line):
    before, done = contents(tmp_path), shell(line)
    assert (done.returncode, done.stdout, contents(tmp_path)) == (2, "", before)
    assert "are the same file" in done.stderr


@pytest.mark.parametrize("line", ["run --vectors loop", "export loop --only lzp/empty", "run --json astray"])
def test_a_link_that_leads_nowhere(shell, tmp_path, line):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "astray").symlink_to("absent/report.json")
    done = shell(line)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


@pytest.mark.parametrize("closed", [">&-", "2>&-"])
def test_a_closed_stream_is_no_error(shell, closed):
    assert shell(f"run --only lzp/empty --jobs 1 --json - {closed}").returncode == 0


def test_outputs_that_do_not_clash(shell):
    assert shell("compare report.json --html /dev/null --markdown /dev/null").returncode == 0
    done = shell("compare report.json --html /dev/stdout --markdown /dev/stderr")
    assert done.stdout.rstrip().endswith("</html>") and "| passed" in done.stderr


def test_a_report_is_added_to_a_log_and_is_as_private_as_its_input(shell, tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    assert shell("compare report.json --markdown /dev/stdout >>log").returncode == 0
    assert (tmp_path / "log").read_text().startswith("earlier\n<!-- Written by lzconform -->")
    (tmp_path / "report.json").chmod(0o600)
    assert shell("compare report.json --html new").returncode == 0
    assert (tmp_path / "new").stat().st_mode & 0o777 == 0o600


@pytest.fixture
def generate(tmp_path, monkeypatch):
    def run(*names):
        cases = [valid(name, "A literal.", "LZP-literal", b"\0a", b"a") for name in names]
        monkeypatch.setattr(folders, "cases_for", lambda name: cases)
        return folders.generate(tmp_path, ["lzp"])

    (tmp_path / "lzp").mkdir()
    return run


def test_generate_removes_only_what_its_manifest_named(generate, tmp_path):
    for name in "lzp/logs.model", "lzp/mine.plain", "outside.plain":
        (tmp_path / name).write_bytes(b"mine")
    generate("old", "kept")
    manifest = tmp_path / "lzp/manifest.json"
    manifest.write_text(manifest.read_text().replace("kept.plain", "../outside.plain"))
    generate("kept")
    left = {"logs.model", "mine.plain", "outside.plain", "kept.plain", "kept.encoded"}
    assert {path.name for path in contents(tmp_path)} == left | {"manifest.json", "manifest.schema.json"}


@pytest.mark.parametrize("name", ["lzp/a.plain", "lzp/manifest.json", "manifest.schema.json"])
def test_generate_replaces_no_file_of_another(generate, tmp_path, name):
    (tmp_path / name).write_text('{"title": "mine"}')
    with pytest.raises(SetupError, match="in the way"):
        generate("a")
    assert contents(tmp_path) == {tmp_path / name: b'{"title": "mine"}'}


def test_generate_writes_through_no_link(generate, tmp_path):
    generate("a")
    (tmp_path / "mine").write_bytes(b"mine")
    (tmp_path / "lzp/a.plain").unlink()
    (tmp_path / "lzp/a.plain").symlink_to("../mine")
    with pytest.raises(SetupError, match="link"):
        generate("a")
    assert (tmp_path / "mine").read_bytes() == b"mine"


def test_generate_keeps_a_shrunk_case(generate):
    generate("shrunk-8a7c85e72486")
    with pytest.raises(SetupError, match="run or fuzz has saved"):
        generate("a")


def test_generate_keeps_what_fuzz_has_saved(generate, tmp_path):
    from lzconform.fuzz.trial import ORIGIN

    generate("found")
    manifest = json.loads((tmp_path / "lzp/manifest.json").read_bytes())
    manifest["vectors"][0]["origin"] = ORIGIN
    (tmp_path / "lzp/manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(SetupError, match="fuzz has saved"):
        generate("a")
    assert (tmp_path / "lzp/found.plain").exists()
