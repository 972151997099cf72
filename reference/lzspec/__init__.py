"""Literal reference codecs for LZP, LZD, LZPW, an LZ77 variant and a Huffman container.

Each format is a module with `encode` and `decode`: `from lzspec import lzd`.
"""

from importlib import import_module
from types import ModuleType

from lzspec.errors import DecodeError, EncodeError, ParameterError, SizeLimitError
from lzspec.formats import FORMATS

__version__ = "0.2.0"
__all__ = ["FORMATS", "DecodeError", "EncodeError", "ParameterError", "SizeLimitError"]


def __getattr__(name: str) -> ModuleType:
    # Codecs load on first use, so that the command pays only for the one it runs.
    if name in FORMATS or name == "fast":
        return import_module(f"lzspec.{name}")
    raise AttributeError(f"module 'lzspec' has no attribute {name!r}")
