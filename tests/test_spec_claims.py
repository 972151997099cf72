"""Runs what the specs say in prose, where an example block cannot show it."""

import sys
from collections import Counter
from itertools import product

import pytest
from bitarray import bitarray

from lzspec import DecodeError, ParameterError, SizeLimitError, huffman, lz77, lzd, lzp, lzpw
from lzspec.explain import explain
from lzspec.lzd.dictionary import load_dictionary
from lzspec.lzp.model import parse_model
from lzspec.lzpw.fibonacci import fibonacci_code


def strings(alphabet, longest):
    return [bytes(each) for size in range(longest + 1) for each in product(alphabet, repeat=size)]


def strictly(module, stream, **parameters):
    try:
        return module.decode(stream, strict=True, **parameters)
    except DecodeError:
        return None


def test_lzp_has_no_invalid_stream_and_one_valid_stream_for_each_input():
    for stream in strings(b"\x00\x01\x06\xfe\xff", 4):
        data = lzp.decode(stream, bits=2)
        assert (strictly(lzp, stream, bits=2) is not None) == (lzp.encode(data, bits=2) == stream)


def test_lzp_streams_are_between_an_eighth_and_nine_eighths():
    for size in range(18):
        assert len(lzp.encode(bytes(size))) == -(-size // 8)
        assert len(lzp.encode(bytes(range(1, size + 1)))) == -(-9 * size // 8)


def test_the_separators_of_a_text_model():
    white_space = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
    separators = {",", *white_space, *"\x1c\x1d\x1e\x1f"}
    assert {each for each in map(chr, range(sys.maxunicode + 1)) if each.isspace()} | {","} == separators
    for each in separators:
        assert parse_model(f"{each}1{each}{each}002{each}".encode(), 2) == b"\1\2"
    for text in "1;2", "+1 2", "1\u200b2", "1 \uff12", "1 256":
        with pytest.raises(ParameterError):
            parse_model(text.encode(), 2)


def test_the_lines_of_a_dictionary():
    assert load_dictionary(b'name n\rbytes\r\n"a"\r"b"\n63  64').entries[256:] == (b"a", b"b", b"cd")
    for line in b'"a\rb"', b'""', b"41\t42", b"name again", b'\f"a"':
        with pytest.raises(ParameterError, match="line 3"):
            load_dictionary(b"name n\nbytes\n" + line)


@pytest.mark.parametrize("layout", ["deployed", "prose"])
def test_the_table_of_what_a_spare_zero_byte_does_to_lz77(layout):
    seen = Counter()
    for size, tail in product(range(10), (b"", b"aaaa", b"aaaab")):
        data = b"ABCDEFGHI"[:size] + tail
        stream = lz77.encode(data, layout=layout)
        fields = [field for field in explain("lz77", stream, layout=layout).fields if field.bits]
        padded = bool(fields) and fields[-1].name == "padding"
        bare_match = tail == b"aaaa"
        is_valid = bare_match or (padded and layout == "deployed")
        assert strictly(lz77, stream + b"\0", layout=layout) == (data + b"\0" if is_valid else None)
        seen[bare_match, padded] += 1
    assert len(seen) == 4


def test_a_narrow_width_in_a_header_reaches_the_first_entries_of_a_large_dictionary():
    settings = {"header": True, "dictionary": b'name n\nbytes\n"far"'}
    header = lzd.encode(b"", diction=2, **settings)[:265]
    assert lzd.decode(header[:261] + b"\1\2\1\2\xcd\x68", **settings) == b"A"


def test_how_much_a_short_stream_can_ask_for():
    first, doubling = bitarray("11 11 000 000"), bitarray("10 10 000 000 000 000")
    assert len(lzd.decode((first + doubling * 10 + bitarray("00")).tobytes())) == 2**12 - 2
    assert len(first + doubling * 49 + bitarray("00")) <= 800  # Which gives 2^51 - 2 bytes.
    with pytest.raises(SizeLimitError, match="limit"):
        huffman.decode(bytes.fromhex("00000002 00000001 ffffffff b080"))


def test_how_much_lzpw_can_ask_for():
    def growing(steps, repeats):
        """Each step takes the pending symbol, and each repeat the longest again. Returns the stream and its size."""
        bits = fibonacci_code(1) + bitarray("01100001") + fibonacci_code(steps + repeats)
        for rank in range(1, steps + 1):
            bits += fibonacci_code(rank)
        return (bits + fibonacci_code(1) * repeats).tobytes(), (steps + 1) * (steps + 2) // 2 + repeats * (steps + 1)

    stream, size = growing(20, 0)
    assert lzpw.encode(b"a" * size) == stream
    stream, size = growing(20, 30)
    assert lzpw.decode(stream) == b"a" * size
    for shape, kilobytes in ((46340, 0), {124}), ((11000, 92200), range(50)):
        stream, size = growing(*shape)
        assert size >= 2**30 and round(len(stream) / 1000) in kilobytes


def test_the_longest_lzpw_number_has_47_bits():
    assert len(fibonacci_code(2**32)) == 47
    one_literal_and_a_count = "11 01100001 11"
    for start, zeros, rule in (
        ("", 40, "padding"),
        ("", 48, "number-range"),
        (one_literal_and_a_count, 44, "truncated"),
        (one_literal_and_a_count, 52, "number-range"),
    ):
        assert explain("lzpw", bitarray(start + "0" * zeros).tobytes()).error.requirement == f"LZPW-{rule}"


def test_the_family_example_uses_rank_2_where_symbol_uses_3():
    for promote, rank in ("family", 2), ("symbol", 3):
        fields = explain("lzpw", lzpw.encode(b"ababcabdabc", promote=promote), promote=promote).fields
        assert [field.value for field in fields if field.name == "rank"][-1] == rank


def test_input_and_output_each_count_against_the_limit():
    data = bytes(range(1, 9))
    assert lzp.decode(lzp.encode(data, max_size=9), max_size=9) == data
    for call, given in (
        (lzp.encode, data),
        (lzp.decode, lzp.encode(data)),
        (lzp.encode, bytes(9)),
        (lzp.decode, b"\xff\1"),
    ):
        with pytest.raises(SizeLimitError):
            call(given, max_size=8)
