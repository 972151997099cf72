"""The five codecs in C, with the reference's arguments (all but `trace`), results and errors.

`from lzspec import fast; fast.lzd.encode(data)`. A call releases the GIL, and Ctrl-C interrupts it. If lzspec was
installed without a C compiler, AVAILABLE is False and the same functions run the reference.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, cast

from lzspec import formats
from lzspec.fast.engine import AVAILABLE

if TYPE_CHECKING:
    from lzspec.fast import huffman, lz77, lzd, lzp, lzpw

__all__ = ["AVAILABLE", "codec", "huffman", "lz77", "lzd", "lzp", "lzpw"]


def codec(format_name: str) -> formats.Codec:
    """As `lzspec.formats.codec`."""
    formats.codec(format_name)  # Refuses an unknown name.
    return cast(formats.Codec, import_module(f"lzspec.fast.{format_name}"))


def __getattr__(name: str) -> ModuleType:
    # Codecs load on first use, so that the command pays only for the one it runs.
    if name in formats.FORMATS:
        return import_module(f"lzspec.fast.{name}")
    raise AttributeError(f"module 'lzspec.fast' has no attribute {name!r}")
