"""A decoder under the other ways to promote, with pruning, and with other units."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from bitarray import bitarray

from lzconform.formats.backdrop import letters
from lzconform.formats.builder import PLAIN, Move
from lzconform.formats.families import KIB, MIB, around, boundaries, sizes, sweep, trial
from lzconform.formats.lzpw.builder import LzpwBuilder, Setup
from lzconform.formats.lzpw.sweeps import ages
from lzconform.formats.lzpw.sweeps.ages import mixed
from lzconform.formats.lzpw.sweeps.moves import decoder, led
from lzconform.formats.script import Fill, Setting, Step, recall
from lzconform.vectors.sweep import Sweep

WIDE = {2: "é", 3: "€", 4: "𝄞"}
"""A code point for each length."""
UTF8 = Setup(unit="utf8")


def named(setup: Setup) -> Setting:
    """With a name and requirements that follow from the parameters."""
    name, cites = [], []
    for given, word, rule in [
        (setup.promote != "symbol", setup.promote, f"LZPW-promote-{setup.promote}"),
        (setup.max_symbols, f"max-{setup.max_symbols}", "LZPW-prune"),
        (setup.unit == "utf8", "utf8", "LZPW-utf8"),
        (setup.alphabet, f"alphabet-{len(setup.members)}", "LZPW-alphabet"),
    ]:
        if given:
            name.append(word)
            cites.append(rule)
    return decoder(setup, "-".join(name), " ".join(cites))


def alphabet(size: int) -> Setup:
    """Bytes in falling order, or code points of two and three bytes if there are too many."""
    if size <= 256:
        return Setup(alphabet="hex:" + bytes(range(255, 255 - size, -1)).hex())
    return Setup(unit="utf8", alphabet="hex:" + "".join(map(chr, range(0x700, 0x700 + size))).encode().hex())


def code_points(step: int, last: int = 0x10FFFF) -> bytes:
    return "".join(chr(unit) for unit in range(0, last + 1, step) if not 0xD800 <= unit < 0xE000).encode()


def every_rank(builder: LzpwBuilder) -> None:
    """Shows the order of the whole table, or of a sample."""
    size = len(builder.table)
    for rank in range(1, size + 1, 1 + size // 100):
        builder.rank(rank)


def wide_family(count: int, builder: LzpwBuilder) -> None:
    """The first symbol gets so many children, and each of them one of its own. Then all but it are used again."""
    builder.some_literals(2)
    children = []
    for _ in range(count):
        builder.use(0)
        children.append(builder.table.made - 1)
        builder.some_literals(1)
    for child in children * 2:
        builder.use(child)


def deep_family(depth: int, builder: LzpwBuilder) -> None:
    builder.word(depth)
    for size in (2, depth // 2, 3):
        builder.use(builder.word(size))
        every_rank(builder)


def promotion() -> Iterator[Sweep]:
    none, family = named(Setup("none")), named(Setup("family"))
    purpose = "Phrases of both kinds follow each other, with ranks from all over the table."
    yield trial(none, "age", "dense", purpose, "", 130_000, partial(mixed, 20_000, 1))
    yield trial(family, "age", "dense", purpose, "", 15_000, partial(mixed, 2_500, 1))
    for setting, top in (none, MIB), (family, 128 * KIB):
        purpose = f"The table passes each round size up to {top:,} on pending symbols, which are then used."
        yield trial(
            setting, "age", f"table-to-{top}", purpose, "", top, partial(ages.at_counts, top, LzpwBuilder.pending)
        )
    for count in (70, 300):
        purpose = f"A symbol with {count} children and more grandchildren moves them all."
        steps = partial(wide_family, count), partial(LzpwBuilder.use, symbol=0), every_rank
        yield trial(family, "extreme", f"children-{count}", purpose, "", 12 * count, *steps)
    for depth in (70, 300, 1100):
        purpose = f"A symbol with {depth:,} generations of descendants moves them all."
        yield trial(
            family,
            "extreme",
            f"generations-{depth}",
            purpose,
            "",
            depth * (depth + 400) // 2,
            partial(deep_family, depth),
        )


def turned_over(phrases: int, builder: LzpwBuilder) -> None:
    builder.some_literals(max((builder.setup.max_symbols or 0) - 50, 0))
    mixed(phrases, 2, builder)
    every_rank(builder)


def pruning() -> Iterator[Sweep]:
    bounds = [(size, 1500) for size in (1, 2, 3, 16, *around([256]), 1000, *around([4 * KIB]))]
    setups = [(Setup(max_symbols=size), count) for size, count in [*bounds, (64 * KIB, 1500), (64 * KIB + 1, 600)]]
    setups += [(Setup(max_symbols=40), 67_000), (Setup(max_symbols=2000), 9_000)]
    setups += [(Setup(promote, size), 1500) for promote, size in product(("none", "family"), (5, 300))]
    for setup, count in setups:
        purpose = f"The table fills, and is pruned for some {count:,} phrases of both kinds."
        size = (setup.max_symbols or 0) + 4 * count
        yield trial(named(setup), "age", "dense", purpose, "LZPW-prune", size, partial(turned_over, count))
    for count in around([256]):
        setting = named(Setup(max_symbols=4 * count + 40))
        purpose = f"The oldest symbol has {count} children, and stays until the last of them has gone."
        steps: list[Step] = [partial(wide_family, count)]
        steps += [partial(LzpwBuilder.some_literals, count=400), every_rank] * 4
        yield trial(setting, "extreme", f"children-{count}", purpose, "", 20 * count, *steps)


def _canonical(builder: LzpwBuilder) -> None:
    units = builder.members or ("a€𝄞é" if builder.setup.unit == "utf8" else "abcd")
    builder.encode("".join(units[byte % len(units)] for byte in letters(2500, 256)).encode(builder.setup.encoding))


def both_ways() -> Iterator[Sweep]:
    setups = [Setup(promote, size) for promote, size in product(("none", "symbol", "family"), (None, 100))]
    setups += [
        UTF8,
        Setup("family", 64, "utf8"),
        *map(alphabet, (2, 3, 4, 5, 8, 9, 16, 17, 33, 64, 128, 129, 255, 1025)),
    ]
    for setup in setups:
        setting = replace(named(setup), directions=("decode", "encode"))
        purpose = "2,500 units of noise have their canonical stream."
        yield trial(setting, "age", "canonical", purpose, f"{setting.cites} LZPW-encode", 5000, _canonical)


def _wide_literal(size: int, builder: LzpwBuilder) -> None:
    builder.literals(f"x{WIDE[size]}y".encode())
    builder.rank(4)


def _wide_phrase(size: int, pending: bool, builder: LzpwBuilder) -> None:
    builder.literals(f"x{WIDE[size]}".encode())
    builder.use(builder.table.made - 2 + pending)


def _code_points(step: int, last: int, builder: LzpwBuilder) -> None:
    builder.literals(code_points(step, last))


def units() -> Iterator[Sweep]:
    utf8 = replace(named(UTF8), gap=256)
    for size in WIDE:
        name, what, write = f"literal-of-{size}", f"a literal of {size} bytes", partial(_wide_literal, size)
        depths = sorted({*range(0, 8 * size, 8), *range(3, 8 * size, 9)})
        yield from boundaries(
            utf8, "stream", led(name, what, "LZPW-utf8", write, "stream", 12, 8 * size), 128 * KIB, 2, depths
        )
        probes = [led(name, what, "LZPW-utf8", write, "data", 1, size)]
        for kind, lead in ("symbol", 2 + size), ("pending", 1 + 2 * size):
            what, write = (
                f"the last unit, of {size} bytes, of a {kind} phrase",
                partial(_wide_phrase, size, kind == "pending"),
            )
            probes.append(led(f"{kind}-ending-in-{size}", what, "LZPW-utf8", write, "data", lead, size))
        for probe in probes:
            yield from boundaries(utf8, "data", probe, 128 * KIB, 2, range(1, size))
    for name, step, last, size in ("first-plane", 1, 0xFFFF, 200_000), ("all-planes", 17, 0x10FFFF, 270_000):
        purpose = f"Code points in steps of {step} up to U+{last:X} are literals, and then parts of symbols."
        steps: list[Step] = [partial(_code_points, step, last), partial(mixed, 1000, 0)]
        yield trial(utf8, "extreme", name, purpose, "", size, *steps)
    purpose = "A phrase grows to more bytes than 12 bits count, in a quarter as many code points."
    steps = [partial(LzpwBuilder.literals, data=WIDE[4].encode()), *[LzpwBuilder.pending] * 1030, recall]
    yield trial(utf8, "extreme", "phrase-of-4124", purpose, "", 2_150_000, *steps)


def _short_literals(builder: LzpwBuilder) -> None:
    builder.some_literals(3)
    builder.rank(4)


def alphabets() -> Iterator[Sweep]:
    for size in (5, 100, 257):
        setting = replace(named(alphabet(size)), style=PLAIN, ratio=8 / (size - 1).bit_length() * (1 + (size > 256)))
        width = (size - 1).bit_length()
        move = led(
            "literal",
            f"a literal of {width} bits",
            "LZPW-alphabet",
            _short_literals,
            "stream",
            4 + width,
            width,
        )
        yield from boundaries(setting, "stream", move, 64 * KIB, 2, sorted({1, width // 2, width - 1}))
        yield trial(
            setting, "age", "dense", "Short literals and ranks follow each other.", "", 10_000, partial(mixed, 4000, 4)
        )
        ending = Move(
            "literals",
            "literals of zero bits",
            "LZPW-end",
            lambda b: b.literals(b.members[0].encode(b.setup.encoding) * 2),
            3 + 2 * width,
        )
        yield from sizes(setting, "stream", (4 * KIB, 4 * KIB + 1), [ending])


def _bad_literal(bits: bitarray, builder: LzpwBuilder) -> None:
    builder.bad_literal(bits)
    builder.some_literals(2)
    builder.rank(1)


def bad_literals() -> Iterator[Sweep]:
    faults = [
        (UTF8, word, bitarray(bytes.fromhex(word)), "LZPW-utf8-literal")
        for word in ("e28241", "e09fbf", "eda080", "f4908080")
    ]
    faults.append((alphabet(100), "index-100", bitarray("1100100"), "LZPW-alphabet-index"))
    for (setup, name, bits, cites), (place, depth) in product(
        faults, [(4 * KIB, 8), (64 * KIB, 8), (64 * KIB, 16), (70_001, 0)]
    ):
        purpose = f"A bad literal ({name}) starts {depth} bits before byte {place:,}."
        steps: list[Step] = [Fill("stream", 8 * place - depth - 4), partial(_bad_literal, bits)]
        yield sweep(named(setup), "extreme", f"{name}-{depth}-before-{place}", purpose, cites, place, steps, "invalid")
    for size in (256, 4 * KIB):
        purpose = "The rank is one past max_symbols, long after the table has filled."
        steps = [partial(LzpwBuilder.some_literals, count=2 * size), partial(LzpwBuilder.rank, rank=size + 1), recall]
        yield sweep(
            named(Setup(max_symbols=size)),
            "extreme",
            "rank-past",
            purpose,
            "LZPW-rank-range",
            2 * size,
            steps,
            "invalid",
        )


def sweeps() -> Iterator[Sweep]:
    for group in (promotion, pruning, both_ways, units, alphabets, bad_literals):
        yield from group()
