"""Valid streams: control bytes, endings, and awkward bytes in each role."""

from collections.abc import Iterator

from lzconform.formats.awkward import HAZARDS
from lzconform.formats.lzp.cases.build import PRIMER, data_with_flags, flagged, flags_of
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, valid


def cases() -> Iterator[Case]:
    for topic in examples, controls, endings, awkward_literals, awkward_controls, buffer_edges:
        yield from topic()


def examples() -> Iterator[Case]:
    yield valid(
        "rfc-1978",
        "The one published example, which many faulty implementations also get right.",
        "LZP-encode LZP-flag-order LZP-literal LZP-predicted LZP-hash",
        bytes.fromhex("6041414141410a 6041414141410a 6f410a 6f410a 4142414241420a 6042414241420a 6078787878780a"),
        b"AAAAAAA\n" * 4 + b"ABABABA\nBABABAB\nxxxxxxx\n",
        canonical=True,
        origin="RFC 1978 section 3.1",
    )
    purpose = "The spec's worked example: the sixth byte comes after the input has run out."
    yield valid("spec-six-a", purpose, "LZP-tail LZP-hash", b"\x20AAAAA", b"AAAAAA", canonical=True)
    yield valid("empty", "Empty data has no control byte, and no error.", "LZP-empty", b"", b"", canonical=True)


def controls() -> Iterator[Case]:
    for flag in 0, 1, 6, 7:
        flags = flags_of(1 << flag)
        purpose = f"The control bit of weight {1 << flag} governs byte {flag} of its group and no other."
        yield flagged(f"only-flag-{flag}-set", purpose, "LZP-flag-order", data_with_flags(flags), flags)
    flags = "".join(flags_of(control) for control in range(256))
    purpose = "No value of the control byte is special."
    yield flagged("every-control-byte", purpose, "LZP-flag-order COMMON-bit-order", data_with_flags(flags), flags)
    purpose = "Flags left over from a predicted group must not leak into the next control byte."
    yield flagged("literals-after-predicted-group", purpose, "LZP-encode", bytes(8) + b"abc", "11111111000")
    purpose = "Control bytes follow each other directly when no group has a literal."
    yield flagged("three-predicted-groups", purpose, "LZP-predicted LZP-tail", bytes(24), "1" * 24)
    purpose = "A literal is read most significant bit first, although flags run the other way."
    yield flagged("literal-bit-order", purpose, "COMMON-bit-order LZP-literal", b"\x01\x02\xc4", "000")


def endings() -> Iterator[Case]:
    for size in range(1, 9):
        purpose = f"A last group of {size} in literals is written whole, with no flag or control byte after it."
        yield flagged(f"end-literals-{size}", purpose, "LZP-encode LZP-literal", b"stuvwxyz"[:size], "0" * size)
        purpose = f"The stream ends with a control byte that still has {size} to predict, each from a new hash."
        data = PRIMER + b"efghijkl"[:size]
        yield flagged(f"end-predicted-{size}", purpose, "LZP-tail LZP-predicted LZP-hash", data, "0" + "1" * size)
    for size in 1, 2, 6, 7:
        purpose = f"The last literal is flag 0's, and the end of input must not drop the {size} predicted after it."
        data = b"!" + PRIMER + b"efghijkl"[:size]
        yield flagged(f"end-literal-then-predicted-{size}", purpose, "LZP-tail", data, "0" + "1" * size)
    for size in 1, 4, 7:
        purpose = f"The last literal belongs to flag {size}, after predicted bytes that read nothing."
        data = PRIMER + b"efghijkl"[:size] + b"!"
        yield flagged(f"end-predicted-{size}-then-literal", purpose, "LZP-predicted", data, "1" * size + "0")
    purpose = "An encoder that fills a short group with zeros would find them predicted and set their flags."
    yield flagged("end-short-group-of-zeros", purpose, "LZP-encode", bytes(3), "111")
    purpose = "An encoder that fills a short group from the one before would find those bytes predicted."
    yield flagged("end-short-group-after-same-bytes", purpose, "LZP-encode", b"A" * 17, "1" * 12)
    purpose = "Predicted bytes still come when the last control byte arrives in a read of its own."
    yield flagged("pieces-end-predicted", purpose, "LZP-tail", bytes(19), "1" * 19, pieces=True)
    purpose = "A literal that has not arrived yet is not the stop."
    flags = "01101001" * 12
    yield flagged("pieces-cut-inside-groups", purpose, "LZP-tail", data_with_flags(flags), flags, pieces=True)


