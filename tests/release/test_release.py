"""Holds the project to release 0.1.0 (9363e8b).

That release wrote, read or listed everything in `written`, and `library.txt` is its manual of the library. Never
renew those files: a later release gets a folder of its own.
"""

import json
import re
import shutil
import subprocess
import sys
from array import array
from pathlib import Path

import pytest
from surface import all_flags

import lzspec
from lzspec import DecodeError, EncodeError, ParameterError, SizeLimitError, lzd, lzp, lzpw
from lzspec.explain import explain
from lzspec.formats import codec, parse_parameters
from lzspec.lzd.dictionary import Dictionary
from lzspec.trace import Trace

WRITTEN = Path(__file__).with_name("written")
DATA = (WRITTEN / "data.plain").read_bytes()
THREE_VECTORS = [f"--only=lzp/{name}" for name in ("rfc-1978", "empty", "observed-six-a")]
DEFAULTS = {
    "lzp": {"shift": 4, "bits": 16, "model": None},
    "lzd": {"diction": 1, "offset": 2, "length": 1, "history": 2, "header": False, "dictionary": None},
    "lzpw": {"promote": "symbol", "max_symbols": None, "unit": "byte", "alphabet": None},
    "lz77": {"layout": "deployed"},
    "huffman": {},
}


def lines(name):
    return (WRITTEN / name).read_text(encoding="utf-8").splitlines()


def command(folder, *words, status=0):
    done = subprocess.run([sys.executable, "-B", "-m", *words], cwd=folder, capture_output=True, timeout=120)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout.decode()


def keys(value, path=""):
    """The path of every key in some JSON, with the type of its value."""
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in keys(each, f"{path}/{key}")}
    if isinstance(value, list):
        return {f"{path}: list", *(found for each in value for found in keys(each, f"{path}/*"))}
    return {f"{path}: {type(value).__name__}"}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(WRITTEN, tmp_path / "written")


@pytest.mark.parametrize("line", lines("streams.txt"))
def test_its_streams_open_and_are_written_alike(line, monkeypatch):
    monkeypatch.chdir(WRITTEN)
    file, name, *words = line.split()
    stream, parameters = Path(file).read_bytes(), parse_parameters(name, words)
    assert codec(name).decode(stream, strict=True, **parameters) == DATA
    assert codec(name).encode(DATA, **parameters) == stream


def test_its_models_are_trained_alike(folder):
    command(folder, "lzspec", "train", "lzp", "bits=8", "data.plain", "--text", "-o", "new.model")
    assert (folder / "new.model").read_bytes() == (WRITTEN / "text.model").read_bytes()
    assert lzp.train([DATA], shift=4, bits=8, model=None) == (WRITTEN / "raw.model").read_bytes()


def test_its_flags_remain():
    assert set(lines("flags.txt")) - set(all_flags(WRITTEN.parents[2])) == set()


def test_its_vectors_remain_with_their_classes_and_directions(tmp_path):
    def tests(rows):
        cells = [row.split("\t") for row in rows]
        return {(each[0], each[1], direction) for each in cells for direction in each[2].split(",")}

    listed = command(tmp_path, "lzconform", "list", "--level=canonical").splitlines()
    assert tests(lines("vectors.txt")) - tests(listed) == set()


def test_its_adapter_file_and_known_failures_give_its_report(folder):
    run = ["lzconform", "run", "--impl=adapter.toml", *THREE_VECTORS]
    command(folder, *run, status=1)
    command(folder, *run, "--known-failures=known-failures.txt", "--json=new.json")
    old, new = (json.loads((folder / name).read_bytes()) for name in ("report.json", "new.json"))
    assert keys(old) - keys(new) == set()
    for key in "implementation", "level", "exit_status", "counts":
        assert new[key] == old[key]
    outcomes = [[(each["id"], each["direction"], each["outcome"]) for each in one["results"]] for one in (old, new)]
    assert sorted(outcomes[0]) == sorted(outcomes[1])
    assert "5 of 6" in command(folder, "lzconform", "compare", "report.json", "new.json", "--tests")


