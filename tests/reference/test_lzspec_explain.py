"""`explain`, as a library and as a command, and the hex that it takes."""

import json
import random
import re

import pytest
from codec_inputs import LZD_DATA, LZD_EXAMPLE, LZD_MISPRINT
from lzspec_process import complaint, lzspec

from lzspec import huffman, lz77, lzd
from lzspec.explain import explain, field_lines

NARROW = ["lzd", "offset=1", "history=1"]


def test_field_lines_are_aligned():
    explanation = explain("lzd", b"\xcd\x68")
    assert field_lines(explanation.fields, explanation.output) == [
        " 0  11         base       3  dictionary",
        " 2  00         addition   0  end after the base",
        ' 4  110101101  diction   65  dictionary entry 65; rank 65  "A"',
        "13  000        padding    0",
    ]
    assert field_lines([], b"") == []


def test_long_bits_and_output_are_shortened():
    explanation = explain("lzd", lzd.encode(bytes(200), header=True), header=True)
    text = "\n".join(field_lines(explanation.fields, explanation.output))
    assert "... (2048 bits)" in text and '"... (200 bytes)' in text


def test_the_misprint_is_marked_and_named():
    result = lzspec("explain", *NARROW, "--hex", LZD_MISPRINT.hex(" "))
    assert "LZD-history-index at bit 70" in complaint(result, 1)
    text = result.stdout.decode()
    (marked,) = [line for line in text.splitlines() if "<==" in line]
    assert marked.split()[:4] == ["70", "110010001", "history", "37"]
    assert '"Hello,"' in text and "2f should be 3f" in text


@pytest.mark.parametrize("stream", [LZD_EXAMPLE, LZD_MISPRINT])
def test_forgotten_widths_are_named(stream):
    assert b"use offset=1 history=1" in lzspec("explain", "lzd", data=stream).stdout
    assert b"use offset=1 history=1" in lzspec("decode", "lzd", "--hex", stream.hex()).stderr


def test_a_forgotten_header_or_hex_option_is_named():
    assert b"header=true" in lzspec("decode", "lzd", data=lzd.encode(b"abc", header=True)).stderr
    assert "--hex" in complaint(lzspec("decode", "huffman", data=b"00 00 00 02\n"), 1)


def test_a_cut_field_gets_a_row():
    lines = lzspec("explain", "lzpw", data=b"\xd8").stdout.decode().splitlines()
    assert "2 011000 ? cannot be read <== LZPW-truncated" in [" ".join(line.split()) for line in lines]


def test_summary_and_class_either():
    result = lzspec("explain", "lzp", data=b"\x80\x1b")
    lines = [" ".join(line.split()) for line in result.stdout.decode("ascii").splitlines()]
    assert result.returncode == 0 and b"\x1b" not in result.stdout
    assert "literal 1 8 50.0% 1" in lines and lines[-1].startswith("may be rejected: LZP-flag-after-stop at bit 0")


def test_a_long_listing_has_every_field_once():
    stream = lz77.encode(random.Random(0).randbytes(3000))
    lines = lzspec("explain", "lz77", data=stream).stdout.decode().split("\n\n")[1].splitlines()[1:]
    assert [int(line.split()[0]) for line in lines] == [field.position for field in explain("lz77", stream).fields]


def test_json():
    report = json.loads(lzspec("explain", *NARROW, "--json", data=LZD_EXAMPLE).stdout)
    fields, summary = report.pop("fields"), report.pop("summary")
    assert report == {
        "format": "lzd",
        "parameters": ["diction=1", "offset=1", "length=1", "history=1", "header=false"],
        "stream_size": 21,
        "class": "valid",
        "output_size": 39,
        "error": None,
        "tolerated": [],
        "hints": [],
    }
    assert " ".join(fields[0]) == "position bits name value meaning requirement token gave copied"
    assert b"".join(bytes.fromhex(field["gave"]["hex"]) for field in fields if field["gave"]) == LZD_DATA
    assert summary["length"] == {"count": 1, "bits": 6, "gave": 12}


@pytest.mark.parametrize(
    ("stream", "limit", "outcome"),
    [(LZD_MISPRINT, "1K", ("invalid", 70)), (b"", "1K", ("invalid", 0)), (LZD_EXAMPLE, "30", ("refused", 155))],
)
def test_json_of_a_bad_stream_is_whole_and_kept(tmp_path, stream, limit, outcome):
    complaint(lzspec("explain", *NARROW, "--json", "--max-size", limit, "-o", tmp_path / "out", data=stream), 1)
    report = json.loads((tmp_path / "out").read_text())
    assert (report["class"], report["error"]["position"]) == outcome


@pytest.mark.parametrize(
    ("words", "data"),
    [
        (["lzpw", "--hex", "d8 7c"], b""),
        (["lzpw", "--hex", "d8", "7c", "unit=utf8"], b""),
        (["lzpw", "--hex"], "d8\r\n7c\r\n".encode("utf-16")),
        (["lzpw", "--hex", "unit=utf8"], b"d87c"),
        (["--hex", "lzpw"], b"d87c"),
        (["lzpw", "--hex", "-i", "-"], b"d87c"),
    ],
)
def test_ways_to_give_hex(words, data):
    assert lzspec("decode", *words, data=data).stdout == b"aaa"


@pytest.mark.parametrize(("count", "meaning"), [(0, "0 leaves"), (1, "1 leaf"), (2, "2 leaves")])
def test_a_count_agrees_with_its_noun(count, meaning):
    assert huffman.LEAVES.meaning(count) == meaning


@pytest.mark.parametrize(
    ("name", "stream", "words"),
    [
        ("huffman", huffman.encode(b"a"), "the empty code, for 1 byte"),
        ("huffman", huffman.encode(b"a") + b"x", "goes on for 1 byte"),
        ("huffman", bytes.fromhex("00000003 00000001 00000001"), "a tree of 1 leaf"),
        ("lz77", bytes.fromhex("30cc0080"), "the output has 1 byte"),
        ("lzp", b"\1", "1 byte of stream"),
    ],
)
def test_one_of_a_thing_is_singular(name, stream, words):
    assert re.search(rf"{words}\b", lzspec("explain", name, data=stream).stdout.decode())
