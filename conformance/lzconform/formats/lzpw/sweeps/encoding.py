"""Data for an encoder. What is long takes few phrases or low ranks, so that a table in a plain array keeps up."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import product
from math import isqrt

from lzconform.formats.backdrop import Backdrop, Recipes, exact_streams, given, island, letters, prose
from lzconform.formats.families import (
    KIB,
    MIB,
    MULTIPLES,
    SIZES,
    around,
    boundaries,
    end_marks,
    floor,
    in_pieces,
    marks,
    powers,
    sizes,
    sweep,
    trial,
)
from lzconform.formats.lzpw.builder import DEFAULT, WEIGHTS, WORDS, LzpwBuilder, Setup
from lzconform.formats.lzpw.sweeps.parameters import UTF8, WIDE, alphabet, code_points, named
from lzconform.formats.noise import noise
from lzconform.formats.script import Fill, Setting, Step
from lzconform.vectors.sweep import Sweep

ENCODE = "LZPW-encode"
PAIRS = 1 << 16
RECIPES: Recipes = {
    256: ((248, 2), (248, 0), (249, 0)),
    512: ((504, 20), (504, 4), (504, 0)),
    1000: ((992, 0), (991, 0), (992, 18)),
    1024: ((1016, 0), (1015, 0), (1016, 18)),
    2048: ((2040, 22), (2039, 0), (2040, 0)),
    4096: ((4087, 14), (4087, 0), (4088, 0)),
    8192: ((8183, 37), (8183, 0), (8184, 0)),
    10000: ((9991, 37), (9991, 0), (9992, 0)),
    16384: ((16374, 14), (16375, 0), (16376, 0)),
    32768: ((32756, 8), (32756, 0), (32758, 1)),
    65536: ((65524, 10), (65523, 0), (65524, 0)),
    100000: ((136651, 19), (136649, 0), (136651, 0)),
    131072: ((205808, 0), (205807, 0), (205809, 0)),
    262144: ((487978, 4),),
    1048576: ((2188974, 10),),
}


def encoder(setup: Setup = DEFAULT) -> Setting:
    return replace(named(setup), start=partial(Backdrop, 13), directions=("encode",))


ENCODER = encoder()


@cache
def every_pair() -> bytes:
    """Read as a ring, it has each two bytes side by side just once. So all are literals, and make all such symbols."""
    return b"".join(bytes([low, high] if high > low else [low]) for low in range(256) for high in range(low, 256))


def low_ranks(size: int) -> bytes:
    """`every_pair`, then rounds of as many symbols. Each round uses only 256 of them, and makes all their children."""
    data = bytearray(ring := every_pair())
    while len(data) < size:
        step, symbols = (len(data) // PAIRS + 1) // 2, bytearray(2 * PAIRS)
        symbols[::2], symbols[1::2] = ring, ring.translate(bytes((byte + step) % 256 for byte in range(256)))
        data += symbols
    return bytes(data[:size])


def far_ranks(rounds: int) -> bytes:
    """Whole rounds, then symbols that they made: at round numbers, at the edges of codes, and the newest in a row."""
    data, made = low_ranks(PAIRS * (1 + 2 * rounds) + 2), PAIRS * (1 + rounds)
    symbols = {*around([*marks(made), *WEIGHTS], 2), *range(PAIRS, made, made // 50), *range(made - 9000, made, 199)}
    # Taken in order, each has its number for a rank.
    return data + b"".join(data[2 * each - PAIRS :][:3] for each in sorted(symbols) if PAIRS <= each < made)


def _again(builder: Backdrop) -> bytes:
    return builder.fresh(5) * 12


LITERALS = island("literals", "new bytes, which are literals", ENCODE, 4, lambda builder: builder.fresh(4))
PENDING = island("pending", "a pending symbol", f"{ENCODE} LZPW-pending", 3, lambda b: (b.fresh(2) * 4)[:7], 4)
SYMBOL = island("symbol", "a whole symbol", ENCODE, 2, lambda builder: builder.fresh(2) * 2, 2)
SYMBOLS = island("symbols", "symbols that were made just before", ENCODE, 8, _again, 52)
LONG = island("long-phrase", "the start of a long symbol", ENCODE, 0, lambda _: b"")


def _before_zero(builder: Backdrop) -> bytes:
    return (word := builder.fresh(2)) * 2 + b"\0\xfe" + word


def ends() -> Iterator[Sweep]:
    before_zero = island("symbol-before-zero", "a symbol that has a child by zero", ENCODE, 2, _before_zero, 6)
    yield from sizes(ENCODER, "data", [*SIZES, *MULTIPLES], [LONG])
    some = sorted({*powers(2, 128 * KIB, least=512), 4 * KIB + 1, 64 * KIB + 1, 10**4, 10**5, MIB})
    yield from sizes(ENCODER, "data", some, [LITERALS, SYMBOL, PENDING, before_zero])
    yield from floor(ENCODER, "data", LITERALS, (16 * MIB + 100,))
    yield from exact_streams(ENCODER, f"LZPW-end {ENCODE}", low_ranks, RECIPES)


def places() -> Iterator[Sweep]:
    for move in LITERALS, PENDING, SYMBOL, SYMBOLS:
        yield from boundaries(ENCODER, "data", move, 128 * KIB)
        yield from boundaries(ENCODER, "data", move, 100_000, 10, (0, 1, 2))
        yield from boundaries(replace(ENCODER, name="late", first=256 * KIB), "data", move, MIB, 2, (1,))
    yield from end_marks(ENCODER, "data", Backdrop.write)
    for size in (5_000, 200_000):
        yield in_pieces(ENCODER, size, ENCODE)
    for seed in range(32):
        purpose = f"Short blocks make a long stream, so that counts too meet the places in it (noise {seed})."
        yield trial(ENCODER, "boundary", f"blocks-{seed}", purpose, ENCODE, 70_000, given(short_blocks, seed))


def short_blocks(seed: int) -> bytes:
    """Noise in ever more values, so that about every other phrase is a literal."""
    data = noise(f"blocks {seed}", 66_000)
    limits = {at: min(isqrt(2 * at + 200), 256) for at in range(0, len(data), 200)}
    return b"".join(data[at : at + 200].translate((bytes(range(n)) * 20)[:256]) for at, n in limits.items())


def literal_block(count: int) -> bytes:
    """No more than 65,537 bytes can be literals, and those end the data."""
    return (every_pair() + bytes(1))[:count] + b"\0\0\xff" * (count <= PAIRS)


def symbol_block(count: int) -> bytes:
    """The last byte is left over, and so is a literal."""
    return low_ranks(PAIRS + 2 * count + 1)


def ages() -> Iterator[Sweep]:
    for count in (
        *around(powers(2, 32 * KIB, least=512)),
        *around([PAIRS]),
        *(each - less for each in WEIGHTS[13:23:3] for less in (0, 1)),
    ):
        purpose = f"A block has {count:,} literals, which wait for their count."
        yield trial(
            ENCODER,
            "extreme",
            f"literal-count-{count}",
            purpose,
            f"LZPW-blocks {ENCODE}",
            count,
            given(literal_block, count),
        )
    for count in (*around([256, KIB, 4 * KIB, 16 * KIB, 32 * KIB, 64 * KIB]), 128 * KIB, 128 * KIB + 1):
        purpose = f"A block has {count:,} symbols, which wait for their count."
        yield trial(
            ENCODER,
            "extreme",
            f"symbol-count-{count}",
            purpose,
            f"LZPW-blocks {ENCODE}",
            PAIRS + 2 * count,
            given(symbol_block, count),
        )
    for rounds in (2, 4, 16, 31, 55):
        made = PAIRS * (1 + rounds)
        purpose = f"The table grows to {made:,} symbols, and then those of every age are the longest match."
        yield trial(
            ENCODER,
            "age",
            f"table-to-{made}",
            purpose,
            f"{ENCODE} LZPW-append",
            2 * made - PAIRS + 999,
            given(far_ranks, rounds),
        )
    for age in (4 * KIB, 64 * KIB + 1, 256 * KIB + 1, MIB + 1, 3 * MIB):
        purpose = f"The first symbols are the longest match after {age:,} bytes."
        steps: list[Step] = [SYMBOLS, Fill("data", age), lambda builder: builder.write(builder.data[:60])]
        yield trial(ENCODER, "age", f"symbols-{age}-bytes-old", purpose, ENCODE, age + 60, *steps)
    for size, byte in (300, b"\0"), (1030, b"\xff"), (2890, b"a"), (4100, b"\0"):
        purpose, total = f"Phrases of one byte value grow to {size:,}.", size * (size + 1) // 2
        yield trial(
            ENCODER,
            "extreme",
            f"phrase-of-{size}",
            purpose,
            f"{ENCODE} LZPW-pending",
            total,
            given(byte.ljust, total, byte),
        )
    words = replace(ENCODER, start=LzpwBuilder)
    purpose = "Hundreds of varied bytes come back again and again, and part ways only at their ends."
    yield trial(words, "extreme", "varied-phrases", purpose, ENCODE, 600_000, Fill("data", 600_000, WORDS))
    for name, size, step in [
        ("prose", 20_000, given(prose, 20_000)),
        ("prose", 300_000, given(prose, 300_000)),
        ("noise", 200_000, given(noise, "phrases", 200_000)),
        ("two-letters", 500_000, given(letters, 500_000, 2)),
        ("forty-letters", 200_000, given(letters, 200_000, 40)),
    ]:
        purpose = f"{size:,} bytes of {name.replace('-', ' ')} take ranks from all over the table."
        yield trial(ENCODER, "age", f"{name}-{size}", purpose, f"{ENCODE} LZPW-promote", size, step)


def _in_units(setup: Setup, size: int) -> bytes:
    units = setup.members or "a\x7f\x80\u07ff\u0800€\uffff\U00010000𝄞\U0010ffff"
    return "".join([units[byte % len(units)] for byte in noise("units", size)]).encode(setup.encoding)


def _spelled(text: str, _: Backdrop) -> bytes:
    return text.encode()


def parameters() -> Iterator[Sweep]:
    """Pruning removes entries from an encoder's index, and the same phrases then come back."""
    tries = [(Setup(max_symbols=size), 30_000, 4) for size in (1, 2, 3, 16, *around([256]), 1000)]
    tries += [(Setup(max_symbols=size), 40_000, 16) for size in around([4 * KIB])]
    tries += [(Setup(max_symbols=size), 100_000, 256) for size in around([64 * KIB])]
    tries += [(Setup(max_symbols=200), 300_000, 8), (Setup(max_symbols=24), 1_200_000, 20)]
    tries += [(Setup("none"), 200_000, 40), (Setup("none", 1000), 30_000, 4)]
    tries += [(Setup("family"), 12_000, 4), (Setup("family"), 6_000, 40), (Setup("family", 300), 30_000, 4)]
    for setup, size, count in tries:
        setting, purpose = encoder(setup), f"{size:,} bytes of noise in {count} letters use and make many symbols."
        yield trial(
            setting,
            "age",
            f"letters-{count}-{size}",
            purpose,
            f"{setting.cites} {ENCODE}",
            size,
            given(letters, size, count),
        )
    for setup in (UTF8, alphabet(3), alphabet(100), alphabet(257)):
        setting, purpose = encoder(setup), "70,000 units of noise use and make many symbols."
        yield trial(
            setting,
            "age",
            "noise",
            purpose,
            f"{setting.cites} {ENCODE}",
            70_000 * (1 + 2 * (setup.unit == "utf8")),
            given(_in_units, setup, 70_000),
        )
    utf8 = encoder(UTF8)
    purpose = "More code points than 16 bits count are literals in one block, and then come back."
    steps = [given(code_points, 13), given(code_points, 13, 20_000)]
    yield trial(utf8, "extreme", "literal-count-past-65536", purpose, "LZPW-utf8 LZPW-blocks", 340_000, *steps)
    for size, letter in WIDE.items():
        move = island(f"unit-of-{size}", f"a code point of {size} bytes", "LZPW-utf8", size, partial(_spelled, letter))
        yield from boundaries(utf8, "data", move, 128 * KIB, 2, range(1, size))
        yield from sizes(utf8, "data", (4 * KIB, 4 * KIB + 1, 64 * KIB, 64 * KIB + 1), [move])
    purpose = "Code points of each length arrive in pieces, so reads end within them."
    yield sweep(
        utf8, "boundary", "pieces", purpose, "COMMON-short-reads", 30_000, [given(_in_units, UTF8, 10_000)], pieces=True
    )


def no_encoding() -> Iterator[Sweep]:
    ascii_only = encoder(Setup(alphabet="hex:" + bytes(range(1, 128)).hex()))
    faults = [(encoder(UTF8), word, 99) for word in ("80", "e28241", "eda080")]
    faults += [(encoder(UTF8), "e282", 0), (ascii_only, "00", 99), (ascii_only, "80", 0)]
    for (setting, word, after), place in product(faults, (4 * KIB, 64 * KIB, 70_001, MIB)):
        spelling = bytes.fromhex(word)
        purpose = f"The bytes {word}, which are no unit, reach to byte {place + bool(after):,}; {after} more follow."
        end = place + bool(after)
        steps: list[Step] = [Fill("data", end - len(spelling)), given(bytes, spelling), Fill("data", end + after)]
        yield sweep(setting, "extreme", f"{word}-at-{place}", purpose, "LZPW-encode-units", place, steps, "invalid")


def sweeps() -> Iterator[Sweep]:
    for group in (ends, places, ages, parameters, no_encoding):
        yield from group()
