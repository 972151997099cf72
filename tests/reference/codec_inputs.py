"""Data, parameters and streams that several of these tests draw on."""

import random

from bitarray import bitarray
from hypothesis import strategies as st

from lzspec import lzpw
from lzspec.lzd.numbers import Widths
from lzspec.lzpw.units import BYTES

LZD_DATA = b"Hello, world!" * 3
LZD_EXAMPLE = bytes.fromhex("fda711fe303f8de73f23c8fdf1ff878aee544b6000")
LZD_MISPRINT = bytes.fromhex("fda711fe303f8de72f23c8fdf1ff878aee544b6000")
DICTIONARY = b'name words\n"ab"\n"abab"\n00 00\nbytes\n"ab"\n"b"\n'


def repetitive(units):
    """Lists of units with the repeats and runs that make a codec use all of its tokens."""
    words = st.lists(st.lists(units, min_size=1, max_size=6), min_size=1, max_size=5)
    pieces = words.flatmap(lambda known: st.lists(st.tuples(st.sampled_from(known), st.integers(1, 4)), max_size=12))
    return pieces.map(lambda chosen: [unit for word, times in chosen for unit in word * times])


DATA = st.binary(max_size=60) | repetitive(st.sampled_from(b"ab\0\xff")).map(bytes)
WIDTHS = st.fixed_dictionaries(dict.fromkeys(Widths._fields, st.integers(1, 4)))
TABLES = st.fixed_dictionaries(
    {"promote": st.sampled_from(["none", "symbol", "family"]), "max_symbols": st.none() | st.integers(1, 12)}
)


@st.composite
def lzp_cases(draw):
    bits = draw(st.integers(1, 18))
    model = draw(st.none() | st.integers(0, 9).map(lambda seed: random.Random(seed).randbytes(1 << bits)))
    return draw(DATA), {"shift": draw(st.integers(0, 24)), "bits": bits, "model": model}


@st.composite
def lzd_cases(draw):
    parameters = draw(WIDTHS) | {"header": draw(st.booleans())}
    if parameters["diction"] > 1 and draw(st.booleans()):
        parameters["dictionary"] = DICTIONARY
    return draw(DATA), parameters


@st.composite
def lzpw_cases(draw):
    unit = draw(st.sampled_from(["byte", "utf8"]))
    units = st.binary(min_size=1, max_size=1) if unit == "byte" else st.characters(codec="utf-8").map(str.encode)
    members = draw(st.lists(units, min_size=2, max_size=9, unique=True))
    alphabet = b"".join(members) if draw(st.booleans()) else None
    data = b"".join(draw(repetitive(st.sampled_from(members))))
    return data, draw(TABLES) | {"unit": unit, "alphabet": alphabet}


CASES = {
    "lzp": lzp_cases(),
    "lzd": lzd_cases(),
    "lzpw": lzpw_cases(),
    "lz77": st.tuples(DATA, st.fixed_dictionaries({"layout": st.sampled_from(["deployed", "prose"])})),
    "huffman": st.tuples(DATA, st.just({})),
}
"""For each format: data, and any parameters under which it can be encoded."""


def lzpw_chain(phrases):
    """One literal, then always the pending symbol: each phrase is a byte longer than the last."""
    return lzpw.write_blocks([lzpw.Literal(97), *map(lzpw.Rank, range(1, phrases))], BYTES)


def bombs():
    """Small streams that ask for a gigabyte or more, each with its format and parameters."""
    doubling = bitarray("11 11 000 000" + "10 10 000000 000000" * 50 + "00")
    long_pair = bitarray("01 00 000000 11110101011 000 000 000")
    long_matches = bitarray("1 01100001" + "0 0001 111111111111 01100010" * 270_000)
    return {
        "history-doubling": ("lzd", {}, doubling.tobytes()),
        "long-pair": ("lzd", {"length": 4}, long_pair.tobytes()),
        "long-matches": ("lz77", {"layout": "prose"}, long_matches.tobytes()),
        "one-leaf": ("huffman", {}, bytes.fromhex("00000002 00000001 ffffffff b080")),
        "growing-chain": ("lzpw", {}, lzpw_chain(50_000)),
    }
