"""Other hashes, and preset models."""

from collections.abc import Iterator
from dataclasses import replace

from lzconform.formats.lzp.builder import LzpBuilder
from lzconform.formats.lzp.cases.build import spell
from lzconform.formats.noise import noise
from lzconform.vectors.case import Attachment, Case, valid

HASHES = (
    (0, 16, "A shift of 0 is not taken for the default, and leaves the XOR of all the data."),
    (1, 16, "The least shift that moves keeps 16 bytes in the hash."),
    (5, 16, "The shift need not divide the width."),
    (8, 16, "The author's model of the last two bytes."),
    (15, 16, "A shift one below the width keeps one bit of the old hash."),
    (16, 16, "A shift equal to the width leaves only the last byte."),
    (24, 16, "The greatest shift overflows 32 bits before the mask."),
    (4, 1, "The least width has two slots."),
    (4, 7, "A width below 8 masks the new byte too."),
    (4, 8, "The author's model with a hash of one byte."),
    (4, 9, "A width just past a byte keeps its ninth bit."),
    (4, 15, "A width just below the default drops the top bit."),
    (4, 17, "A width just past the default does not fit 16 bits."),
    (4, 24, "The greatest width needs a model of 16 MiB."),
    (8, 8, "The author's model of the last byte."),
    (0, 1, "Both parameters at their least leave the parity of the data."),
    (2, 5, "With a width below 8 the mask comes after the XOR."),
    (9, 3, "A shift above the width is not reduced to fit it."),
    (12, 24, "A shifted hash of 36 bits is masked, not left negative."),
    (24, 24, "Both parameters at their greatest leave only the last byte."),
)


def cases() -> Iterator[Case]:
    for topic in hashes, raw_models, text_models:
        yield from topic()


def hashes() -> Iterator[Case]:
    for shift, bits, purpose in HASHES:
        data = hash_probe(shift, bits)
        stream = spell(data, shift, bits)
        settings = {"shift": shift, "bits": bits}
        name = f"shift-{shift}-bits-{bits}"
        yield valid(name, purpose, "LZP-parameters LZP-hash", stream, data, canonical=True, parameters=settings)


def hash_probe(shift: int, bits: int) -> bytes:
    """Contexts that differ in the hash's top bit or just above it, then bytes whose contexts often collide."""
    data = b""
    if shift:
        base = noise("context", bits // shift + 2)
        for bit in bits - 1, bits:
            back, place = divmod(bit, shift)
            other = bytearray(base)
            other[-1 - back] ^= 1 << min(place, 7)
            data += base + b"X" + other + b"Y" + base + b"X"
    return data + bytes(byte & 0x93 for byte in noise("collide", 48)) * 2


def preset(name: str, purpose: str, file: Attachment, entries: bytes, shift: int = 4) -> Case:
    """Runs of the model's own predictions, parted by literals that move the hash elsewhere."""
    bits = len(entries).bit_length() - 1
    builder = LzpBuilder(shift, bits, entries)
    for step, literal in enumerate(noise(name, 48)):
        builder.spell(bytes([literal if step % 4 == 3 else builder.guess()]))
    settings: dict[str, int | Attachment] = {"shift": shift, "bits": bits, "model": file}
    plain = bytes(builder.data)
    return valid(name, purpose, "LZP-model-file", builder.stream(), plain, canonical=True, parameters=settings)


def raw_models() -> Iterator[Case]:
    for name, purpose, entries, shift in (
        ("raw-default-hash", "A raw model of 64 KiB is indexed by the exact hash.", noise("model", 65536), 4),
        ("raw-shift-8-bits-8", "A model combines with both other parameters.", noise("model", 256), 8),
        ("raw-two-entries", "The smallest model has two bytes.", b"ab", 4),
        ("raw-like-text", "A file of 2^bits bytes is raw, even if it reads as numbers.", b"1 2\n", 4),
        ("raw-awkward-bytes", "A raw model is not read as text.", b"\xef\xbb\xbf\r\n\x1a\0\xfc", 1),
    ):
        yield preset(f"model-{name}", purpose, Attachment(f"{name}.model", entries), entries, shift)


def text_models() -> Iterator[Case]:
    abc: dict[str, int | Attachment] = {"bits": 2, "model": Attachment("abc.model", b"97,\n98,\n99,\n97,\n")}
    for name, purpose, stream, data in (
        ("spec-model-abc", "The spec's example: a preset model predicts from hash 0.", b"\x3f", b"abcabc"),
        ("model-entry-is-replaced", "A preset model goes on learning.", b"\x06d", b"ddd"),
        ("model-makes-zero-a-literal", "A preset model no longer predicts 00 at the start.", b"\0\0", b"\0"),
        ("model-with-empty-data", "A preset model adds nothing to an empty stream.", b"", b""),
    ):
        yield valid(name, purpose, "LZP-model-file", stream, data, canonical=True, parameters=abc)
    many, few = noise("text model", 256), bytes([10, 255, 128, 9])
    for name, purpose, text, entries in (
        ("lines", "A model has one number a line, as lzpd -m writes it.", "".join(f"{n}\n" for n in many), many),
        ("commas", "Commas alone part the numbers, and no line end follows the last.", "10,255,128,9", few),
        ("mixed-separators", "Any run of white space and commas is one separator.", " 10 ,\t255\n\n128  9,\n", few),
        ("comma-runs", "Commas in a row, or at the start, stand for no number.", ",10,,255, ,128,,,9,,", few),
        ("leading-zeros", "Numbers are decimal, even with a leading 0.", "010\n255\n0128\n009\n", few),
        ("shortest", "The shortest text model is one byte longer than a raw one.", "1 0", b"\1\0"),
    ):
        yield preset(f"model-text-{name}", purpose, Attachment(f"text-{name}.model", text.encode()), entries)
    file = Attachment("text-line-ends.model", b"10\r255\r\n128\n9\r")
    case = preset("model-text-line-ends", "CR parts numbers as LF does, alone or before one.", file, few)
    yield replace(case, requirements=("COMMON-line-ends", *case.requirements))
