"""The tables of times."""

from collections.abc import Iterable

from lzconform.bench import inputs
from lzspec import FORMATS, fast
from lzspec.formats import codec
from performance.timing import Seconds, time_calls, time_programs
from performance.work import SAMPLES, Setup, Table, sparse

REFERENCE_BYTES = 100_000
GROWTH_BYTES = 10_000_000
GROWTH_SETTINGS = (*FORMATS, "lzd offset=4 length=4 history=4", "lzpw max_symbols=4095", "lzpw promote=family")
# The ratios that data-compressor-python publishes for LZ77 and Huffman, in the order of the rows.
PUBLISHED = {
    "lz77": (0.833, 0.660, 0.402, 1.094, 0.732, 1.125, 1.124, 1.124, 1.123, 1.123, 1.123),
    "huffman": (0.615, 0.535, 0.526, 1.023, 0.578, 0.960, 0.849, 0.840, 0.840, 0.840, 0.840),
}


def both(values: Iterable[float]) -> str:
    """Two significant digits each, or all of a whole number's."""
    return " / ".join(f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}" for value in values)


def ratios(above: Seconds, below: Seconds) -> list[float]:
    return [one / other for one, other in zip(above, below, strict=True)]


def megabytes(size: int, seconds: Seconds) -> str:
    return both(size / 1e6 / each for each in seconds)


def speed(setup: Setup) -> Table:
    table = [["Format", "Reference, MB/s", "Engine, MB/s", "Peer", *setup.work]]
    for name, title in FORMATS.items():
        peer = setup.peer(name)
        programs = [setup.engine(name), *filter(None, [peer])]
        races = [time_programs(programs, data) for data in setup.work.values()]
        _, reference = time_calls(codec(name), setup.text[:REFERENCE_BYTES])
        row = [title, megabytes(REFERENCE_BYTES, reference), megabytes(len(setup.text), races[0][0])]
        row.append(peer.name if peer else "not given")
        table.append(row + [both(ratios(race[1], race[0])) if peer else "" for race in races])
    return table


def growth(setup: Setup) -> Table:
    kinds = {name: data[:GROWTH_BYTES] for name, data in setup.work.items() if name != "Corpus"}
    kinds["Sparse"] = sparse(GROWTH_BYTES)
    table = [["Setting", *kinds]]
    for setting in GROWTH_SETTINGS:
        program, row = setup.engine(*setting.split()), [f"`{setting}`"]
        for data in kinds.values():
            [small], [large] = (time_programs([program], part) for part in (data[: GROWTH_BYTES // 10], data))
            row.append(" / ".join(f"{factor:.0f}" for factor in ratios(large, small)))
        table.append(row)
    return table


def original_rows(setup: Setup) -> Table:
    work = inputs.files(setup.corpus / "samples" / name for name in SAMPLES)
    names = [*SAMPLES, "Text, for shakespeare.txt", *["Printable"] * len(inputs.PRINTABLE_SIZES)]
    work += [
        inputs.text(inputs.TEXT_BYTES, inputs.find_books(setup.corpus)),
        *map(inputs.printable, inputs.PRINTABLE_SIZES),
    ]
    table = [["Input", "Bytes"]]
    for name in PUBLISHED:
        table[0] += [f"{FORMATS[name]}: published", "ours", "MB/s"]
    for index, (label, each) in enumerate(zip(names, work, strict=True)):
        data, row = each.make(), [label, f"{each.size:,}"]
        for name, published in PUBLISHED.items():
            size, seconds = time_calls(fast.codec(name), data)
            row += [f"{published[index]:.3f}", f"{size / len(data):.3f}", megabytes(len(data), seconds)]
        table.append(row)
    return table
