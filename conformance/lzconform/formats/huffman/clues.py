"""Each rung has trees of its own."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from lzconform.formats.clues import VARIANTS, Clues, Lead, Miswritten, Rung
from lzconform.formats.huffman.builder import HuffmanBuilder, tree_bytes_for
from lzconform.formats.huffman.trees import SHUFFLED, Tree, balanced
from lzconform.formats.script import Script, Setting
from lzspec import DecodeError, huffman
from lzspec.trace import Trace

LETTERS = b"abcdefghijklmnop"
LONGEST_HEAD = 12 + 320


def _rung(rule: str, what: str, tree: Callable[[int], Tree], is_ending: bool = False) -> Rung:
    def write(variant: int, builder: HuffmanBuilder) -> None:
        builder.codes(bytes(builder.paths)[::-1] * 8 + (builder.leaves(1) or builder.leaves(0))[-1:] * variant)

    variants = [Script(Setting(partial(HuffmanBuilder, tree(n))), (partial(write, n),)) for n in VARIANTS]
    return Rung(rule, what, variants, is_ending)


def _blame_encoder(case: Miswritten) -> Lead | None:
    trace = Trace()
    with suppress(DecodeError):
        huffman.decode(case.stream[:LONGEST_HEAD], max_size=len(case.data) + LONGEST_HEAD * 8, trace=trace)
    values = defaultdict(list)
    for field in trace.fields:
        values[field.name].append(field.value)
    if values["size"] and abs(values["size"][0] - len(case.data)) > 1:  # Else it may have stopped reading.
        return "HUFFMAN-header", f"Its header has a size of {values['size'][0]:,} for {len(case.data):,} bytes."
    count = len(values["leaf"])
    is_whole = values["leaves"] == [count] and values["tree_bytes"] == [tree_bytes_for(count)]
    if is_whole and (missing := set(case.data) - set(values["leaf"])):
        return "HUFFMAN-encode-tree", f"Its tree has no leaf for {min(missing):02X}, which the data has."
    return None


CLUES = Clues(
    rungs=[
        _rung("HUFFMAN-code", "a tree of two leaves", lambda n: (b"a", b"b")),
        _rung("HUFFMAN-size", "padding that spells a code", lambda n: (b"a", b"b"), is_ending=True),
        _rung("HUFFMAN-tree", "a tree of several joins", lambda n: (b"z", balanced(LETTERS[: 2 + n]))),
        _rung("HUFFMAN-one-leaf", "a tree of one leaf", lambda n: b"a"),
        _rung("HUFFMAN-tree", "a tree of about 250 leaves", lambda n: (SHUFFLED[:1], balanced(SHUFFLED[1 : 248 + n]))),
        _rung("HUFFMAN-header", "all 256 leaves", lambda n: (SHUFFLED[:1], balanced(SHUFFLED[1:]))),
    ],
    end="HUFFMAN-size",
    empty="HUFFMAN-empty",
    has_state=False,
    framing=["HUFFMAN-size"],
    blame_encoder=_blame_encoder,
)
