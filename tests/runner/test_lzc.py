"""The C library and its program, as a real outside program."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from front_ends import run

from lzspec import FORMATS
from lzspec.formats import codec

ROOT = Path(__file__).resolve().parents[2]


def assert_canonical(done):
    assert (done.status, set(done.report["counts"])) == (0, {"pass"}), done.text


def test_the_plain_protocol(tmp_path, lzc):
    assert_canonical(run(tmp_path, f"--impl={lzc}", "--level=canonical"))


def test_the_persistent_protocol_under_sanitizers(tmp_path, lzc_sanitized):
    (tmp_path / "c.toml").write_text(f'persistent = [{json.dumps(str(lzc_sanitized))}, "serve"]\ntimeout = 60')
    assert_canonical(run(tmp_path, "--impl=c.toml", "--level=canonical"))


@pytest.mark.parametrize("name", FORMATS)
def test_it_agrees_with_the_reference_on_real_files(lzc, shared, name):
    for file in "alice29.txt", "sum":
        data = (shared / "corpus/canterbury" / file).read_bytes()
        stream = subprocess.run([lzc, "encode", name], input=data, capture_output=True, check=True).stdout
        assert stream == codec(name).encode(data)
        assert subprocess.run([lzc, "decode", name], input=stream, capture_output=True, check=True).stdout == data


def test_it_keeps_to_the_size_limit(lzc):
    one_leaf = bytearray(codec("huffman").encode(b"a"))
    one_leaf[8:12] = b"\xff" * 4
    done = subprocess.run([lzc, "decode", "huffman"], input=one_leaf, capture_output=True)
    assert (done.returncode, done.stdout) == (1, b"")
    assert b"--max-size" in done.stderr


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("decode lzp", 0, ""),
        ("--strict decode lzp", 1, "LZP-needless-literal at bit 8"),
        ("--max-size 1 decode lzp", 1, "COMMON-size-limit at bit 0: the input"),
        ("encode lzpw alphabet=ab", 1, "LZPW-encode-units: "),
        ("encode lzp bits=25", 2, "bits=25 is not allowed"),
        ("encode lzp model=missing", 2, "cannot read the model file 'missing'"),
        ("encode lzpw alphabet=hex:616", 2, "is not allowed"),
        ("encode lz77 shift=1", 2, "parameter of lz77"),
    ],
)
def test_a_failure_is_one_line(lzc, words, status, message):
    done = subprocess.run([lzc, *words.split()], input="\0\0", capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (status, bool(message)) and message in done.stderr


def test_the_manual_s_program_links_with_the_library(tmp_path, lzc):
    (source,) = re.findall("```c\n(.*?)```", (ROOT / "docs/native.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "a.c").write_text(source + "int lzpw_decode = 1;" * bool(shutil.which("objcopy")))  # An inner name.
    subprocess.run(["cc", "-I", ROOT / "native", "a.c", lzc.with_name("liblzspec.a")], cwd=tmp_path, check=True)
    assert subprocess.check_output(tmp_path / "a.out") == b"aaa"
