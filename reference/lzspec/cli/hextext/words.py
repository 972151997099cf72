"""Hex digits between separators, and the lists of other numbers that could pass for them."""

import re
from collections.abc import Sequence

DIGIT = "[0-9a-fA-F]"
WORD = re.compile(r"""(?:\\x)?[^\s,;:\-{}\[\]()"'`\\]+|\\""")
PREFIXES = ("0x", "0X", "\\x")
WORD_DIGITS = (4, 8, 16)
OD_DECIMAL_COLUMNS = {4, 5, 6, 7, 11, 12, 21}
OD_OCTAL_COLUMNS = {4, 7, 12, 23}
DUMP_BYTES = "dump single bytes, as xxd or od -v -tx1 does"


class NotHexError(ValueError):
    """The text cannot be read as bytes without guessing."""


def refusal(line: int, what: str, why: str) -> NotHexError:
    return NotHexError(f"line {line} of the hex has {what[:24]!a}, {why}")


def refusal_at(text: str, start: int, what: str, why: str) -> NotHexError:
    return refusal(text.count("\n", 0, start) + 1, what, why)


def read_words(text: str) -> bytes:
    words = WORD.findall(text)
    if words and (doubt := _doubt(text, words)):
        raise refusal_at(text, text.index(doubt[0]), *doubt)
    stream = bytearray()
    for found in WORD.finditer(text):
        digits = _digits(word := found[0])
        if not re.fullmatch(f"{DIGIT}+", digits):
            why = "which stands for bytes that were left out" if re.search(r"\.\.\.|…", word) else "which is not hex"
        elif word.startswith("\\x") and len(digits) > 2:
            why = "where \\x may take two digits or all; write a string as b'...', and plain hex without \\x"
        elif len(digits) % 2 and not (len(digits) == 1 and digits != word):
            why = "an odd number of digits; a byte takes two, and decimal and octal are not read"
        else:
            stream += bytes.fromhex(digits.zfill(2))
            continue
        raise refusal_at(text, found.start(), word, why)
    return bytes(stream)


def od_columns(lines: Sequence[str]) -> str | None:
    """What these lines hold, if they are laid out as od lays out anything but bytes in hex."""
    if not all(re.fullmatch("(?: ++-?[0-9a-f]++)++ *", line) for line in lines):
        return None
    columns = [column for line in lines for column in re.findall(r" +\S+", line.rstrip())]
    if len(widths := set(map(len, columns))) != 1:
        return None
    for kind, allowed, pattern in (
        ("words, whose byte order is not known", {digits + 1 for digits in WORD_DIGITS}, " [0-9a-f]+"),
        ("decimal numbers", OD_DECIMAL_COLUMNS, " +-?(?:0|[1-9][0-9]*)"),
        ("octal numbers", OD_OCTAL_COLUMNS, " [0-3][0-7]+"),
    ):
        if widths <= allowed and all(re.fullmatch(pattern, column) for column in columns):
            return kind
    return None


def _digits(word: str) -> str:
    return word[2:] if word.startswith(PREFIXES) else word


def _may_be_bits(words: list[str]) -> bool:
    if all(re.fullmatch("0b[01]{8}", word) for word in words):
        return True
    if not (all(re.fullmatch("[01]{8,}", word) for word in words) and len(digits := "".join(words)) >= 16):
        return False
    # Or they are the 32-bit numbers of a Huffman header.
    return "1" in digits[:16] and any("1" in digits[start : start + 5] for start in range(0, len(digits), 8))


def _doubt(text: str, words: list[str]) -> tuple[str, str] | None:
    """A word that shows why the text may be something other than bytes in hex, and the reason."""
    if kind := od_columns([line for line in text.split("\n") if line]):
        return words[0], f"in a column as od writes {kind}; {DUMP_BYTES}, or remove the spaces in front"
    if signed := re.search(r"(?<![^\s,{\[(])-(?:0[xX])?[0-9]\w*", text):
        return signed[0], "a negative number; print the bytes in hex, from 00 to ff"
    if _may_be_bits(words):
        return words[0], "which may be bits; if it is hex, put a space after each byte"
    is_list = bool(re.search(r"[{\[(]", text)) and not re.search("[\"']", text)
    prefixed = [word for word in words if word.startswith(("0x", "0X"))]
    wide = [word for word in prefixed if len(word) - 2 in WORD_DIGITS]
    if wide and len(prefixed) > 1 and (is_list or len(set(map(len, prefixed))) == 1):
        return wide[0], "one of several words, whose byte order is not known; give single bytes"
    if prefixed and (is_list or "," in text):
        numbers = [word for word in words if re.fullmatch("[0-9]{1,3}|0[0-3][0-7]{2}", word) and word != "00"]
    elif is_list and all(
        re.fullmatch("[0-9]|[1-9][0-9]{1,2}|0[0-3]?[0-7]{2}", word) and word != "00" for word in words
    ):
        numbers = words
    else:
        numbers = []
    if numbers:
        return numbers[0], "in a list that may be decimal or octal; if it is hex, write 0x before each byte"
    return None
