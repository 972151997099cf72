"""LZD's optional header."""

from lzspec.bits import BYTE_BITS, BitReader
from lzspec.lzd.dictionary import NAME_SIZE, Dictionary
from lzspec.lzd.numbers import WIDTHS, Widths
from lzspec.parameters import Switch
from lzspec.trace import FieldKind

HEADER = Switch("header", False, "whether the stream starts with the 265-byte header")
MAGIC = b"LZD\0"
REVISION = 0

MAGIC_FIELD = FieldKind("magic", "LZD-header", "LZD-truncated", lambda magic: ascii(magic.to_bytes(len(MAGIC)))[1:])
REVISION_FIELD = FieldKind("revision", "LZD-header", "LZD-truncated")
NAME_FIELD = FieldKind("name", "LZD-header", "LZD-truncated")
WIDTH_FIELDS = [FieldKind("width", "LZD-header", "LZD-truncated", f"{{}} {each.summary}".format) for each in WIDTHS]


def read_header(reader: BitReader, dictionary: Dictionary) -> Widths:
    """The four widths (LZD-header). Each field is checked as soon as it is read."""
    if reader.read(MAGIC_FIELD, len(MAGIC) * BYTE_BITS) != int.from_bytes(MAGIC):
        raise reader.invalid("LZD-header-magic", "the stream does not start with LZD and a zero byte")
    if (revision := reader.read(REVISION_FIELD, BYTE_BITS)) != REVISION:
        raise reader.invalid("LZD-header-revision", f"the revision is {revision}")
    read_name(reader, dictionary)
    widths = []
    for kind, parameter in zip(WIDTH_FIELDS, WIDTHS, strict=True):
        widths.append(reader.read(kind, BYTE_BITS))
        if not parameter.least <= widths[-1] <= parameter.greatest:
            raise reader.invalid("LZD-header-width", f"the width of {parameter.name} is {widths[-1]}")
    return Widths(*widths)


def read_name(reader: BitReader, dictionary: Dictionary) -> None:
    """All 256 bytes have to be the dictionary's name and zeros (LZD-header-name).

    In a trace, the value of the field is the length of the name.
    """
    reader.begin(NAME_FIELD)
    name = reader.take(NAME_SIZE * BYTE_BITS).to_bytes(NAME_SIZE).rstrip(b"\0")
    reader.finish(len(name), describe(name))
    if name != dictionary.name.encode():
        reason = f"the stream needs {describe(name)}, but the decoder has {describe(dictionary.name.encode())}"
        raise reader.invalid("LZD-header-name", reason)


def describe(name: bytes) -> str:
    return f"the dictionary {name.decode(errors='backslashreplace')!a}" if name else "the preset dictionary"


def write_header(widths: Widths, dictionary: Dictionary) -> bytes:
    """The 265 bytes of the header (LZD-header). The name of the preset is all zeros."""
    return MAGIC + bytes([REVISION]) + dictionary.name.encode().ljust(NAME_SIZE, b"\0") + bytes(widths)
