"""The C implementation, which was written from the specs alone, as a real outside program."""

import json
import subprocess

import pytest
from front_ends import run

from lzspec import FORMATS
from lzspec.formats import codec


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
