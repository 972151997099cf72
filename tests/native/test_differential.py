"""The native engine does just what the reference does: the same bytes, or the same error at the same bit."""

import os
import random
from functools import partial

import pytest
from bitarray import bitarray
from random_cases import CHARACTERS, ENCODINGS, damaged, some_case, some_data, some_huffman_stream

from lzconform.vectors import load_vectors
from lzspec import FORMATS, fast
from lzspec.fast import engine
from lzspec.formats import codec

ROUNDS = int(os.environ.get("DIFFERENTIAL_ROUNDS", "1"))
SIZES = [*range(20), *[60] * 100, *[400] * 50, *[2500] * 6, 12_000]
BLOCK_SIZE = 1 << 17


def outcome(function, content, keywords):
    try:
        return function(content, **keywords)
    except ValueError as error:
        return type(error), error.args


def compare(format_name, direction, content, **keywords):
    """Holds the vector and the portable code to the reference, and returns what all three gave."""
    expected = outcome(getattr(codec(format_name), direction), content, keywords)
    for portable in False, True:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(engine, "run", partial(engine.run, portable=portable))
            if len(content) <= keywords.get("max_size", len(content)):
                patch.setattr(engine, "codec", None)  # No way back to the reference.
            found = outcome(getattr(fast.codec(format_name), direction), content, keywords)
        if found != expected:  # pytest would take minutes to explain a long difference.
            call = f"{direction}({content!r:.1000}, {keywords!r:.1000}), {portable=}"
            pytest.fail(f"{call} gives {found!r:.500}, not {expected!r:.500}")
    return expected


def compare_all_ways(format_name, choose, data, parameters, damages):
    stream = compare(format_name, "encode", data, **parameters)
    if not isinstance(stream, bytes):
        stream = choose.randbytes(20)
    else:
        assert fast.codec(format_name).decode(stream, **parameters) == data
        assert fast.codec(format_name).decode(stream, strict=True, **parameters) == data
    least, most = sorted((len(data), len(stream)))
    for _ in range(damages):
        limit = choose.choice((choose.randint(least, most), max(most - 1, 0), most, 4 * most + 50, 4 * most + 50))
        harmed = choose.choice((stream, damaged(choose, stream), damaged(choose, damaged(choose, stream))))
        compare(format_name, "decode", harmed, strict=choose.random() < 0.4, max_size=limit, **parameters)
    if len(data) < 100:
        compare(format_name, "encode", data, max_size=max(most - choose.randrange(2), 0), **parameters)


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("format_name", FORMATS)
def test_random_data_parameters_limits_and_damage(format_name, seed):
    for index, size in enumerate(SIZES):
        choose = random.Random(f"{format_name} {seed} {index}")
        compare_all_ways(format_name, choose, *some_case(format_name, choose, size), damages=5)


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("format_name", ["lzp", "lz77", "huffman"])
def test_data_and_streams_of_several_blocks(format_name, seed):
    """These three see their input through a sliding view."""
    choose = random.Random(seed)
    pieces = [some_data(choose, BLOCK_SIZE // 8) for _ in range(8)] + [choose.randbytes(BLOCK_SIZE // 4)] * 3
    parameters = some_case(format_name, choose, 0)[1] if seed else {}
    compare_all_ways(format_name, choose, b"".join(choose.sample(pieces, len(pieces))), parameters, damages=1)


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("shape", ["even", "random", "deep"])
def test_huffman_trees_that_no_encoder_builds(shape, seed):
    """The decoder guesses where codes start. Under an even tree a wrong guess stays wrong for long."""
    choose = random.Random(seed)
    for leaves in 2, 3, 14, 129, 255, 256:
        compare("huffman", "decode", some_huffman_stream(choose, shape, leaves), strict=False)


@pytest.mark.parametrize("token", ["1 0101 000000000000", "1 0010 000000000111"])
def test_an_lz77_fault_at_each_bit_of_a_byte_once_the_window_is_full(token):
    for literals in range(4200, 4208):
        stream = bitarray("0 01100001" * literals + token + "0 01100001" * 100).tobytes()
        assert not isinstance(compare("lz77", "decode", stream, strict=True), bytes)
        compare("lz77", "decode", stream)


@pytest.mark.parametrize("encoding", sorted(set(ENCODINGS)))
def test_odd_text_in_files(encoding):
    for text in *CHARACTERS, CHARACTERS * 4, "256", "-1", "it's", "'\"\\", "1\t2\r3", "\ud800", "\udc00":
        model, dictionary = f"1\n2 3\r\n{text}", f"name {text}\nbytes\n{text}"
        compare("lzp", "encode", b"abc", bits=2, model=model.encode(encoding, "surrogatepass"))
        compare("lzd", "encode", b"abc", header=True, dictionary=dictionary.encode(encoding, "surrogatepass"))


@pytest.mark.parametrize("format_name", FORMATS)
def test_the_errors_of_the_vectors(format_name):
    """Damage at random seldom finds some of the rules. The runner checks the valid vectors."""
    vectors = [each for each in load_vectors().vectors if each.format == format_name and each.stream_class != "valid"]
    assert vectors
    for vector in vectors:
        if "decode" in vector.directions:
            assert not isinstance(
                compare(format_name, "decode", vector.encoded, strict=True, **vector.parameters), bytes
            )
        else:
            assert not isinstance(compare(format_name, "encode", vector.plain, **vector.parameters), bytes)
