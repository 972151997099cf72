"""The reference against what the authors' own programs wrote, and round trips of the corpus."""

import json
from hashlib import sha256

import pytest

from lzspec import FORMATS, lz77
from lzspec.formats import codec

SAME_BYTES = ["lzp", "lzpw", "huffman"]
"""The author's LZ77 encoder is not canonical, and LZD has no author's program."""
LARGE = 100_000


def rows(shared, file_name, format_name):
    every = [json.loads(line) for line in (shared / "observed" / file_name).read_text().splitlines()]
    assert {row["format"] for row in every} == {*SAME_BYTES, "lz77"}
    return [row for row in every if row["format"] == format_name]


@pytest.mark.parametrize("name", [*SAME_BYTES, "lz77"])
def test_small_rows(shared, name):
    for row in rows(shared, "small.jsonl", name):
        data, stream = bytes.fromhex(row["plain"]), bytes.fromhex(row["encoded"])
        assert codec(name).decode(stream, **row["params"]) == data, row
        if name in SAME_BYTES:
            assert codec(name).encode(data, **row["params"]) == stream, row


@pytest.mark.parametrize("name", SAME_BYTES)
def test_corpus_rows(shared, name):
    for row in rows(shared, "corpus.jsonl", name):
        stream = codec(name).encode((shared / row["plain"]).read_bytes(), **row["params"])
        assert (len(stream), sha256(stream).hexdigest()) == (row["size"], row["sha256"]), row


def test_the_authors_lz77_streams_decode(shared):
    for row in rows(shared, "corpus.jsonl", "lz77"):
        stream = (shared / row["stream"]).read_bytes()
        assert sha256(stream).hexdigest() == row["sha256"]
        assert sha256(lz77.decode(stream)).digest() == sha256((shared / row["plain"]).read_bytes()).digest(), row


@pytest.mark.parametrize("large", [False, pytest.param(True, marks=pytest.mark.long)])
@pytest.mark.parametrize("name", FORMATS)
def test_corpus_round_trip(shared, name, large):
    paths = [path for path in sorted(shared.glob("corpus/*/*")) if (path.stat().st_size > LARGE) == large]
    assert paths
    for path in paths:
        data = path.read_bytes()
        decoded = codec(name).decode(codec(name).encode(data), strict=True)
        assert sha256(decoded).digest() == sha256(data).digest(), path.name
