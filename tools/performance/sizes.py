"""The tables of sizes, which do not depend on the machine."""

import subprocess
from collections.abc import Iterator

from lzspec import FORMATS, fast
from performance.work import GZIP, LZ4, ZSTD, Setup, Table

CODE_BITS = 12
SYMBOLS = 2**CODE_BITS - 256
"""The symbols of two or more bytes that classic LZW's table holds."""


def ratio(size: int, files: list[bytes]) -> str:
    share = size / sum(map(len, files))
    return f"{share:.3f}" if share >= 0.0005 else "< 0.001"


def beside_others(setup: Setup) -> Table:
    programs = [*map(setup.engine, FORMATS), GZIP, LZ4, ZSTD]
    table = [["Input", *(FORMATS.get(program.name, program.name) for program in programs)]]
    for name, data in setup.work.items():
        files, row = setup.canterbury if name == "Corpus" else [data], [name]
        for program in programs:
            runs = (subprocess.run(program.encode, input=file, capture_output=True, check=True) for file in files)
            row.append(ratio(sum(len(done.stdout) for done in runs), files))
        table.append(row)
    return table


def lzw_stretches(data: bytes) -> Iterator[tuple[bytes, int]]:
    """The data between the flushes of LZW that empties its table when a new symbol does not fit, and its phrases."""
    table: set[bytes] = set()
    flushed = start = 0
    while start < len(data):
        end = start + 1
        while end < len(data) and data[start : end + 1] in table:
            end += 1
        if len(table) == SYMBOLS or end == len(data):
            yield data[flushed:end], len(table) + 1
            table, flushed = set(), end
        else:
            table.add(data[start : end + 1])
        start = end


def lzpw_sizes(data: bytes) -> list[int]:
    stretches = list(lzw_stretches(data))
    return [
        (sum(phrases for _, phrases in stretches) * CODE_BITS + 7) // 8,
        sum(len(fast.lzpw.encode(stretch)) for stretch, _ in stretches),
        len(fast.lzpw.encode(data, max_symbols=SYMBOLS)),
        *(len(fast.lzpw.encode(data, promote=promote)) for promote in ("symbol", "none", "family")),
    ]


def lzpw_goals(setup: Setup) -> Table:
    table = [["Input", "LZW", "Flushed", f"`max_symbols={SYMBOLS}`", "Default", "`promote=none`", "`promote=family`"]]
    for name in "canterbury/alice29.txt", "canterbury/kennedy.xls", "canterbury/ptt5", "samples/small_image.jpeg":
        data = setup.file(name)
        table.append([name.partition("/")[2], *(ratio(size, [data]) for size in lzpw_sizes(data))])
    return table
