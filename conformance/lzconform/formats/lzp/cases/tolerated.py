"""Streams of class either."""

from collections.abc import Iterator

from lzconform.formats.lzp.cases.build import PRIMER, spell
from lzconform.vectors.case import Case, either

PRIMED = spell(PRIMER)
AFTER_PRIMER = 8 * len(PRIMED)


def cases() -> Iterator[Case]:
    for topic in flags_after_stop, empty_groups, needless_literals:
        yield from topic()


def flags_after_stop() -> Iterator[Case]:
    cites = "LZP-flag-after-stop"
    yield either("spec-flag-after-stop", "Flag 7, long after the stop, gives no zero.", cites, b"\x80A", b"A", 0)
    for stop in 1, 3, 6:
        purpose = f"The flag just after a stop at flag {stop} gives no output."
        data = b"uvwxyz"[:stop]
        yield either(f"flag-after-stop-at-{stop}", purpose, cites, bytes([2 << stop]) + data, data, 0)
    purpose = "Predicted bytes before the stop are given, and those after it are not."
    yield either("flags-both-sides-of-stop", purpose, f"{cites} LZP-tail", PRIMED + b"\xfb", PRIMER + b"ef", 144)
    for control in 0x0A, 0x1A, 0x80, 0xFE:
        purpose = f"A last control byte of {control:02X} stops at flag 0, so its set flags give nothing."
        stream = PRIMED + bytes([control])
        name = f"stream-ends-with-control-{control:02x}"
        yield either(name, purpose, f"{cites} LZP-empty-group", stream, PRIMER, AFTER_PRIMER)


def empty_groups() -> Iterator[Case]:
    cites = "LZP-empty-group"
    yield either("empty-group-alone", "A lone control byte of 00 gives no output.", cites, b"\0", b"", 0)
    purpose = "A spare control byte does not repeat the last literal, or turn EOF into FF."
    yield either("empty-group-after-literals", purpose, cites, b"\0abcdefgh\0", b"abcdefgh", 72)
    purpose = "A spare control byte after a predicted group adds nothing."
    yield either("empty-group-after-predicted", purpose, cites, b"\xff\0", bytes(8), 8)


def needless_literals() -> Iterator[Case]:
    cites = "LZP-needless-literal"
    yield either(
        "needless-first-zero", "A literal 00 that the fresh model predicts is output.", cites, b"\0\0", b"\0", 8
    )
    purpose = "A stream with every flag clear gives its literals, however predictable."
    yield either("needless-whole-group", purpose, cites, b"\0AAAAAAAA" * 2, b"A" * 16, 48)
    purpose = "A needless literal moves the hash, so the predictions after it are right."
    yield either("needless-then-predicted", purpose, cites, PRIMED + b"\x06e", PRIMER + b"efg", AFTER_PRIMER + 8)
    purpose = "A needless literal leaves its slot holding that byte."
    yield either("needless-keeps-entry", purpose, cites, b"\x40" + b"\xff" * 6, b"\xff" * 7, 48)
