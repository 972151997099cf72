"""Valid streams that depend on the exact hash and on what the model holds."""

from collections.abc import Iterator

from lzconform.formats.lzp.cases.build import flagged
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case


def cases() -> Iterator[Case]:
    for topic in initial_state, hash_bits, collisions, stores, late_state:
        yield from topic()


def context(hash_value: int) -> bytes:
    """Four bytes that lead to a hash, whatever came before. Few are zero, which a fresh model would predict."""
    high, low = divmod(hash_value ^ 0x1000 ^ 0x0630, 256)
    return bytes([0x71, high, 0x63, low])


def initial_state() -> Iterator[Case]:
    cites = "LZP-initial-state"
    yield flagged("first-byte-predicted-zero", "The model starts as zeros, not as empty.", cites, b"\0", "1")
    yield flagged("unseen-context-predicts-zero", "A slot never written predicts 00.", cites, b"xy\0z\0", "00101")
    purpose = "The model does not start as spaces, as that of some other Predictor programs does."
    yield flagged("spaces-are-not-predicted", purpose, cites, b"  a ", "0000")
    purpose = "The first byte is stored at hash 0, where a later context finds it."
    yield flagged("first-byte-stored-at-hash-zero", purpose, f"{cites} LZP-literal", b"Q" + context(0) + b"Q", "1")
    purpose = "Slots all over the model start as zero, whatever was in memory or in the stream before."
    data = b"".join(context(slot) + b"\0" for slot in (*range(0x00FF, 0x10000, 0x0F00), 0x8000, 0x4551, 0x5551))
    yield flagged("whole-model-starts-zeroed", purpose, cites, data, "1")


def hash_bits() -> Iterator[Case]:
    for bit in 0, 3, 4, 7, 8, 11, 12, 15:
        one, other = context(0x2A55), context(0x2A55 ^ 1 << bit)
        purpose = f"Two hashes that differ only in bit {bit} have slots of their own."
        yield flagged(f"hash-bit-{bit}-counts", purpose, "LZP-hash", one + b"X" + other + b"Y" + one + b"X", "1")
    for slot in 0x7FFF, 0x8000, 0xFFFF:
        purpose = f"Slot {slot:04X} is there, apart from slot 0, despite a signed or short index."
        data = context(slot) + b"X" + context(0) + b"Y" + context(slot) + b"X"
        yield flagged(f"hash-{slot:04x}", purpose, "LZP-hash", data, "1")


def collisions() -> Iterator[Case]:
    for name, purpose, one, other in (
        ("drops-fifth-byte", "A byte five back has left the hash.", b"1abcd", b"2abcd"),
        ("drops-high-half-of-fourth-byte", "Only four bits of the byte four back count.", b"\x11bcd", b"\xe1bcd"),
        ("is-xor-not-sum", "Overlapping bits cancel: they are not added or ORed.", b"ab\x01\x10", b"ab\x02\x20"),
        ("keeps-whole-byte", "All 8 bits of a byte enter the hash, not 4.", b"ab\x13\x45", b"ab\x17\x05"),
        ("of-literal-is-unsigned", "A literal above 7F is not sign-extended.", b"ab\x01\x85", b"ab\x09\x05"),
        ("of-older-byte-is-unsigned", "No sign bits linger from a byte before.", b"a\x01\x85d", b"a\x09\x05d"),
    ):
        yield flagged(f"hash-{name}", purpose, "LZP-hash", one + b"X" + other + b"X", "1")
    purpose = "A predicted byte above 7F is not sign-extended on its way from the model into the hash."
    data = b"wxab\x01\x85" + b"ab\x09\x05X" + b"wxab\x01\x85X"
    yield flagged("hash-of-predicted-is-unsigned", purpose, "LZP-hash LZP-predicted", data, "11")
    purpose = "A predicted byte moves the hash just as a literal does."
    yield flagged("hash-moves-after-predicted", purpose, "LZP-hash", b"abcdefg-abcdefg", "111")
    purpose = "A predicted zero moves the hash too."
    yield flagged("hash-moves-after-zero", purpose, "LZP-hash", b"abcd\0X-abcd\0X", "11")
    purpose = "The hash carries on across a group boundary, and no control byte enters it."
    yield flagged("hash-crosses-groups", purpose, "LZP-hash", b"-abcdXabcdX", "1")


def stores() -> Iterator[Case]:
    for name, purpose, followers, last_flag in (
        ("literal-replaces-entry", "A slot holds the latest literal, not the first.", b"XYY", "1"),
        ("replaced-entry-is-forgotten", "A slot holds one byte, so the older is a literal again.", b"XYX", "0"),
        ("one-miss-replaces-many-hits", "A slot holds the latest byte, not the commonest.", b"XXXXYY", "1"),
        ("prediction-keeps-entry", "A slot is not cleared by being used.", b"XXX", "1"),
        ("literal-zero-replaces-entry", "A literal 00 is stored like any other.", b"X\0\0", "1"),
        ("top-bit-is-compared", "A byte that differs from the guess only in its top bit is a miss.", b"X\xd8", "0"),
    ):
        data = b"".join(b"abcd" + bytes([byte]) for byte in followers)
        yield flagged(name, purpose, "LZP-literal LZP-encode", data, last_flag)
    purpose = "A literal is stored under the hash from before it, not after."
    yield flagged("store-precedes-hash-update", purpose, "LZP-literal", b"abcdeabcde", "0000000001")
    purpose = "A colliding context overwrites the slot, as the model keeps no keys."
    data = b"ab\x01\x10X" + b"ab\x02\x20Y" + b"ab\x01\x10Y"
    yield flagged("collision-overwrites-entry", purpose, "LZP-literal LZP-hash", data, "1")
    purpose = "A run of FF settles on one slot, and a signed model entry must still compare equal."
    yield flagged("run-of-ff", purpose, "LZP-encode LZP-hash", b"\xff" * 12, "000001111111")


def late_state() -> Iterator[Case]:
    for size in 300, 4200:
        purpose = f"All of some {size} entries are kept, as the model has no smaller capacity."
        yield flagged(f"model-holds-{size}-entries", purpose, "LZP-predicted", noise("entries", size) * 2, "1")
    purpose = "Each of the 65536 slots is written and then read, and no state is reset in over 128 KiB."
    tour = bytes(0xA0 | digit for digit in every_hash_once())
    yield flagged("model-every-slot", purpose, "LZP-hash LZP-predicted", tour * 2 + tour[:5], "1" * 65536)


def every_hash_once() -> Iterator[int]:
    """A de Bruijn cycle of hex digits: always take the greatest digit that leads to a new hash."""
    unused, last_three = [16] * 4096, 0
    for _ in range(65536):
        unused[last_three] -= 1
        digit = unused[last_three]
        yield digit
        last_three = (last_three << 4 | digit) & 0xFFF
