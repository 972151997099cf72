"""Faults that need a size or a place: the sweeps catch them, and experiments say what was seen."""

import shlex
import sys

import pytest
from front_ends import execute, only, run

from lzconform.formats import clues_for
from lzspec import FORMATS
from lzspec.formats import codec

MODULE = """
from lzspec import DecodeError, fast
from lzspec.explain import explain
def decode(format, stream, **parameters):
    if parameters:
        raise NotImplementedError
    data = fast.codec(format).decode(stream)
    FAULT
    return data
"""


def finding_on(folder, fault, *tests, module=MODULE):
    (folder / "mine.py").write_text(module.replace("FAULT", fault))
    done = run(folder, "--impl=python:mine.py", "--depth=full", "--direction=decode", *only(*tests))
    assert done.status == 1, done.text
    (finding,) = done.report["findings"]
    return finding


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("size", [512, 65536, 1 << 20])
def test_a_last_buffer_that_is_lost_when_it_is_full(tmp_path, name, size):
    fault = f"if len(data) % {size} == 0: return data[:-{size}]"
    finding = finding_on(tmp_path, fault, f"{name}/sweep-size-data-{size}-*")
    assert finding["requirement"] == "COMMON-valid"
    assert finding["seen"][0].startswith(f"Wrong when the output has {size:,} bytes, however it ends.")
    assert "picks no rule" in finding["seen"][-1]


def test_a_fault_from_one_place_on_is_shrunk_to_it_and_saved(tmp_path):
    fault = "if len(stream) >= 65536: return data[:-1] + bytes([data[-1] ^ 1])"
    finding = finding_on(tmp_path, fault, "lz77/sweep-size-stream-100000-*")
    assert finding["seen"][0] == "Right up to 65,535 bytes of input, wrong from 65,536 on, whatever the token."
    failure = finding["smallest"]["failure"]
    assert failure["input_size"] == 65536
    status, text = execute([sys.executable, "-m", *shlex.split(failure["reproduce"])], tmp_path)
    assert (status, "--vectors shrunk-vectors" in text, "0 passed, 1 failed" in text) == (1, True, True)


def test_one_kind_of_field_across_a_refill(tmp_path):
    """A match's offset that lies across byte 512 of the input loses its bits."""
    fault = """fields = explain(format, stream[:520]).fields
    if any(each.name == "offset" and each.position < 4096 < each.position + 12 for each in fields):
        return data[:-1] + bytes([data[-1] ^ 1]) + b'?'"""
    finding = finding_on(tmp_path, fault, "lz77/sweep-boundary-stream-base-2-match-1?")
    assert finding["requirement"] == "LZ77-token"
    assert (
        "(a match's flag, length and offset) and a place: right a little earlier, wrong at byte 512 of the input"
        in finding["seen"][0]
    )
    assert finding["smallest"]["failure"]["input_size"] < 600


def test_the_next_byte_across_a_refill_is_told_from_the_rest_of_a_match(tmp_path):
    fault = """fields = explain(format, stream[:520]).fields
    if any(each.name == "next" and each.position <= 4096 < each.position + 8 for each in fields):
        return data + b'?'"""
    assert finding_on(tmp_path, fault, "lz77/sweep-size-stream-513-next-*")["requirement"] == "LZ77-next"


@pytest.mark.parametrize("name", ["lzp", "huffman"])
def test_a_fast_path_for_runs_that_takes_a_short_period_for_one_byte(tmp_path, name):
    fault = "if len(data) > 600 and data[100:500] == data[104:504]: return data[:200] + data[199:200] + data[201:]"
    tests = finding_on(tmp_path, fault, f"{name}/sweep-extreme-period-of-*")["tests"]
    assert sorted(tests) == [f"{name}/sweep-extreme-period-of-{period}:decode" for period in (2, 4)]


def test_a_byte_too_many_from_some_size_on_is_laid_to_the_end(tmp_path):
    finding = finding_on(tmp_path, "if len(data) >= 4096: return data + b'?'", "huffman/sweep-size-data-4097-*")
    assert finding["requirement"] == "HUFFMAN-size"
    assert finding["seen"] == ["From about 4,096 bytes of output on, it gives all the data and then some more."]


def test_faults_of_every_kind_that_are_missed_late_are_one_finding(tmp_path):
    module = MODULE.replace("    data = fast.codec(format).decode(stream)\n", "")
    fault = """try:
        data = fast.codec(format).decode(stream)
    except DecodeError:
        if len(stream) < 4000:
            raise
        data = b''"""
    finding = finding_on(tmp_path, fault, "lz77/sweep-extreme-stream-4096-*", module=module)
    assert finding["requirement"] == "COMMON-invalid"
    assert "from 4,000 bytes of input on" in finding["seen"][0]


def test_an_answer_that_does_not_come_again_is_laid_to_no_rule(tmp_path):
    fault = "if not hasattr(fast, 'once'): fast.once = True; return b'?'"
    finding = finding_on(tmp_path, fault, "lzp/rfc-1978")
    assert (finding["title"], finding["requirement"]) == ("unsteady answers", "")


def test_a_folder_that_cannot_take_the_case_loses_no_report(tmp_path):
    (tmp_path / "shrunk-vectors").write_text("mine")
    finding = finding_on(tmp_path, "if len(data) == 512: return b''", "lz77/sweep-size-data-512-*")
    assert "--only lz77/sweep-size-data-512" in finding["smallest"]["failure"]["reproduce"]
    assert (tmp_path / "shrunk-vectors").read_text() == "mine"


@pytest.mark.parametrize("name", FORMATS)
def test_every_rung_is_a_valid_stream_with_endings_of_its_own(name):
    rungs = clues_for(name).rungs
    assert len(rungs) > 5
    for rung in rungs:
        made = [script() for script in rung.variants]
        assert [codec(name).decode(each.encoded, strict=True) for each in made] == [each.plain for each in made]
        assert len({each.encoded for each in made}) == 8
