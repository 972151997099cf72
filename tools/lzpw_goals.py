"""Measures LZPW's three goals against classic LZW, and prints the tables of docs/lzpw-goals.md."""

import argparse
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from lzspec import lzpw
from lzspec.framing import Cursor
from lzspec.lzpw.table import SymbolTable
from lzspec.lzpw.units import BYTES
from lzspec.trace import Field, Trace

CODE_BITS = 12
SYMBOLS = 2**CODE_BITS - 256
"""The symbols of two or more bytes that LZW's table holds."""
SIZES = ("LZW", "LZPW", "none", "family", "flushed", "pruned")


def lzw_phrases(data: bytes) -> list[int]:
    """The length of each phrase of LZW that empties its table when a new symbol does not fit."""
    table: set[bytes] = set()
    lengths, start = [], 0
    while start < len(data):
        end = start + 1
        while end < len(data) and data[start : end + 1] in table:
            end += 1
        if len(table) == SYMBOLS:
            table.clear()
        else:
            table.add(data[start : end + 1])
        lengths.append(end - start)
        start = end
    return lengths


def flushed_lzpw_size(data: bytes) -> int:
    """LZPW's coding with LZW's flushing. No such format exists; it shows what pruning alone is worth."""
    cursor = Cursor(data)
    items: list[lzpw.Literal | lzpw.Rank] = []
    while cursor.remaining():
        items += islice(lzpw.choose_items(cursor, SymbolTable("symbol", None)), SYMBOLS + 1)
    return len(lzpw.write_blocks(items, BYTES))


def lzpw_costs(stream: bytes, label: str, max_symbols: int | None) -> Counter[str]:
    """Items, bits and bytes for literals and for symbols. A block's count is charged to its items."""
    costs: Counter[str] = Counter()
    kind = "symbol"

    def add(fields: list[Field]) -> None:
        nonlocal kind
        for field in fields:
            if field.name == "count":
                kind = "literal" if kind == "symbol" else "symbol"
            if field.name != "padding":
                costs[f"{label} {kind} bits"] += len(field.bits)
            if field.gave:
                costs[f"{label} {kind}s"] += 1
                costs[f"{label} {kind} bytes"] += len(field.gave)

    trace = Trace(sink=add)
    lzpw.decode(stream, max_symbols=max_symbols, trace=trace)
    add(trace.fields)
    return costs


def measure(data: bytes) -> Counter[str]:
    phrases = lzw_phrases(data)
    default, pruned = lzpw.encode(data), lzpw.encode(data, max_symbols=SYMBOLS)
    figures = lzpw_costs(default, "LZPW", None) + lzpw_costs(pruned, "pruned", SYMBOLS)
    for length in phrases:
        kind = "literal" if length == 1 else "symbol"
        figures.update({f"LZW {kind}s": 1, f"LZW {kind} bits": CODE_BITS, f"LZW {kind} bytes": length})
    figures.update(data=len(data), LZW=(len(phrases) * CODE_BITS + 7) // 8, LZPW=len(default), pruned=len(pruned))
    figures.update({promote: len(lzpw.encode(data, promote=promote)) for promote in ("none", "family")})
    figures.update(flushed=flushed_lzpw_size(data))
    return figures


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_heading(*names: str) -> None:
    print_row(names)
    print_row(["---", *["---:"] * (len(names) - 1)])


def print_sizes(name: str, figures: Counter[str]) -> None:
    print_row([name, f"{figures['data']:,}", *(f"{figures[size] / figures['data']:.3f}" for size in SIZES)])


def print_costs(total: Counter[str]) -> None:
    print_heading("Coder", "Literals", "Bits a literal", "Symbols", "Bits a symbol", "Bytes a symbol")
    for label in "LZW", "LZPW", "pruned":
        cells = [label]
        for kind in f"{label} literal", f"{label} symbol":
            cells += [f"{total[f'{kind}s']:,}", f"{total[f'{kind} bits'] / max(total[f'{kind}s'], 1):.2f}"]
        print_row([*cells, f"{total[f'{label} symbol bytes'] / max(total[f'{label} symbols'], 1):.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder; every file in it or below it is measured")
    corpus = parser.parse_args().corpus
    if not (paths := sorted(path for path in corpus.rglob("*") if path.is_file() and path.stat().st_size)):
        parser.error(f"there are no files in {corpus}")
    total: Counter[str] = Counter()
    print_heading("File", "Bytes", *SIZES)
    for path in paths:
        figures = measure(path.read_bytes())
        print_sizes(path.name, figures)
        total += figures
    print_sizes("**All**", total)
    print()
    print_costs(total)


if __name__ == "__main__":
    main()
