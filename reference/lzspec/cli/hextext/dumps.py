"""Dumps, in which each line is an offset, some bytes, and perhaps those bytes again as text.

Offsets and text can both pass for data. So a dump is told by its shape, and then has to agree with itself.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

from lzspec.cli.hextext.words import DIGIT, DUMP_BYTES, OFFSET_OR_DATA, NotHexError, od_columns, refusal

ROW = re.compile(
    rf"""[\s`"']*+(?P<offset>(?:0x)?(?P<digits>{DIGIT}{{8}}`{DIGIT}{{8}}|{DIGIT}{{1,16}}))"""
    r"(?P<colon>(?: <.{1,200}>|h)?:)?(?P<rest>(?P<gap>[ \t]++).*|)"
)
GROUP = re.compile(rf"(?P<gap>[ \t]++|-|(?<=\w) - )(?P<word>(?:0x)?(?P<digits>(?:{DIGIT}{{2}})++))(?![^\s-])")
HEADING = re.compile(
    r"(?:Label|Path): .*|Offset +Bytes +Ascii|(?:Offset(?:\(h\))? +)?00 01 02 03 04 05 06 07 +08 09 0A 0B 0C 0D 0E 0F"
    r"(?: +Decoded text)?|\S+: +file format \S+|(?:Contents|Hex dump) of section \S+",
    re.IGNORECASE,
)
WIDEST_ROW = 256
FRAME = 3
"""What a column of text may have beside its characters: two bars, and a space in the middle."""


@dataclass
class Row:
    number: int
    line: re.Match[str]
    groups: list[re.Match[str]]
    """All that could be data, until `take_text` has run."""
    text: str = ""

    @property
    def offset(self) -> str:
        return self.line["digits"].replace("`", "")

    def data(self, count: int | None = None, step: int = 1) -> bytes:
        return b"".join(bytes.fromhex(group["digits"])[::step] for group in self.groups[:count])

    def after(self, count: int) -> str:
        return self.line["rest"][self.groups[count - 1].end() if count else 0 :].rstrip()

    def refuse(self, why: str, what: str = "") -> NotHexError:
        return refusal(self.number, what or self.line[0].strip(), why)

    def before_text(self) -> int | None:
        """The number of groups, if what follows them is their text."""
        for count in range(len(self.groups), 0, -1) if len(self.groups) <= WIDEST_ROW else ():
            text, data = self.after(count).strip(), self.data(count)
            if len(text) > len(data) + FRAME:
                break
            if text and any(_letters(each) == _letters(data.decode("latin-1")) for each in (text, _unframed(text))):
                return count
        return None

    def surely_has_text(self) -> bool:
        count = self.before_text()
        return count is not None and (self.after(count).startswith("  ") or bool(self.after(len(self.groups))))

    def take_text(self, dump_has_text: bool, may_be_squeezed: bool) -> None:
        """With single spaces and no offset after it, nothing shows where a line's data ends."""
        count = self.before_text()
        if count and (dump_has_text or may_be_squeezed):
            if not dump_has_text:
                raise self.refuse("whose end may be data or a column of text; keep the dump's spaces")
            self.text, self.groups = self.after(count).strip(), self.groups[:count]
        elif rest := self.after(len(self.groups)):
            # In xxd and hexdump -C the layout alone marks the text, which may be stale or in another code.
            self.text = rest.strip()
            if re.fullmatch(f"(?: *{DIGIT}{{2}})++", self.text):
                raise self.refuse(f"which may be data or a column of text; {DUMP_BYTES}", self.text)
            is_marked = self.text != _unframed(self.text) or (self.line["colon"] and rest.startswith("  "))
            if not (is_marked and len(self.text) <= len(self.data()) + FRAME):
                raise self.refuse(f"which is neither hex bytes nor their text; {DUMP_BYTES}", self.text)

    def shows(self, step: int) -> bool:
        """Whether the text has each letter in its place, with each group read forward (1) or backward (-1)."""
        dotted = re.sub(rb"[^ -~]", b".", self.data(step=step)).decode().strip()
        return dotted.replace(" ", ".") in (
            each.strip().replace(" ", ".") for each in (self.text, _unframed(self.text))
        )


def read_dump(text: str) -> bytes | None:
    """None if the text is no dump."""
    lines = {number: line for number, line in enumerate(text.split("\n"), 1) if line.strip(" \t`\"'-()[]{},;:")}
    for number, line in lines.items():
        if line.strip() == "*":
            raise refusal(number, "*", "which stands for lines left out; give od or hexdump -v, and xxd no -a")
    rows = {number: row for number, line in lines.items() if (row := _row(number, line))}
    if not _is_dump(list(rows.values())):
        if suspect := next(filter(_may_have_offset, list(rows.values())[:2]), None):
            raise suspect.refuse(OFFSET_OR_DATA, suspect.line["offset"])
        return None
    for number, line in lines.items():
        if number not in rows and not (number < next(iter(rows)) and HEADING.fullmatch(line.strip())):
            raise refusal(number, line.strip(), "with no offset, unlike the rest of the dump; give only its lines")
    return _read_rows(list(rows.values()))


def _row(number: int, text: str) -> Row | None:
    line = ROW.fullmatch(text)
    if not line or HEADING.fullmatch(text.strip()) or (len(line["digits"]) < 4 and not (line["colon"] and line["gap"])):
        return None
    if line["colon"] and re.match(rf"\s*(?:0x)?{DIGIT}+:", line["rest"]):  # Colons part all its bytes.
        return None
    rest = line["rest"]
    groups: list[re.Match[str]] = []
    while (group := GROUP.match(rest, groups[-1].end() if groups else 0)) and _continues(groups, group):
        groups.append(group)
    return Row(number, line, groups)