def test_the_keys_of_its_findings_remain(folder):
    command(folder, "lzconform", "run", "--impl=adapter.toml", *THREE_VECTORS, "--json=new.json", status=1)
    (finding,) = json.loads((folder / "new.json").read_bytes())["findings"]
    assert finding.keys() >= {"requirement", "text", "mistakes", "tests"}


def test_its_starter_file_is_read(folder):
    from lzconform.adapters import name_implementation

    assert name_implementation(str(folder / "starter.toml"), None, None, ()).name == "my codec"


def test_its_exported_vectors_run(folder):
    report = json.loads(command(folder, "lzconform", "run", "--vectors=exported", "--jobs=1", "--json=-"))
    assert report["counts"] == {"pass": 3}


def test_its_explanation_keeps_its_keys_and_values(tmp_path):
    old = json.loads((WRITTEN / "explain.json").read_bytes())
    new = json.loads(command(tmp_path, "lzspec", "explain", "lzd", "--hex", "cd 68", "--json"))
    assert keys(old) - keys(new) == set()
    for was, now in zip(old["fields"], new["fields"], strict=True):
        assert {key: now[key] for key in was} | {"meaning": ""} == was | {"meaning": ""}


def test_the_programs_in_its_manual_run():
    programs = re.findall("(?s)```python\n(.*?)```", "\n".join(lines("library.txt")))
    assert len(programs) == 4
    for program in programs:
        exec(program, {})


@pytest.mark.parametrize("name", DEFAULTS)
def test_the_keywords_in_its_manual_keep_their_defaults(name):
    module, stream, trace = getattr(lzspec, name), (WRITTEN / f"{name}.encoded").read_bytes(), Trace()
    assert module.encode(DATA, max_size=1000, **DEFAULTS[name]) == stream
    assert module.decode(stream, max_size=1000, strict=True, trace=trace, **DEFAULTS[name]) == DATA
    explanation = explain(name, stream, max_size=1000, **DEFAULTS[name])
    assert (explanation.output, explanation.error, list(explanation.tolerated)) == (DATA, None, [])
    assert explanation.fields == trace.fields
    for field in trace.fields:
        assert all(hasattr(field, key) for key in ("position", "bits", "name", "value", "meaning", "requirement"))
        assert isinstance(field.token, int)
        assert {type(field.gave), type(field.copied)} <= {range, type(None)}
    for call, given, kind in (module.encode, DATA, EncodeError), (module.decode, stream, DecodeError):
        with pytest.raises(SizeLimitError) as caught:
            call(given, max_size=10)
        assert isinstance(caught.value, kind)


def test_files_and_alphabets_are_given_in_each_way_of_its_manual():
    model, words = WRITTEN / "raw.model", WRITTEN / "words.dict"
    for value in model, str(model), model.read_bytes():
        assert lzp.decode((WRITTEN / "lzp-raw-model.encoded").read_bytes(), bits=8, model=value) == DATA
    entries = (*(bytes([byte]) for byte in range(256)), b"to be", b" or not", b"Hello")
    for value in words, str(words), words.read_bytes(), Dictionary("words", entries):
        assert lzd.decode((WRITTEN / "lzd-dictionary.encoded").read_bytes(), diction=2, dictionary=value) == DATA
    for value in "ACGT", b"ACGT":
        assert lzpw.encode(b"GATAT", alphabet=value).hex() == "38f6"
    assert lzp.encode(array("B", DATA)) == lzp.encode(bytearray(DATA)) == lzp.encode(DATA)


def test_its_errors_keep_their_kinds_and_attributes():
    assert all(issubclass(each, ValueError) for each in (DecodeError, EncodeError, ParameterError, SizeLimitError))
    with pytest.raises(EncodeError) as caught:
        lzpw.encode(b"x", alphabet="ACGT")
    assert caught.value.requirement.startswith("LZPW-") and caught.value.reason
    with pytest.raises(DecodeError) as caught:
        lzd.decode(b"\xcd")
    assert caught.value.requirement == "LZD-truncated" and caught.value.reason
    with pytest.raises(ParameterError):
        lzp.encode(b"", bits=0)
