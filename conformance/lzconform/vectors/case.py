"""A case is the source of one vector. Its author states the expected result; the reference only has to agree."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias, TypedDict, Unpack

from bitarray import bitarray

from lzconform.vectors import StreamClass

FROM_SPEC = "derived from the spec"
FROM_REFERENCE = "the reference encoder"


@dataclass(frozen=True)
class Attachment:
    """A file that a parameter names. Cases can share one."""

    name: str
    content: bytes


CaseParameters: TypeAlias = Mapping[str, int | str | Attachment]
Stream: TypeAlias = bytes | bitarray
"""Bits get zero padding."""


@dataclass(frozen=True)
class Case:
    name: str
    purpose: str
    requirements: tuple[str, ...]
    stream_class: StreamClass
    encoded: bytes | None
    plain: bytes | None
    fault_bit: int | None = None
    canonical: bool | None = False
    """True: the stream must be canonical, and encoders are tested too. None: they are, if it happens to be."""
    parameters: CaseParameters = field(default_factory=dict)
    origin: str = FROM_SPEC
    pieces: bool = False


class Options(TypedDict, total=False):
    parameters: CaseParameters
    origin: str
    pieces: bool


def valid(
    name: str,
    purpose: str,
    cites: str,
    stream: Stream,
    plain: bytes,
    canonical: bool | None = None,
    **options: Unpack[Options],
) -> Case:
    """A valid stream and its data. `cites` is requirement IDs between spaces, the main one first."""
    return Case(name, purpose, tuple(cites.split()), "valid", _padded(stream), plain, None, canonical, **options)


def either(
    name: str, purpose: str, cites: str, stream: Stream, plain: bytes, bit: int, **options: Unpack[Options]
) -> Case:
    """A stream of class either, for the first reason cited, which shows at a bit."""
    return Case(name, purpose, tuple(cites.split()), "either", _padded(stream), plain, bit, **options)


def invalid(name: str, purpose: str, cites: str, stream: Stream, bit: int, **options: Unpack[Options]) -> Case:
    """A stream that breaks the first rule cited, at a bit."""
    return Case(name, purpose, tuple(cites.split()), "invalid", _padded(stream), None, bit, **options)


def encoded_by_reference(name: str, purpose: str, cites: str, plain: bytes, **options: Unpack[Options]) -> Case:
    """Data whose canonical stream is too long to derive. Prefer `valid` with `canonical=True`."""
    options["origin"] = FROM_REFERENCE
    return Case(name, purpose, tuple(cites.split()), "valid", None, plain, None, True, **options)


def unencodable(name: str, purpose: str, cites: str, plain: bytes, **options: Unpack[Options]) -> Case:
    """Data that an encoder has to reject."""
    return Case(name, purpose, tuple(cites.split()), "invalid", None, plain, **options)


def _padded(stream: Stream) -> bytes:
    return stream.tobytes() if isinstance(stream, bitarray) else bytes(stream)
