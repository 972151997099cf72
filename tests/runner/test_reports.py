"""The forms of a report, and the commands that hand out vectors."""

import json
import shlex
import sys
from xml.etree import ElementTree

import jsonschema
import pytest
from front_ends import INVALID, VALID, assert_setup_error, execute, lzconform, only, program, run, without_times

from lzconform.support.paths import SCHEMAS
from lzconform.vectors import load_vectors

HOSTILE = "<script>alert(1)</script> ``` \x1b[31m \x00 ]]> é ☃"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Reports of every kind on a program with one failure, a hostile name and hostile messages."""
    folder = tmp_path_factory.mktemp("reports")
    command = program(folder, f"sys.stderr.buffer.write({HOSTILE!a}.encode()); sys.exit(1)")
    (folder / "a.toml").write_text(f'name = "<b>|x|</b> ☃"\ncommand = {json.dumps(command)}', encoding="utf-8")
    run(folder, "--impl=a.toml", "--junit=r.xml", "--markdown=r.md", "--html=r.html", *only(VALID, INVALID))
    (folder / "report.json").rename(folder / "r.json")
    return folder


@pytest.mark.parametrize("name", ["r.json", "r.xml", "r.md", "r.html"])
def test_every_report_states_the_vector_set_and_holds_no_control_character(folder, name):
    text = (folder / name).read_text(encoding="utf-8")
    assert load_vectors().version in text
    assert text.replace("\n", "").isprintable()


def test_json_follows_its_schema(folder):
    report = json.loads((folder / "r.json").read_text())
    schema = json.loads((SCHEMAS / "report.schema.json").read_text())
    jsonschema.validate(report, schema)
    assert set(report) == set(schema["properties"])
    assert set(report["results"][0]["failure"]) == set(schema["$defs"]["failure"]["properties"])


def test_junit(folder):
    root = ElementTree.parse(folder / "r.xml").getroot()
    assert (root.get("tests"), root.get("failures"), root.get("errors")) == ("2", "1", "0")
    assert "]]> é ☃" in root.find(f".//testcase[@name='{VALID}']/failure").text


def test_others_text_stays_text(folder):
    page = (folder / "r.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert not any(tag in page for tag in ("<script", "<b>", "<link", "src="))
    before, inside, _ = (folder / "r.md").read_text(encoding="utf-8").split("````")
    assert "<script>" in inside
    assert "<b>" not in before


@pytest.mark.parametrize("front_end", ["lzconform", "pytest"])
@pytest.mark.parametrize("encoding", ["ascii", "cp437"])
def test_a_legacy_console(folder, tmp_path, front_end, encoding):
    done = run(tmp_path, f"--impl={folder / 'a.toml'}", *only(VALID), front_end=front_end, PYTHONIOENCODING=encoding)
    assert done.status == 1
    assert "\\u2603" in done.text
    assert "Does not conform" in done.text


def test_only_an_earlier_report_is_overwritten(folder, tmp_path):
    for name in "r.json", "r.xml", "r.md", "r.html":
        (tmp_path / "old").write_bytes((folder / name).read_bytes())
        assert run(tmp_path, "--html=old", *only(VALID)).status == 0
    (tmp_path / "README.md").write_text("mine")
    assert_setup_error(run(tmp_path, "--markdown=README.md"), "not an lzconform report")
    assert (tmp_path / "README.md").read_text() == "mine"
    assert_setup_error(run(tmp_path, "--html=absent/r.html"), "no such folder")


def test_the_front_ends_write_the_same_report_even_under_xdist(tmp_path, faulty):
    arguments = f"--impl={faulty} lzp/dropped-tail", *only("lzp/observed-*")
    report = run(tmp_path, *arguments).report
    assert report["exit_status"] == 1
    for extra in [], ["-n2"]:
        done = run(tmp_path, *arguments, *extra, front_end="pytest")
        assert (done.status, without_times(done.report)) == (1, without_times(report))


def test_compare(folder, tmp_path):
    run(tmp_path, *only(VALID, INVALID))
    done = lzconform(
        tmp_path, "compare", "report.json", folder / "r.json", "--tests", "--html=m.html", "--markdown=m.md"
    )
    rows = [line.split() for line in done.text.splitlines()]
    assert ["lzd", "core", "1", "of", "1", "0", "of", "1"] in rows
    assert [VALID, "pass", "wrongly", "rejected"] in rows
    assert "<b>" not in (tmp_path / "m.html").read_text() + (tmp_path / "m.md").read_text()
    (tmp_path / "other.json").write_text("{}")
    assert_setup_error(lzconform(tmp_path, "compare", "other.json"), "is not a report")


def test_list(tmp_path):
    done = lzconform(tmp_path, "list", "--only=lzd/hello-world-as-printed")
    assert done.text.split("\t")[:3] == ["lzd/hello-world-as-printed", "invalid", "decode"]
    entries = json.loads(lzconform(tmp_path, "list", "--json", "--requirement=LZD-rank-range").text)
    assert entries
    assert all("LZD-rank-range" in entry["requirements"] for entry in entries)
    assert_setup_error(lzconform(tmp_path, "list", "--requirement=LZD-absent"), "matches no vector")


def test_exported_vectors_run_and_damage_is_laid_to_the_suite(tmp_path):
    assert lzconform(tmp_path, "export", "out", "--only=lzd/*diction*", "--only=lzd/hello-world").status == 0
    assert run(tmp_path, "--vectors=out").status == 0
    assert_setup_error(lzconform(tmp_path, "export", "out"), "not an empty folder")
    (tmp_path / "out/lzd/hello-world.plain").write_bytes(b"changed")
    assert_setup_error(run(tmp_path, "--vectors=out"), "the suite is at fault", "hello-world.plain")


def test_the_printed_commands_reproduce_the_failure(tmp_path, faulty):
    failure = run(tmp_path, f"--impl={faulty} lzp/dropped-tail", *only("lzp/observed-six-a:decode")).failure
    status, text = execute([sys.executable, "-m", *shlex.split(failure["reproduce"])], tmp_path)
    assert status == 1
    assert "0 passed, 1 failed" in text
    assert execute(["sh", "-c", failure["shell"]], tmp_path) == (0, "aaaaa")
