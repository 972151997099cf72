"""Runs, short periods and sparse data: what an implementation's fast paths are written for."""

from collections.abc import Callable, Iterator
from functools import partial

from lzconform.formats.backdrop import just
from lzconform.formats.builder import Builder
from lzconform.formats.families import KIB, powers, sweep
from lzconform.formats.noise import noise
from lzconform.formats.script import Setting
from lzconform.vectors import Direction
from lzconform.vectors.sweep import Sweep

RUN_BYTES = 0x00, 0xFF, 0x20


def runs(cites: str, spell: Callable[[bytes], Builder] | None = None, ratio: int = 1) -> Iterator[Sweep]:
    """With `spell`, which writes the canonical stream, for decoders too. A byte of it gives `ratio` bytes of a run."""
    directions: tuple[Direction, ...] = ("decode", "encode") if spell else ("encode",)
    for name, purpose, size, make in _kinds(ratio):
        setting = Setting(partial(_start, spell, make), directions=directions)
        yield sweep(setting, "extreme", name, purpose, cites, size, ())


def _start(spell: Callable[[bytes], Builder] | None, make: Callable[[], bytes]) -> Builder:
    return spell(make()) if spell else just(make()).run()


def _kinds(ratio: int) -> Iterator[tuple[str, str, int, Callable[[], bytes]]]:
    for byte in RUN_BYTES:
        purpose = f"The data opens with a run of {byte:02X}."
        yield f"opening-run-{byte:02x}", purpose, 620, partial(_stretches, bytes([byte]), 1)
        purpose = f"Single bytes break a run of {byte:02X}, at every distance and phase."
        yield f"sparse-{byte:02x}", purpose, 17_000, partial(_sparse, byte)
    for period in (*range(1, 18), 24, 31, 32, 33, 64):
        purpose = f"Stretches with a period of {period} start and end at every phase."
        yield f"period-of-{period}", purpose, 5000, partial(_stretches, noise(f"period {period}", period), 8)
    for size in (ratio * (buffer + more) for buffer in powers(2, 128 * KIB, least=4 * KIB) for more in (0, 20)):
        purpose = f"The data is {size:,} zeros, so what is left in a buffer looks like more input."
        yield f"all-zeros-{size}", purpose, size, partial(bytes, size)


def _stretches(word: bytes, count: int) -> bytes:
    return b"".join((word * 620)[: 601 + 2 * n] + noise(f"break {n}", 6 + n % 2) for n in range(count))


def _sparse(byte: int) -> bytes:
    gaps = [*range(1, 141), *[72] * 16, *[258] * 8, *range(510, 518)]
    return b"".join(bytes([byte]) * gap + noise(f"sparse {n}", 1) for n, gap in enumerate(gaps))
