"""The committed vectors, as someone without Python finds them."""

import json
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import jsonschema
import pytest

from lzconform.support.errors import SetupError
from lzconform.support.paths import VECTORS
from lzconform.vectors import load_vectors
from lzconform.vectors.case import either, invalid, valid
from lzconform.vectors.manifest import build_folder
from lzspec import FORMATS

ALL = load_vectors().vectors
FILES = [path for path in VECTORS.rglob("*") if path.is_file()]


@pytest.mark.parametrize("name", FORMATS)
def test_a_manifest_follows_the_schema_and_names_every_file(name):
    text = (VECTORS / name / "manifest.json").read_text()
    jsonschema.validate(json.loads(text), json.loads((VECTORS / "manifest.schema.json").read_text()))
    named = set(re.findall(r'"file": "(.+)"', text))
    assert {path.name for path in (VECTORS / name).iterdir()} == named | {"manifest.json"}


def test_the_set_is_broad_and_small():
    assert len(ALL) >= 700
    assert sum(path.stat().st_size for path in FILES) <= 10_000_000


def test_each_vector_has_a_purpose_of_its_own():
    counts = Counter((vector.format, vector.purpose) for vector in ALL)
    assert [purpose for purpose, count in counts.items() if count > 1] == []


def test_names_survive_windows():
    for path in FILES:
        assert re.fullmatch(r"[a-z0-9][a-z0-9.-]{0,79}[a-z]", path.name)
        assert not re.match(r"(con|prn|aux|nul|com\d|lpt\d)\.", path.name)


def test_a_checkout_that_converts_line_ends_changes_no_vector(tmp_path):
    if not (shutil.which("git") and (VECTORS.parent / ".git").exists()):
        pytest.skip("needs a git checkout")
    options = ["-c", "core.autocrlf=true", "-c", "core.eol=crlf"]
    subprocess.run(["git", *options, "checkout-index", "-a", f"--prefix={tmp_path}/"], cwd=VECTORS.parent, check=True)
    for path in (tmp_path / "vectors").glob("*/manifest.json"):
        assert b"\r" not in path.read_bytes()
    assert len(load_vectors(tmp_path / "vectors").vectors) >= 700  # Loading checks every digest.


def test_the_authors_examples_are_vectors():
    by_id = {vector.id: vector for vector in ALL}
    corrected, printed, rfc = (
        by_id[each] for each in ("lzd/hello-world", "lzd/hello-world-as-printed", "lzp/rfc-1978")
    )
    assert (len(corrected.plain), len(corrected.encoded), corrected.directions) == (39, 21, ("decode", "encode"))
    assert [(a, b) for a, b in zip(printed.encoded, corrected.encoded, strict=True) if a != b] == [(0x2F, 0x3F)]
    assert (printed.stream_class, len(rfc.plain), len(rfc.encoded)) == ("invalid", 56, 41)


def test_drift_is_found_and_mended(tmp_path):
    def generate(*options):
        command = [sys.executable, "-m", "lzconform", "generate", "--format=lz77", f"--vectors={tmp_path}", *options]
        return subprocess.run(command, capture_output=True, text=True)

    shutil.copytree(VECTORS, tmp_path, dirs_exist_ok=True)
    changed, stray = tmp_path / "lz77/observed-banana.plain", tmp_path / "lz77/stray.encoded"
    changed.write_bytes(b"changed")
    stray.touch()
    done = generate("--check")
    assert (done.returncode, done.stdout.splitlines()[:-1]) == (1, [f"Drifted: {changed}"])
    assert (changed.read_bytes(), stray.exists()) == (b"changed", True)
    assert generate().returncode == 0
    assert (changed.read_bytes(), stray.exists()) == (b"banana bandana", True)


RIGHT = valid("a", "A literal.", "LZP-literal", b"\0a", b"a")


@pytest.mark.parametrize(
    ("cases", "cause"),
    [
        ([replace(RIGHT, plain=b"b")], "states the data"),
        ([valid("a", "Spare.", "LZP-literal", b"\0", b"")], "states the faults"),
        ([invalid("a", "Fine.", "LZP-literal", b"\0a", 0)], "states the faults"),
        ([either("a", "Misplaced.", "LZP-empty-group", b"\0", b"", 1)], "states the faults"),
        ([replace(RIGHT, encoded=b"\0\0", plain=b"\0", canonical=True)], "states the canonical stream"),
        ([RIGHT, RIGHT], "two cases are named"),
    ],
)
def test_a_case_that_disagrees_with_the_reference_makes_no_vector(cases, cause):
    with pytest.raises(SetupError, match=cause):
        build_folder("lzp", cases)
