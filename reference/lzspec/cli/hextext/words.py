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
OFFSET_OR_DATA = "which may be an offset or data; remove it, or if it is data put a space after each byte"
ROUND_OFFSET = rf"(?:0x)?{DIGIT}{{3,}}0\]?|{DIGIT}0:|{DIGIT}{{4}}:{DIGIT}{{4}}"
LOOKALIKES = {
    r"(?<![^\s,{\[(])(-(?:0[xX])?[0-9]\w*)": "a negative number; print the bytes in hex, from 00 to ff",
    rf"(?m)^ *(:{DIGIT}{{10,}})": "a record of Intel HEX, with its address and checksum; objcopy -O binary converts it",
    r"(?mi)^[ \t]*(d[bd])[ \t]+(?:0x|\w+,)": "which may be an assembler's word; remove it, or if it is data write 0x",
    r"\[ *\w+ *(; *\w+) *\]": "which in Rust is a count of repeats; write out each byte",
    rf"\A\W*+({ROUND_OFFSET})(?:[ \t]+{DIGIT}{{2}}\b){{2}}": OFFSET_OR_DATA,
}
"""Other notations that are made of hex digits and separators alone. The group is the part to quote."""


class NotHexError(ValueError):
    """The text cannot be read as bytes without guessing."""


def refusal(line: int, what: str, why: str) -> NotHexError:
    return NotHexError(f"line {line} of the hex has {what[:24]!a}, {why}")


def refusal_at(text: str, start: int, what: str, why: str) -> NotHexError:
    return refusal(text.count("\n", 0, start) + 1, what, why)


def read_words(text: str) -> bytes:
    words = WORD.findall(text)
    for pattern, why in LOOKALIKES.items():
        if sign := re.search(pattern, text):
            raise refusal_at(text, sign.start(1), sign[1], why)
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
    if all(re.fullmatch("0b[01]+", word) for word in words):
        return len("".join(words)) > len("0b01")
    if not (all(re.fullmatch("[01]{4,}", word) for word in words) and len(digits := "".join(words)) >= 16):
        return False
    # Or they are the 32-bit numbers of a Huffman header.
    return "1" in digits[:16] and any("1" in digits[start : start + 5] for start in range(0, len(digits), 8))


def _may_have_short_offsets(text: str) -> bool:
    """Whether the first line is 00 and a row of a usual width, and the second starts with that width."""
    width = len(text.lstrip().partition("\n")[0].split()) - 1
    return width in (4, 8, 16, 32) and bool(re.match(rf"\s*+(?:0x)?00\s.*\n\s*+(?:0x)?{width:02x}\s", text))


def _doubt(text: str, words: list[str]) -> tuple[str, str] | None:
    """A word that shows why the text may be something other than bytes in hex, and the reason."""
    if kind := od_columns([line for line in text.split("\n") if line]):
        return words[0], f"in a column as od writes {kind}; {DUMP_BYTES}, or remove the spaces in front"
    if _may_have_short_offsets(text):
        return words[0], "which may start a column of offsets; remove that, or if it is data join the lines"
    if _may_be_bits(words):
        return words[0], "which may be bits; if it is hex, put a space after each byte"
    is_list = bool(re.search(r"[{\[(]", text)) and not re.search("[\"']", text)
    prefixed = [word for word in words if word.startswith(("0x", "0X"))]
    wide = [word for word in prefixed if len(word) > len("0xff")]
    if wide and (is_list or (len(prefixed) > 1 and ("," in text or len(wide[0]) - 2 in WORD_DIGITS))):
        return wide[0], "in a list of words, whose byte order is not known; give single bytes"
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
