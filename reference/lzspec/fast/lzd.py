"""`lzspec.lzd` in C."""

from array import array
from itertools import accumulate

from lzspec.buffers import Buffer
from lzspec.fast.engine import Engine, Options
from lzspec.limits import MAX_SIZE
from lzspec.lzd import PARAMETERS
from lzspec.lzd.dictionary import DICTIONARY, Dictionary
from lzspec.lzd.header import HEADER
from lzspec.lzd.numbers import WIDTHS
from lzspec.parameters import FileValue

__all__ = ["PARAMETERS", "decode", "encode"]


def _options(header: bool, dictionary: Dictionary | FileValue | None, **widths: int) -> Options:
    options: Options = {each.name: each.check(widths[each.name]) for each in WIDTHS}
    if isinstance(dictionary, Dictionary):
        bounds = array("I", accumulate(map(len, dictionary.entries), initial=0))
        options["entries"] = dictionary.name.encode(), bounds.tobytes(), b"".join(dictionary.entries)
    elif dictionary is not None:
        options["dictionary"] = DICTIONARY.content(dictionary)
    return options | {"header": HEADER.check(header)}


_ENGINE = Engine("lzd", _options)


def decode(
    stream: Buffer,
    *,
    diction: int = 1,
    offset: int = 2,
    length: int = 1,
    history: int = 2,
    header: bool = False,
    dictionary: Dictionary | FileValue | None = None,
    max_size: int = MAX_SIZE,
    strict: bool = False,
) -> bytes:
    """The data of a stream, or DecodeError. `dictionary` may be the path or the content of a dictionary file."""
    widths = {"diction": diction, "offset": offset, "length": length, "history": history}
    return _ENGINE.decode(stream, max_size, strict, **widths, header=header, dictionary=dictionary)


def encode(
    data: Buffer,
    *,
    diction: int = 1,
    offset: int = 2,
    length: int = 1,
    history: int = 2,
    header: bool = False,
    dictionary: Dictionary | FileValue | None = None,
    max_size: int = MAX_SIZE,
) -> bytes:
    """The canonical stream for some data."""
    widths = {"diction": diction, "offset": offset, "length": length, "history": history}
    return _ENGINE.encode(data, max_size, **widths, header=header, dictionary=dictionary)
