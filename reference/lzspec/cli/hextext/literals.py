"""Strings and arrays as programming languages write them."""

import re

from lzspec.cli.hextext.words import DIGIT, NotHexError, read_words, refusal_at

STRING = re.compile(
    r"""(?P<prefix>\b[bB]|\$)?(?P<quote>["'])(?P<body>(?:\\.|(?!(?P=quote))[^\\\n])*+)(?P=quote)""", re.S
)
DECLARATION = r"(?:[A-Za-z_][\w \t,:;&*\[\]<>]{0,120}=)"
WIDE_TYPE = r"(?i)\b(?:(?:u?int|[ui])(?:16|32|64)(?:_t)?|u?short|u?long|d?word)\b(?! *[=:])"
BEFORE_STRINGS = re.compile(rf"[\s`]*+{DECLARATION}?\s*+(?:bytes|bytearray|\[\]byte|&)?")
BETWEEN_STRINGS = re.compile(r"(?:[\s`+,;(){}\[\]]|\\\n)*+")
PIECE = re.compile(rf"\\x(?P<hex>{DIGIT}{{1,2}})|\\(?P<octal>[0-7]{{1,3}})|\\(?P<letter>.)|(?P<plain>.)", re.S)
ESCAPES = dict(zip("abfnrtv\\'\"", "\a\b\f\n\r\t\v\\'\"", strict=True)) | {"\n": ""}
DOUBTS_WITHOUT_B = {
    rf"\\x{DIGIT}{{3,}}": "where C takes every digit and other languages two; for two, write b before the quote",
    rf"\\\\x{DIGIT}{{2}}": "which may have been escaped twice; if not, write b before the quote",
    rf"^\\x{DIGIT}{{2}}(?:[ ,:-]+\\x{DIGIT}{{2}})+$": "where what parts the escapes may be data; if so, write b before "
    "the quote, and if not, remove the quotes",
}

ARRAY = re.compile(
    rf"\s*+(?P<declared>{DECLARATION}|\$\d+ =)?\s*+"
    r"(?:new byte ?\[\]|\[\](?:byte|uint8)|&|vec!|byteArrayOf"
    r"|(?:bytes|bytearray|Buffer\.from|new Uint8Array|Uint8Array\.from)\()?\s*+"
    r"(?P<items>[{\[(][^{}\[\]()\"']*+[}\])])[\s);]*+(?:unsigned int \w+ = (?P<size>\d{1,12});\s*)?"
)
COMMENTS_AND_CASTS = re.compile(r"/\*[^*\n]{0,200}\*/|//.*|\(byte\)|(?<=[0-9a-fA-F])_?u8\b|\.toByte\(\)")
WRAPPED_HEX = re.compile(
    r"""\s*+(?:<Buffer( [\w .]*)?>|[xX]'(\w*)'|(?:bytes|bytearray)\.fromhex\(["']([\w ]*)["']\)"""
    r"""|Buffer\.from\(["'](\w*)["'], ?["']hex["']\));?\s*"""
)


def read_strings(text: str) -> bytes | None:
    """None unless the text has a string of bytes or with escapes. Other quotes are only punctuation."""
    if not re.search(r"""\b[bB]["']|["'][^"'\\]*+\\[^\n]""", text):
        return None
    stream, end = bytearray(), _end(BEFORE_STRINGS, text, 0)
    while (end := _end(BETWEEN_STRINGS, text, end)) < len(text):
        if not (string := STRING.match(text, end)):
            raise refusal_at(text, end, text[end:].partition("\n")[0], "which is not a whole string; give only those")
        stream += _read_string(string)
        end = string.end()
    return bytes(stream)


def _end(optional: re.Pattern[str], text: str, start: int) -> int:
    return found.end() if (found := optional.match(text, start)) else start


def _read_string(string: re.Match[str]) -> bytes:
    def refuse(what: str, why: str) -> NotHexError:
        return refusal_at(string.string, string.start(), what, why)

    body = string["body"]
    if re.fullmatch(f"{DIGIT}{{2}}(?:[ :-]?{DIGIT}{{2}})*+", body):
        raise refuse(string[0], "which may be hex digits or the bytes of that text; if it is hex, give only the digits")
    if string["prefix"] not in ("b", "B"):
        for pattern, why in DOUBTS_WITHOUT_B.items():
            if found := re.search(pattern, body):
                raise refuse(found[0], why)
    stream = bytearray()
    for piece in PIECE.finditer(body):
        if piece["hex"]:
            stream.append(int(piece["hex"], 16))
        elif piece["octal"] and string[0].startswith('b"') and re.fullmatch("0.+", piece["octal"]):
            raise refuse(piece[0], "which is one byte in Python and more in Rust; write it with \\x")
        elif piece["octal"] and int(piece["octal"], 8) <= 0xFF:
            stream.append(int(piece["octal"], 8))
        elif piece["letter"] in ESCAPES:
            stream += ESCAPES[piece["letter"]].encode()
        elif piece["plain"] and piece[0].isascii():
            stream += piece[0].encode()
        else:
            raise refuse(body[piece.start() :][:6], "whose bytes depend on the language or the encoding; use \\x")
    return bytes(stream)


def read_array(text: str) -> bytes | None:
    """None unless the text is one list with a language's words around it."""
    if wrapped := WRAPPED_HEX.fullmatch(text):
        return read_words("".join(wrapped.groups("")))
    if not (array := ARRAY.fullmatch(bare := COMMENTS_AND_CASTS.sub(" ", text))):
        return None
    start = array.start("items")
    if re.search(r"\w", bare[:start]) and (number := re.search(r"\b(?!0[xX])\w+", array["items"])):
        raise refusal_at(bare, start + number.start(), number[0], "which in code is decimal or a name; hex needs 0x")
    declared = array["declared"] or ""
    if wide := re.search(WIDE_TYPE, declared):
        raise refusal_at(bare, start, wide[0], "a type of words, whose byte order is not known; give single bytes")
    stream = read_words("\n" * bare.count("\n", 0, start) + array["items"])
    for size in array["size"], *re.findall(rf"\b(\d{{1,12}}|0x{DIGIT}{{1,12}})[\]>]", declared):
        if size and int(size, 16 if "x" in size else 10) != len(stream):
            raise refusal_at(bare, start, size, f"as the size of a list that holds {len(stream)}")
    return stream
