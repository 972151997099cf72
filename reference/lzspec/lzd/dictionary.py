"""LZD's static dictionaries, and their files (LZD-dictionary-file)."""

import re
from dataclasses import dataclass
from functools import cached_property

from lzspec.buffers import as_bytes
from lzspec.containers.prefix_map import PrefixMap
from lzspec.errors import ParameterError
from lzspec.parameters import File, FileValue
from lzspec.textfile import NotTextError, decode_text

DICTIONARY = File("dictionary", None, "a named dictionary in place of the preset")
NAME_SIZE = 256
SINGLE_BYTES = tuple(bytes([value]) for value in range(256))
MOST_ENTRIES = 1 << 24


@dataclass(frozen=True)
class Dictionary:
    """A name, and entries among which are all 256 single bytes. Only the preset has an empty name."""

    name: str
    entries: tuple[bytes, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "entries", tuple(map(as_bytes, self.entries)))
        if len(self.name.encode()) >= NAME_SIZE or "\0" in self.name:
            raise ParameterError("a dictionary's name has at most 255 bytes, none of them zero")
        if not self.name and self.entries != SINGLE_BYTES:
            raise ParameterError("a dictionary other than the preset needs a name")
        if b"" in self.entries:
            raise ParameterError("a dictionary cannot have an empty entry")
        if missing := set(SINGLE_BYTES).difference(self.entries):
            raise ParameterError(
                f"the dictionary lacks {len(missing)} of the 256 single bytes, first {min(missing).hex()}; "
                "the line 'bytes' adds them all"
            )

    def check_width(self, diction: int) -> None:
        """Raise ParameterError unless `diction` bytes can index every entry."""
        needed = ((len(self.entries) - 1).bit_length() + 7) // 8
        if diction < needed:
            raise ParameterError(f"a dictionary of {len(self.entries)} entries needs diction={needed} or more")

    @cached_property
    def least_indexes(self) -> PrefixMap:
        """For the encoder: each distinct entry, and the least index that it has (LZD-encode-sources)."""
        indexes = PrefixMap()
        for index in reversed(range(len(self.entries))):
            indexes[self.entries[index]] = index
        return indexes


PRESET = Dictionary("", SINGLE_BYTES)


def load_dictionary(value: Dictionary | FileValue | None) -> Dictionary:
    """The dictionary that the parameter stands for."""
    if value is None:
        return PRESET
    return value if isinstance(value, Dictionary) else parse_dictionary(DICTIONARY.content(value))


def parse_dictionary(content: bytes) -> Dictionary:
    """The dictionary in a file, or ParameterError (LZD-dictionary-file). The name comes once, before any entry."""
    try:
        text = decode_text(content)
    except NotTextError as error:
        raise ParameterError(f"in the dictionary file, {error}") from None
    name = ""
    entries: list[bytes] = []
    for number, untrimmed in enumerate(text.split("\n"), start=1):
        line = untrimmed.strip(" \t")
        if not line or line.startswith("#"):
            continue
        if name:
            entries += parse_entries(line, number)
        elif named := re.fullmatch(r"name[ \t]+(.+)", line):
            name = named[1]
        else:
            raise bad_line(line, number, "the file has to start with 'name', a space and the dictionary's name")
        if len(entries) > MOST_ENTRIES:
            raise ParameterError(f"the dictionary file is over the limit of {MOST_ENTRIES} entries")
    if not name:
        raise ParameterError("the dictionary file is empty; it needs the lines 'name NAME' and 'bytes' at least")
    return Dictionary(name, tuple(entries))


def parse_entries(line: str, number: int) -> tuple[bytes, ...]:
    """The entries that a line adds. Quoted text has no escapes, and may hold quotes."""
    if line == "bytes":
        return SINGLE_BYTES
    if quoted := re.fullmatch('"(.+)"', line):
        return (quoted[1].encode(),)
    if re.fullmatch("(?:[0-9a-fA-F]{2} *)+", line):
        return (bytes.fromhex(line),)
    raise bad_line(line, number, "an entry is \"text\" in straight double quotes, pairs of hex digits, or 'bytes'")


def bad_line(line: str, number: int, expected: str) -> ParameterError:
    return ParameterError(f"line {number} of the dictionary file is {line[:40]!a}, but {expected}")
