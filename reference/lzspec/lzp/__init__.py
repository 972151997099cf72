"""LZP, as in spec/lzp.md."""

from collections.abc import Iterable

from lzspec.bits import BYTE_BITS, BitReader
from lzspec.buffers import Buffer, as_bytes, several
from lzspec.framing import Cursor, begin_decoding, begin_encoding, end_encoding
from lzspec.limits import MAX_SIZE
from lzspec.lzp.model import BITS, MODEL, SHIFT, Predictor
from lzspec.output import Output
from lzspec.parameters import FileValue
from lzspec.trace import FieldKind, Trace, show_byte

PARAMETERS = (SHIFT, BITS, MODEL)

# Stream layout

GROUP_SIZE = 8

CONTROL = FieldKind("control", "LZP-flag-order", meaning=lambda value: f"flags 0 to 7 are {f'{value:08b}'[::-1]}")
LITERAL = FieldKind("literal", "LZP-literal", meaning=show_byte, opens_token=True)
PREDICTED = FieldKind("predicted", "LZP-predicted", meaning=lambda flag: f"flag {flag} is 1", opens_token=True)


# Decoding


def decode(
    stream: Buffer,
    *,
    shift: int = 4,
    bits: int = 16,
    model: FileValue | None = None,
    max_size: int = MAX_SIZE,
    strict: bool = False,
    trace: Trace | None = None,
) -> bytes:
    """The data of a stream. `model` is the path or the content of a model file.

    An empty stream is empty data (LZP-empty).
    """
    state = Predictor(shift, bits, model)
    reader, output = begin_decoding(stream, max_size, strict, trace)
    while reader.remaining():
        decode_group(reader, state, output)
    return bytes(output.data)


def decode_group(reader: BitReader, state: Predictor, output: Output) -> None:
    """Give up to eight bytes, one for each flag, from the least significant (LZP-flag-order).

    Predicted bytes go on after the stream has run out, until the stop (LZP-tail).
    """
    control = reader.read(CONTROL, BYTE_BITS)
    for flag in range(GROUP_SIZE):
        if control >> flag & 1:
            byte = state.model[state.hash]
            reader.begin(PREDICTED)  # A field of no bits.
            reader.finish(flag)
            requirement = "LZP-predicted" if reader.remaining() else "LZP-tail"
        elif reader.remaining():
            byte = reader.read(LITERAL, BYTE_BITS)
            check_literal(reader, byte, state)
            state.model[state.hash] = byte
            requirement = "LZP-literal"
        else:
            check_stop(reader, control, flag)
            return
        output.give(byte.to_bytes(), requirement)
        state.update_hash(byte)


# Canonical encoding


def encode(
    data: Buffer, *, shift: int = 4, bits: int = 16, model: FileValue | None = None, max_size: int = MAX_SIZE
) -> bytes:
    """The one valid stream for some data.

    Empty data is an empty stream (LZP-empty).
    """
    state = Predictor(shift, bits, model)
    cursor = begin_encoding(data, max_size)
    stream = bytearray()
    while cursor.remaining():
        stream += encode_group(cursor, state)
    return end_encoding(bytes(stream), max_size)


def encode_group(cursor: Cursor[bytes], state: Predictor) -> bytes:
    """The control byte and the literals for the next eight bytes (LZP-encode).

    In a short last group the unused flags are 0.
    """
    control, literals = 0, []
    for flag in range(min(GROUP_SIZE, cursor.remaining())):
        byte = cursor.take()
        if byte == state.model[state.hash]:
            control |= 1 << flag
        else:
            literals.append(byte)
            state.model[state.hash] = byte
        state.update_hash(byte)
    return bytes([control, *literals])


def train(samples: Iterable[Buffer], *, shift: int = 4, bits: int = 16, model: FileValue | None = None) -> bytes:
    """The raw model that is left after encoding each sample in turn, with the hash back at 0 for each."""
    state = Predictor(shift, bits, model)
    for sample in several(samples):
        cursor = Cursor(as_bytes(sample))
        state.hash = 0
        while cursor.remaining():
            encode_group(cursor, state)
    return bytes(state.model)


# Invalid streams: there are none, but three things make a stream class either


def check_stop(reader: BitReader, control: int, stop: int) -> None:
    """The stop is at flag number `stop` of the last control byte."""
    if control >> stop:
        reader.tolerate("LZP-flag-after-stop", f"a flag is 1 after the stop at flag {stop}", CONTROL)
    if stop == 0:
        reader.tolerate("LZP-empty-group", "the last control byte gives no output", CONTROL)


def check_literal(reader: BitReader, byte: int, state: Predictor) -> None:
    """A literal is checked before it is stored."""
    if byte == state.model[state.hash]:
        reader.tolerate("LZP-needless-literal", "the model had predicted this literal")
