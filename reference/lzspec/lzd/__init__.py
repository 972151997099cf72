"""LZD, as in spec/lzd.md."""

from lzspec.bits import BitReader, BitWriter
from lzspec.buffers import Buffer
from lzspec.framing import begin_decoding, begin_encoding, end_encoding
from lzspec.limits import MAX_SIZE
from lzspec.lzd.dictionary import DICTIONARY, Dictionary, load_dictionary
from lzspec.lzd.encoder import Sources, choose_token
from lzspec.lzd.header import HEADER, read_header, write_header
from lzspec.lzd.numbers import WIDTHS, Widths, checked_widths, initial_categories
from lzspec.lzd.tokens import (
    ADDITION,
    BASE,
    END,
    IDENTIFIER_BITS,
    PADDING,
    SHORTEST_PAIR,
    TRAILING,
    History,
    Pair,
    Part,
    PartFields,
    read_token,
    write_token,
)
from lzspec.output import Output
from lzspec.parameters import FileValue
from lzspec.trace import FieldKind, Trace

PARAMETERS = (*WIDTHS, HEADER, DICTIONARY)

# Stream layout: tokens.py and numbers.py

# Decoding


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
    trace: Trace | None = None,
) -> bytes:
    """The data of a stream, or DecodeError. `dictionary` may be the path or the content of a dictionary file.

    A header's widths replace the parameters (LZD-header). Whatever follows the message is ignored (LZD-after-end).
    """
    widths = checked_widths(diction, offset, length, history)
    loaded = load_dictionary(dictionary)
    if not HEADER.check(header):
        loaded.check_width(widths.diction)
    reader, output = begin_decoding(stream, max_size, strict, trace)
    if header:
        widths = read_header(reader, loaded)
    decode_message(reader, widths, loaded, output)
    reader.read_padding(PADDING)
    reader.skip_rest(TRAILING)
    return bytes(output.data)


def decode_message(reader: BitReader, widths: Widths, dictionary: Dictionary, output: Output) -> None:
    """Give tokens until a base of 00 (LZD-end), or an addition of 00 (LZD-end-after-base).

    The window and the history change only after the whole token (LZD-token-update).
    """
    categories = initial_categories(widths)
    history: list[slice] = []  # Where in the output each token is, oldest first.
    while token := read_token(reader, categories):
        window_end = len(output.data)
        give_part(token.base, BASE, window_end, history, dictionary, output)
        if token.addition is None:
            break
        give_part(token.addition, ADDITION, window_end, history, dictionary, output)
        history.append(slice(window_end, len(output.data)))


def give_part(
    part: Part, fields: PartFields, window_end: int, history: list[slice], dictionary: Dictionary, output: Output
) -> None:
    """Give the bytes of a base or an addition."""
    if isinstance(part, Pair):
        give_pair(part, fields.length, window_end, output)
    elif isinstance(part, History):
        give_history(part.index, fields.history, history, output)
    else:
        give_entry(part.index, fields.diction, dictionary, output)


def give_pair(pair: Pair, field: FieldKind, window_end: int, output: Output) -> None:
    """Give the `length + 3` bytes that start `offset + length + 3` bytes before the end of the window (LZD-pair).

    Before the first byte of the message the window reads as zeros (LZD-window-zeros).
    """
    size = pair.length + SHORTEST_PAIR
    start = window_end - pair.offset - size
    output.reserve(size, field)
    if start >= 0:
        output.give(output.data[start : start + size], "LZD-pair", start, field)
    else:
        after_zeros = output.data[: max(start + size, 0)]
        output.give(after_zeros.rjust(size, b"\0"), "LZD-window-zeros", start, field)


def give_history(index: int, field: FieldKind, history: list[slice], output: Output) -> None:
    """Give the whole output of an earlier token, where index 0 is the newest (LZD-history)."""
    if index >= len(history):
        reason = f"asks for history entry {index}, but there are only {len(history)}"
        raise output.reader.invalid("LZD-history-index", reason, field)
    entry = history[-1 - index]
    output.give(output.data[entry], "LZD-history", entry.start, field)


def give_entry(index: int, field: FieldKind, dictionary: Dictionary, output: Output) -> None:
    """Give an entry of the dictionary (LZD-entry)."""
    if index >= len(dictionary.entries):
        reason = f"asks for dictionary entry {index}, but there are only {len(dictionary.entries)}"
        raise output.reader.invalid("LZD-entry-index", reason, field)
    output.give(dictionary.entries[index], "LZD-entry", field=field)


# Canonical encoding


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
    """The canonical stream for some data. encoder.py chooses the tokens.

    A base of 00 ends the message, unless the last token had no addition (LZD-encode-end).
    """
    widths = checked_widths(diction, offset, length, history)
    loaded = load_dictionary(dictionary)
    loaded.check_width(widths.diction)
    start = write_header(widths, loaded) if HEADER.check(header) else b""
    cursor, writer = begin_encoding(data, max_size), BitWriter()
    sources, categories = Sources(cursor, widths, loaded), initial_categories(widths)
    token = None
    while cursor.remaining():
        token, size = choose_token(sources, categories)
        write_token(writer, token, categories)
        sources.advance(size)
    if token is None or token.addition:
        writer.write(END, IDENTIFIER_BITS)
    return end_encoding(start + writer.stream(), max_size)