def awkward_literals() -> Iterator[Case]:
    for name, (hazard, harm) in HAZARDS.items():
        purpose = f"The model holds and predicts {hazard.hex(' ').upper()}, which {harm}."
        data = b"abcd!" + (b"abcd" + hazard + b"z") * 2
        yield flagged(f"predicted-{name}", purpose, "LZP-predicted COMMON-binary", data, "1" * len(hazard) + "1")
    purpose = "The stream's last byte is a literal 00, which is neither padding nor an empty group."
    yield flagged("stream-ends-with-literal-00", purpose, "LZP-literal COMMON-binary", b"abcdeabcd\0", "0")
    purpose = "Every byte value comes back out of the model."
    yield flagged("predicted-all-256-values", purpose, "LZP-predicted", bytes(range(256)) * 2, "1" * 250)
    purpose = "A whole group of literal FF and 80 to 86 has no end of file in it."
    yield flagged("literal-high-bytes", purpose, "LZP-literal", b"\x80\x81\x82\xff\x83\x84\x85\x86", "0" * 8)


def awkward_controls() -> Iterator[Case]:
    for control in 0x0A, 0x1A, 0x20, 0xFF:
        flags = flags_of(control) + "0"
        purpose = f"The stream's first byte is the control byte {control:02X}, and another group follows."
        yield flagged(f"stream-starts-with-{control:02x}", purpose, "COMMON-binary", data_with_flags(flags), flags)
    purpose = "The stream is the control byte 0D and the literal 0A, which text mode would merge."
    yield valid("stream-is-0d-0a", purpose, "COMMON-binary LZP-tail", b"\r\n", b"\0\n\0\0", canonical=True)
    purpose = "The stream starts like a UTF-8 byte-order mark."
    data = bytes(4) + b"\xbb" + bytes(3)
    data = data_with_flags(flags_of(0xBF), data)
    yield flagged("stream-starts-with-bom", purpose, "COMMON-binary", data, flags_of(0xEF) + flags_of(0xBF))
    purpose = "The stream is one byte, FF, which is eight zeros and not the end of the file."
    yield valid("stream-is-ff", purpose, "LZP-tail LZP-initial-state COMMON-binary", b"\xff", bytes(8), canonical=True)


def buffer_edges() -> Iterator[Case]:
    for size in 256, 4096, 8192:
        purpose = f"Data of exactly {size} bytes leaves an encoder an empty last read, which gives no group."
        yield flagged(f"data-size-{size}", purpose, "LZP-encode", (noise("edge", 61) * size)[:size], "1")
    for size in 512, 4096, 8192:
        # A literal group takes 9 bytes and a predicted one 1.
        flags = "0" * 8 + "1" * 8 * (size - 10) + "11111"
        purpose = f"A stream of exactly {size} bytes ends with a control byte, whose output outlasts the last read."
        yield flagged(f"stream-size-{size}", purpose, "LZP-tail", data_with_flags(flags), flags)
    purpose = "Noise grows by an eighth to past 64 KiB, so groups straddle buffers and outgrow one of the data's size."
    yield flagged("noise-past-64-kib", purpose, "LZP-literal LZP-encode", noise("grow", 66001), "0")
    purpose = "The output is fully eight times the stream and past 64 KiB, which outgrows a guessed buffer."
    yield flagged("zeros-past-64-kib", purpose, "LZP-predicted LZP-tail", bytes(65544), "1" * 65544)
    purpose = "The most growth there can be outgrows a bound that rounds down, and ends one literal short of a group."
    yield flagged("all-literals-8199", purpose, "LZP-literal LZP-encode", data_with_flags("0" * 8199), "0" * 8199)
