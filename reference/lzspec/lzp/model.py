"""LZP's state, and the files that preset it."""

import re

from lzspec.errors import ParameterError
from lzspec.parameters import File, FileValue, Number
from lzspec.textfile import NotTextError, decode_text
from lzspec.trace import counted

SHIFT = Number("shift", 4, "how far the hash moves left for each byte", 0, 24)
BITS = Number("bits", 16, "the width of the hash", 1, 24)
MODEL = File("model", None, "the model at the start, raw or as text")


class Predictor:
    """The model and the hash, which encoder and decoder keep alike. Both start at 0 (LZP-initial-state)."""

    def __init__(self, shift: int, bits: int, model: FileValue | None) -> None:
        self.shift = SHIFT.check(shift)
        self.size = 2 ** BITS.check(bits)
        self.model = bytearray(self.size if model is None else parse_model(MODEL.content(model), self.size))
        self.hash = 0

    def update_hash(self, byte: int) -> None:
        """Take in a byte of data, literal or predicted (LZP-hash).

        The formula holds as written when `bits` is below 8, or `shift` is at least `bits` (LZP-parameters).
        """
        self.hash = ((self.hash << self.shift) ^ byte) % self.size


def parse_model(content: bytes, size: int) -> bytes:
    """The `size` entries of a model file, or ParameterError (LZP-model-file).

    A file of exactly `size` bytes is raw, even if it looks like text.
    """
    if len(content) == size:
        return content
    not_raw = (
        f"the model file has {counted(len(content), 'byte')}, not the {size} of a raw model for these bits, and as text"
    )
    try:
        text = decode_text(content)
    except NotTextError as error:
        raise ParameterError(f"{not_raw} {error}") from None
    entries = bytearray()
    for word in re.finditer(r"[^\s,]+", text):
        digits = word[0].lstrip("0") or "0"
        if not re.fullmatch("[0-9]{1,3}", digits) or int(digits) > 0xFF:
            line_number = text.count("\n", 0, word.start()) + 1
            reason = f"line {line_number} has {word[0][:20]!a}, which is not a number from 0 to 255"
            raise ParameterError(f"{not_raw} {reason}")
        entries.append(int(digits))
        if len(entries) > size:
            raise ParameterError(f"{not_raw} it has more than {size} numbers")
    if len(entries) < size:
        raise ParameterError(f"{not_raw} it has only {counted(len(entries), 'number')}")
    return bytes(entries)


def format_model(model: bytes) -> bytes:
    """The text form, as the author's `lzpd -m` writes it."""
    return "".join(f"{entry}\n" for entry in model).encode()
