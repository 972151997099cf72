"""`lzspec.lzp` in C."""

from lzspec.buffers import Buffer
from lzspec.fast.engine import Engine, Options
from lzspec.limits import MAX_SIZE
from lzspec.lzp import PARAMETERS, train
from lzspec.lzp.model import BITS, MODEL, SHIFT
from lzspec.parameters import FileValue

__all__ = ["PARAMETERS", "decode", "encode", "train"]


def _options(shift: int, bits: int, model: FileValue | None) -> Options:
    options: Options = {"shift": SHIFT.check(shift), "bits": BITS.check(bits)}
    return options if model is None else options | {"model": MODEL.content(model)}


_ENGINE = Engine("lzp", _options)


def decode(
    stream: Buffer,
    *,
    shift: int = 4,
    bits: int = 16,
    model: FileValue | None = None,
    max_size: int = MAX_SIZE,
    strict: bool = False,
) -> bytes:
    """The data of a stream, or DecodeError. `model` is the path or the content of a model file."""
    return _ENGINE.decode(stream, max_size, strict, shift=shift, bits=bits, model=model)


def encode(
    data: Buffer, *, shift: int = 4, bits: int = 16, model: FileValue | None = None, max_size: int = MAX_SIZE
) -> bytes:
    """The one valid stream for some data."""
    return _ENGINE.encode(data, max_size, shift=shift, bits=bits, model=model)
