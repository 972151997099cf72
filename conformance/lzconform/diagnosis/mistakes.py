"""Mistakes that are common enough to look for by name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product

from lzconform.vectors import Parameters
from lzspec import FORMATS
from lzspec.parameters import as_text

Filter = Callable[[bytes], bytes]


@dataclass(frozen=True)
class Mistake:
    id: str
    advice: str
    requirement: str = ""
    """Empty if the failures have to say."""
    blanket: bool = False
    """Whether it only means something if it explains nearly every test."""
    everywhere: bool = False
    """Whether it is another format, rather than something that a few inputs set off."""


@dataclass(frozen=True)
class Variant:
    """A mistake that is the reference with other parameters, or with something done to its input or output."""

    mistake: Mistake
    formats: tuple[str, ...] = tuple(FORMATS)
    parameters: Parameters = field(default_factory=dict)
    reading: Filter = bytes
    writing: Filter = bytes
    unwriting: Filter = bytes
    streams: Filter = bytes
    """Turns its streams into ours, and ours into its."""


_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def _reverse_flags(stream: bytes) -> bytes:
    changed, position = bytearray(stream), 0
    while position < len(changed):
        changed[position] = _REVERSED[changed[position]]
        position += 9 - changed[position].bit_count()
    return bytes(changed)


def _reverse_bits(stream: bytes) -> bytes:
    return stream.translate(_REVERSED)


def _swap_header(stream: bytes) -> bytes:
    return stream[:4][::-1] + stream[4:8][::-1] + stream[8:12][::-1] + stream[12:]


def _other_parameters(format_name: str, requirement: str, what: str, **parameters: int | str | bytes) -> Variant:
    words = " ".join(f"{name}={as_text(value)}" for name, value in parameters.items())
    return Variant(
        Mistake(words, f"it behaves as {words}: {what}", requirement, everywhere=True), (format_name,), parameters
    )


def _replace(old: bytes, new: bytes) -> Filter:
    return lambda content: content.replace(old, new)


def _stop_at(byte: bytes, then: Filter = bytes) -> Filter:
    return lambda content: then(content.partition(byte)[0])


def _text_mode(reading: str, writing: str) -> Variant:
    mistake = Mistake(f"text-mode{reading}{writing}", "text-mode I/O: open input and output as binary", "COMMON-binary")
    write, unwrite = _TEXT_WRITINGS[writing]
    return Variant(mistake, reading=_TEXT_READINGS[reading], writing=write, unwriting=unwrite)


def _end_byte(byte: int) -> Variant:
    advice = f"the input ends at a byte {byte:02X}: keep end-of-file apart from data"
    return Variant(Mistake(f"stop-at-{byte:02x}", advice, "COMMON-binary"), reading=_stop_at(bytes([byte])))


def _as_utf8(content: bytes) -> bytes:
    return content.decode("latin-1").encode()


def _from_utf8(content: bytes) -> bytes:
    return content.decode(errors="replace").encode("latin-1", errors="replace")


FLAGS_REVERSED = Mistake(
    "flags-reversed", "the flag bits are reversed: flag 0 is the lowest bit", "LZP-flag-order", everywhere=True
)
LOW_BIT_FIRST = Mistake("low-bit-first", "bytes are filled from their lowest bit", "COMMON-bit-order", everywhere=True)
LITTLE_ENDIAN = Mistake("little-endian", "the header is little-endian", "HUFFMAN-header", everywhere=True)
DROPPED_TAIL = Mistake("dropped-tail", "a dropped tail: the output is right as far as it goes, but stops early")
IN_STEP = Mistake("in-step", "the output has the right length", blanket=True)
ODD_REJECTION = Mistake("odd-rejection", "if this is its way of rejecting, say so in an adapter file", blanket=True)
ECHO = Mistake("echo", "it copies its input to its output", blanket=True)
SILENCE = Mistake("silence", "it writes nothing: is the output flushed, and sent where it is expected?", blanket=True)
PREFIX = Mistake("prefix", "the output is right after some extra bytes: a magic number, or a message?", blanket=True)
SUFFIX = Mistake("suffix", "the output is right, but more follows: a line end, or a message?", blanket=True)
IN_HEX = Mistake("in-hex", "it writes its result in hex, where the runner needs the bytes", blanket=True)
BAD_STATUS = Mistake("bad-status", "the output is right, but the exit status is not 0", blanket=True)
SWAPPED = Mistake("swapped", "it does the opposite: are the commands to encode and to decode swapped?", blanket=True)
FOREIGN = Mistake("foreign", "it answers in another of the formats: is --format right?", blanket=True)
REFUSAL = Mistake("refusal", "it rejects everything in one direction or both: is the command right?", blanket=True)
COLLAPSE = Mistake("collapse", "it crashes on everything in one direction or both: is the command right?", blanket=True)
BLANKETS = SWAPPED, FOREIGN, BAD_STATUS, IN_HEX, ECHO, SILENCE, PREFIX, SUFFIX, REFUSAL, COLLAPSE
"""Of two that fit, the earlier says more."""

_TO_LF, _TO_CRLF = _replace(b"\r\n", b"\n"), _replace(b"\n", b"\r\n")
_TEXT_READINGS: dict[str, Filter] = {
    "": bytes,
    "-lf-in": _TO_LF,
    "-any-line-end-in": lambda content: _TO_LF(content).replace(b"\r", b"\n"),
    "-stop-at-1a": _stop_at(b"\x1a"),
    "-lf-in-stop-at-1a": _stop_at(b"\x1a", _TO_LF),
}
_TEXT_WRITINGS: dict[str, tuple[Filter, Filter]] = {
    "": (bytes, bytes),
    "-crlf-out": (_TO_CRLF, _TO_LF),
    "-utf-8-out": (_as_utf8, _from_utf8),
}
_HASHES = (8, 8), (8, 16), (4, 8), (4, 12), (4, 15), (3, 16), (5, 16), (4, 20), (4, 16)

VARIANTS = (
    *(
        _text_mode(reading, writing)
        for reading, writing in product(_TEXT_READINGS, _TEXT_WRITINGS)
        if reading or writing
    ),
    _end_byte(0xFF),
    _end_byte(0x00),
    Variant(FLAGS_REVERSED, ("lzp",), streams=_reverse_flags),
    Variant(LOW_BIT_FIRST, ("lzd", "lzpw", "lz77", "huffman"), streams=_reverse_bits),
    Variant(LITTLE_ENDIAN, ("huffman",), streams=_swap_header),
    *(_other_parameters("lzp", "LZP-hash", "another hash", shift=shift, bits=bits) for shift, bits in _HASHES),
    _other_parameters("lz77", "LZ77-token", "the layout of the original description's text", layout="prose"),
    _other_parameters("lz77", "LZ77-prose", "the parameter is ignored", layout="deployed"),
    _other_parameters("lzpw", "LZPW-promote", "symbols never move to the front", promote="none"),
    _other_parameters("lzpw", "LZPW-promote", "descendants move too", promote="family"),
    _other_parameters("lzd", "LZD-number", "the widths of the worked example, not the defaults", offset=1, history=1),
    _other_parameters("lzd", "LZD-header", "a header that was not agreed", header=True),
)
SIGNS = DROPPED_TAIL, IN_STEP, ODD_REJECTION
"""These describe an answer, and are no cause by themselves."""
MISTAKES = {mistake.id: mistake for mistake in (*BLANKETS, *(variant.mistake for variant in VARIANTS), *SIGNS)}
