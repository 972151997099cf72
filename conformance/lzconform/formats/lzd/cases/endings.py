"""The two ends of a message, what may follow them, and awkward bytes at either end of a stream."""

from collections.abc import Iterator
from itertools import count

from bitarray import bitarray

from lzconform.formats.awkward import HAZARDS
from lzconform.formats.lzd.builder import Entry, Pair, Token
from lzconform.formats.lzd.cases.build import counting, decodes, encodes, meaning, shifts, stream_of, text, unended
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, valid


def alignments() -> Iterator[Case]:
    for name, size, end_bits, cites in [("end", 4, 2, "LZD-end"), ("end-after-base", 5, 0, "LZD-end-after-base")]:
        for padding in range(8):
            tries = (bytes(byte >> 1 for byte in noise(f"{name} {seed}", size)) for seed in count())
            plain = next(each for each in tries if -(len(unended(text(each))) + end_bits) % 8 == padding)
            way = "a base 00" if end_bits else "a lone base, which no base 00 follows,"
            purpose = f"The message ends with {way} and {padding} bits of padding."
            yield encodes(f"{name}-padding-{padding}", purpose, f"{cites} LZD-encode-end", plain)


def after_end() -> Iterator[Case]:
    whole, lone = unended(text(b"ab")) + bitarray("00"), unended(text(b"abc"))
    for name, purpose, bits, plain in [
        (
            "padding-of-ones",
            "Padding of 1 bits is not an addition identifier or an error.",
            whole + bitarray("1111"),
            b"ab",
        ),
        ("second-message", "A whole message after the end is not decoded.", whole + bitarray("0000") + whole, b"ab"),
        ("token-after-lone-base", "A token right after a lone base is not decoded.", lone + whole, b"abc"),
        (
            "bad-ranks",
            "Bits after the end are not checked, though they spell rank 339.",
            whole + bitarray("1" * 40),
            b"ab",
        ),
        ("zero-bytes", "Spare zero bytes are valid.", lone + bitarray("0" * 32), b"abc"),
    ]:
        yield valid(f"after-end-{name}", purpose, "LZD-after-end", bits, plain, False)


def first_bytes() -> Iterator[Case]:
    # These bytes start with the bits 00, so their messages are empty. 80 starts an invalid stream.
    for name in ("0a", "0d-0a", "1a"):
        hazard, harm = HAZARDS[name]
        purpose = f"An empty message lies in {hazard.hex(' ').upper()}, which {harm}."
        yield valid(f"stream-starts-with-{name}", purpose, "COMMON-binary LZD-end LZD-after-end", hazard, b"", False)
    yield decodes(
        "stream-starts-with-ff", "The stream starts with FF, which is not EOF.", "COMMON-binary", text(b"\xe0x")
    )


def last_bytes() -> Iterator[Case]:
    # Template 111 ends with the 8 bits of the rank minus 84. The pair's ranks 0, 53 and 2 spell 0D 0A.
    endings = {name: [Token(Entry(84 + HAZARDS[name][0][0]))] for name in ("00", "0a", "1a", "80")}
    endings["0d-0a"] = [*text(counting(60)), Token(Pair(53, 2))]
    for name, ending in endings.items():
        hazard, harm = HAZARDS[name]
        tokens = next(opening + ending for opening in shifts() if len(unended(opening + ending)) % 8 == 0)
        assert stream_of(tokens).endswith(hazard)
        purpose = f"The last rank ends the stream with {hazard.hex(' ').upper()}, which {harm}."
        yield decodes(f"stream-ends-with-{name}", purpose, "COMMON-binary", tokens)
    last = [Token(Entry(84 + 0x7F))]
    tokens = next(opening + last for opening in shifts() if len(unended(opening + last)) % 8 == 7)
    purpose = "The last rank and a padding bit end the stream with FF, which is not EOF."
    yield valid(
        "stream-ends-with-ff", purpose, "COMMON-binary", unended(tokens) + bitarray("1"), meaning(tokens), False
    )


def cases() -> Iterator[Case]:
    for group in (alignments, after_end, first_bytes, last_bytes):
        yield from group()
