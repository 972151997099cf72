"""The size limit, hostile streams, and depth without recursion."""

import inspect
import random
import sys
from contextlib import contextmanager

import pytest
from bitarray import bitarray
from codec_inputs import bombs, lzpw_chain
from lzspec_process import capped, complaint, linux_only, lzspec

from lzspec import FORMATS, DecodeError, EncodeError, ParameterError, SizeLimitError, huffman, lz77, lzd, lzpw
from lzspec.containers.family_list import FamilyList
from lzspec.explain import explain
from lzspec.formats import codec

BOMBS = bombs()


@linux_only
@pytest.mark.parametrize("command", ["decode", "decode --engine=reference", "explain"])
@pytest.mark.parametrize("bomb", BOMBS)
def test_bombs_are_refused_within_a_gibibyte(bomb, command):
    name, parameters, stream = BOMBS[bomb]
    words = [f"{key}={value}" for key, value in parameters.items()]
    line = complaint(lzspec(*command.split(), name, *words, data=stream, preexec_fn=capped("RLIMIT_AS", 1 << 30)), 1)
    assert "COMMON-size-limit" in line and "--max-size" in line


def test_an_lz77_bomb_is_refused_at_its_field_before_any_copy():
    explanation = explain("lz77", BOMBS["long-matches"][2], 1 << 25, layout="prose")
    # 1 + 8191 * 4096 bytes leave room for the next copy, but not for the byte after it.
    assert (explanation.error.requirement, explanation.error.bit_position) == ("COMMON-size-limit", 9 + 8191 * 25 + 17)
    assert explanation.output == b""


def test_a_long_lz77_stream_that_is_no_bomb_keeps_its_fault_and_its_fields():
    stream = bitarray("1 01100001  0 0000").tobytes() + bytes(1 << 18)
    explanation = explain("lz77", stream, layout="prose")
    assert (explanation.error.requirement, explanation.output) == ("LZ77-offset-zero", b"a")
    assert lz77.decode(b"\xff" * 18_000, layout="prose", max_size=(1 << 24) + 1) == b"\xff" * 16_000


@pytest.mark.parametrize("max_symbols", [None, 4095])
def test_a_large_lzpw_family_moves_in_a_few_stretches(max_symbols, monkeypatch):
    moves, move = [], FamilyList._move_to_front
    monkeypatch.setattr(FamilyList, "_move_to_front", lambda *given, **named: moves.append(move(*given, **named)))
    stream = bytes.fromhex("d851048f") + b"\xff" * 1999 + b"\xfc"  # One symbol, used 8,000 times.
    assert lzpw.decode(stream, promote="family", max_symbols=max_symbols) == b"a" * 16_001
    assert len(moves) <= 3 * 8000


@linux_only
def test_running_out_of_memory_is_one_line():
    stream = BOMBS["one-leaf"][2]
    result = lzspec("decode", "huffman", "--max-size", "8G", data=stream, preexec_fn=capped("RLIMIT_AS", 1 << 30))
    assert "out of memory" in complaint(result, 1)


@linux_only
@pytest.mark.parametrize("words", [["encode"], ["decode"], ["decode", "--hex"]])
def test_endless_input_is_read_with_a_bound(words):
    with open("/dev/zero", "rb") as zeros:
        assert "--max-size" in complaint(lzspec(*words, "lzp", "--max-size", "1K", stdin=zeros), 1)


@pytest.mark.parametrize("name", FORMATS)
def test_the_limit_is_exact_for_data(name):
    data = b"ab" * 200
    stream = codec(name).encode(data, max_size=len(data))
    assert codec(name).decode(stream, max_size=len(data)) == data
    for function, given, kind in (codec(name).encode, data, EncodeError), (codec(name).decode, stream, DecodeError):
        with pytest.raises(kind, match="max_size") as caught:
            function(given, max_size=len(data) - 1)
        assert isinstance(caught.value, SizeLimitError)


@pytest.mark.parametrize("name", FORMATS)
def test_the_limit_is_exact_for_streams(name):
    data = random.Random(0).randbytes(100)
    stream = codec(name).encode(data)
    assert codec(name).decode(codec(name).encode(data, max_size=len(stream)), max_size=len(stream)) == data
    for function, given in (codec(name).encode, data), (codec(name).decode, stream):
        with pytest.raises(SizeLimitError):
            function(given, max_size=len(stream) - 1)


@pytest.mark.parametrize("max_size", [-1, 1.5, "1M", None])
def test_the_limit_is_a_number_of_bytes(max_size):
    with pytest.raises(ParameterError, match="max_size"):
        lzd.decode(b"\0", max_size=max_size)


@contextmanager
def shallow_stack():
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 60)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


def test_the_deepest_huffman_tree_needs_no_recursion():
    tree = bitarray("".join(f"1{byte:08b}" for byte in range(256)) + "0" * 255)
    stream = bytes.fromhex("00000140 00000100 00000001") + tree.tobytes() + b"\xff" * 31 + b"\xfe"
    with shallow_stack():
        assert huffman.decode(stream, strict=True) == b"\xff"


@pytest.mark.parametrize("table", [{}, {"promote": "family"}, {"max_symbols": 400}])
def test_long_lines_of_lzpw_descent_need_no_recursion(table):
    chain = lzpw.decode(lzpw_chain(300))
    with shallow_stack():
        data = chain + b"baab"  # The last symbol used is the ancestor of all the others.
        assert lzpw.decode(lzpw.encode(data, **table), **table) == data


def test_nested_lzd_entries_need_no_recursion():
    dictionary = b"name nested\nbytes\n" + b"".join(b'"%s"\n' % (b"a" * size) for size in range(2, 200))
    parameters = {"diction": 2, "dictionary": dictionary}
    with shallow_stack():
        assert lzd.decode(lzd.encode(b"a" * 300, **parameters), **parameters) == b"a" * 300
