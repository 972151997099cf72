"""Each rung has trees of its own."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from lzconform.formats.clues import VARIANTS, Clues, Lead, Miswritten, Rung
from lzconform.formats.huffman.builder import HuffmanBuilder
from lzconform.formats.huffman.trees import SHUFFLED, Tree, balanced
from lzconform.formats.script import Script, Setting
from lzspec import DecodeError, huffman
from lzspec.trace import Trace

LETTERS = b"abcdefghijklmnop"
LONGEST_HEAD = 12 + 320


def _rung(rule: str, what: str, tree: Callable[[int], Tree], is_ending: bool = False) -> Rung:
    def write(variant: int, builder: HuffmanBuilder) -> None:
        builder.codes(bytes(builder.paths) * 8 + builder.leaves(1)[:1] * variant)

    variants = [Script(Setting(partial(HuffmanBuilder, tree(n))), (partial(write, n),)) for n in VARIANTS]
    return Rung(rule, what, variants, is_ending)


def _blame_encoder(case: Miswritten) -> Lead | None:
    trace = Trace()
    with suppress(DecodeError):
        huffman.decode(case.stream[:LONGEST_HEAD], max_size=len(case.data) + LONGEST_HEAD * 8, trace=trace)
    values = {name: [each.value for each in trace.fields if each.name == name] for name in ("size", "leaves", "leaf")}
    if values["size"] and values["size"] != [len(case.data)]:
        return "HUFFMAN-header", f"Its header has a size of {values['size'][0]:,} for {len(case.data):,} bytes."
    if values["leaves"] == [len(values["leaf"])] and (missing := set(case.data) - set(values["leaf"])):
        return "HUFFMAN-encode-tree", f"Its tree has no leaf for {min(missing):02X}, which the data has."
    if len(set(case.data)) == 1 and len(case.data) < 100:
        return "HUFFMAN-one-leaf", "Data with one distinct byte is enough to show it."
    return None


CLUES = Clues(
    rungs=[
        _rung("HUFFMAN-code", "a tree of two leaves", lambda n: (b"a", b"b")),
        _rung("HUFFMAN-size", "padding that spells a code", lambda n: (b"a", b"b"), is_ending=True),
        _rung("HUFFMAN-tree", "a tree of several joins", lambda n: (b"z", balanced(LETTERS[: 2 + n]))),
        _rung("HUFFMAN-tree", "a tree of about 250 leaves", lambda n: (SHUFFLED[:1], balanced(SHUFFLED[1 : 248 + n]))),
        _rung("HUFFMAN-header", "all 256 leaves", lambda n: (SHUFFLED[:1], balanced(SHUFFLED[1:]))),
    ],
    end="HUFFMAN-size",
    empty="HUFFMAN-empty",
    framing=["HUFFMAN-size"],
    blame_encoder=_blame_encoder,
)