def _continues(groups: list[re.Match[str]], group: re.Match[str]) -> bool:
    if not groups:
        return True
    width = len(groups[0]["word"])
    if len(groups[-1]["word"]) < width or len(group["word"]) > width:  # Only the last group can be short.
        return False
    if group["gap"] in (" ", "-") or group["word"].startswith("0x"):
        return True
    return group["gap"] in ("  ", " - ") and len(group["word"]) == 2 == width and len(groups) % 4 == 0


def _is_dump(rows: list[Row]) -> bool:
    for row in rows:
        gap, offset = row.line["gap"] or "", row.offset
        if row.line["colon"] and gap and (len(offset) != 2 or (offset == "00" and len(row.groups) > 1)):
            return True
        if len(offset) > 2 and gap and (row.surely_has_text() or "`" in row.line["digits"]):
            return True
    if not rows or not rows[0].line["rest"].strip():
        return False
    first = rows[0]
    if re.fullmatch("0.{6}", first.offset):  # Only od and hexdump write seven digits.
        return True
    if (
        re.fullmatch("00.*0", first.offset)
        and first.line["gap"] != " "
        and re.match(r"\s+\w\w( \w\w|$)", first.after(0))
    ):
        return True
    if len(rows) < 2 or len(first.offset) != len(rows[1].offset) or not (first.offset[0] == "0" or first.offset[7:]):
        return False
    is_od = re.fullmatch("000...", first.offset) and not rows[-1].line["rest"] and first.offset < rows[-1].offset
    is_round = first.offset.endswith("0") or len(first.data(1)) == 1
    return bool(is_od or (is_round and _bases(first, rows[1])))


def _may_have_offset(row: Row) -> bool:
    words, offset = row.line["rest"].split(maxsplit=2), row.offset
    if not words or len(offset) < 4:
        return False
    if row.line["gap"] != " ":
        is_set_apart = len(row.groups) > 1 or (len(words) == 1 and len(words[0]) == 2 and offset.startswith("00"))
        return is_set_apart and (offset.startswith("00") or len(offset) >= 8)
    # A wide word and a narrow one are the last two groups of plain hex.
    return bool(re.fullmatch("00.*0", offset)) and len(words[0]) < len(offset) and len(words) > 1


def _read_rows(rows: list[Row]) -> bytes:
    full = [row for row in rows if row.line["rest"].strip()]
    if not full:
        raise rows[0].refuse("an offset with no bytes")
    if not full[0].line["colon"] and len(full) < len(rows):
        kind = od_columns([row.line["rest"].partition("  >")[0] for row in full])
        if kind and len(full[0].offset) in (6, 7):
            raise full[0].refuse(f"a dump of {kind}; {DUMP_BYTES}")
    has_text = any(row.surely_has_text() for row in full)
    for row in full:
        is_like_gdb = row.line["colon"] and (row.line["gap"] == "\t" or "<" in row.line["colon"])
        if not row.groups or (is_like_gdb and "0x" not in row.groups[0]["word"]):
            raise row.refuse(f"which is not a dump of bytes in hex; {DUMP_BYTES}, or x/xb in gdb")
        row.take_text(has_text, row is rows[-1] and row.line["gap"] == " ")
        if all(re.fullmatch("(?:[01]{8})+", group["word"]) for group in row.groups) and not row.shows(1):
            raise row.refuse(f"which may be a dump of bits; {DUMP_BYTES}")
    _check_byte_order(full)
    bases = {8, 10, 16}
    for row, following in pairwise(rows):
        if not (bases := bases & _bases(row, following)):
            why = f"an offset that does not follow from the {len(row.data())} bytes of the line before"
            raise following.refuse(why, following.line["offset"])
    return b"".join(row.data() for row in full)


def _check_byte_order(rows: list[Row]) -> None:
    """Some tools group bytes as they come, and others print words, whose first byte may be their last."""
    first = rows[0]
    width = len(first.groups[0]["digits"])
    if width == 2:
        return
    views = {(row.shows(1), row.shows(-1)) for row in rows if row.text}
    is_like_xxd = first.line["colon"] and "0x" not in first.groups[0]["word"]
    is_like_xxd = is_like_xxd and all(len(row.line["gap"]) <= 2 for row in rows)  # xxd -e sets a short word right.
    ends_short = len(rows[-1].groups[-1]["digits"]) < width
    reads_alike = all(row.data() == row.data(step=-1) for row in rows)
    in_order = (True, False) in views or (is_like_xxd and (width not in (8, 16) or ends_short or reads_alike))
    if (False, True) in views or not in_order:
        raise first.refuse(f"a dump of {4 * width}-bit words, whose byte order is not known; {DUMP_BYTES}")


def _bases(row: Row, following: Row) -> set[int]:
    """Those in which the step from one offset to the next is the number of bytes between them."""
    greatest = int(max((row.offset + following.offset).lower()), 16)
    bases = (base for base in (8, 10, 16) if greatest < base)
    return {base for base in bases if int(following.offset, base) - int(row.offset, base) == len(row.data())}


def _unframed(text: str) -> str:
    return text[1:-1] if text[:1] + text[-1:] in ("||", "><") and len(text) > 1 else text


def _letters(text: str) -> str:
    """Tools differ in how they show all else."""
    return re.sub(r"[^!-\-/-~]", "", text)
