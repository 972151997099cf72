"""Cases that every format shares: bytes that trip text-mode I/O and signed chars, and input that arrives in pieces."""

from collections.abc import Callable, Iterator

from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, Stream, valid

HAZARDS = {
    "00": (b"\x00", "ends a C string"),
    "0a": (b"\n", "text mode turns into 0D 0A and line readers strip"),
    "0d-0a": (b"\r\n", "text mode turns into 0A"),
    "1a": (b"\x1a", "ends a text-mode file on Windows"),
    "80": (b"\x80", "is negative as a signed char and is not UTF-8"),
    "ff": (b"\xff", "equals EOF as a signed char"),
}
"""By name: the bytes, and what goes wrong with them."""


def awkward_cases(spell: Callable[[bytes], Stream]) -> Iterator[Case]:
    """`spell` gives a plain valid stream for some data."""

    def case(name: str, purpose: str, data: bytes, pieces: bool = False) -> Case:
        return valid(name, purpose, "COMMON-binary", spell(data), data, pieces=pieces)

    for name, (hazard, harm) in HAZARDS.items():
        shown = hazard.hex(" ").upper()
        yield case(f"data-starts-with-{name}", f"The data starts with {shown}, which {harm}.", hazard + b"xy")
        yield case(f"data-ends-with-{name}", f"The data ends with {shown}, which {harm}.", b"xy" + hazard)
    yield case("data-all-256-values", "Every byte value is carried unchanged.", bytes(range(256)))
    yield case("data-starts-with-bom", "A text reader would drop the UTF-8 byte-order mark.", b"\xef\xbb\xbfxy")
    yield case("data-is-utf-8", "A text reader would merge these bytes into fewer characters.", "é€𝄞".encode())
    yield case("data-in-white-space", "White space at both ends must not be trimmed.", b" \tx\r \t ")

    yield case("pieces-short", "A read of a byte or two is not the end of the input.", b"pieces", True)
    yield case("pieces-line-ends", "A cut between 0D and 0A changes nothing.", b"a\r\nb\r\n\r\n\x1a\0\xff\r\n", True)
    long = b"".join(noise("pieces", 60)[start : start + 20] for start in range(0, 60, 2))
    yield case("pieces-long", "State and half-read fields carry over from each of many reads to the next.", long, True)
