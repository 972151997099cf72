"""`lzspec.lzpw` in C."""

from lzspec.buffers import Buffer
from lzspec.fast.engine import Engine, Options
from lzspec.limits import MAX_SIZE
from lzspec.lzpw import PARAMETERS
from lzspec.lzpw.table import MAX_SYMBOLS, PROMOTE
from lzspec.lzpw.units import UNIT, choose_units, parse_alphabet

__all__ = ["PARAMETERS", "decode", "encode"]


def _options(promote: str, max_symbols: int | None, unit: str, alphabet: str | Buffer | None) -> Options:
    options: Options = {"promote": ("symbol", "none", "family").index(PROMOTE.check(promote))}
    if max_symbols is not None:
        options["max_symbols"] = MAX_SYMBOLS.check(max_symbols)
    options["unit"] = ("byte", "utf8").index(UNIT.check(unit))
    if alphabet is not None:
        units = choose_units(unit, None)
        options["alphabet"] = b"".join(map(units.spell, parse_alphabet(alphabet, units)))
    return options


_ENGINE = Engine("lzpw", _options)


def decode(
    stream: Buffer,
    *,
    promote: str = "symbol",
    max_symbols: int | None = None,
    unit: str = "byte",
    alphabet: str | Buffer | None = None,
    max_size: int = MAX_SIZE,
    strict: bool = False,
) -> bytes:
    """The data of a stream, or DecodeError."""
    return _ENGINE.decode(
        stream, max_size, strict, promote=promote, max_symbols=max_symbols, unit=unit, alphabet=alphabet
    )


def encode(
    data: Buffer,
    *,
    promote: str = "symbol",
    max_symbols: int | None = None,
    unit: str = "byte",
    alphabet: str | Buffer | None = None,
    max_size: int = MAX_SIZE,
) -> bytes:
    """The canonical stream for some data, or EncodeError if it is not made of these units."""
    return _ENGINE.encode(data, max_size, promote=promote, max_symbols=max_symbols, unit=unit, alphabet=alphabet)
