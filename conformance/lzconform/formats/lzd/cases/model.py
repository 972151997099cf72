"""LZD restated as plainly as it can be, so that no expected result comes from the reference's own logic."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from lzconform.vectors.case import Attachment, CaseParameters
from lzspec.bits import BitWriter
from lzspec.lzd.numbers import Categories, Widths
from lzspec.lzd.tokens import Entry, History, Pair, Part, Token, write_token

SINGLES = tuple(bytes([value]) for value in range(256))


@dataclass(frozen=True)
class Dictionary:
    """A dictionary file, and what it is meant to say."""

    file: Attachment
    name: bytes
    entries: Sequence[bytes]


@dataclass(frozen=True)
class Setup:
    diction: int = 1
    offset: int = 2
    length: int = 1
    history: int = 2
    header: bool = False
    dictionary: Dictionary | None = None

    @property
    def widths(self) -> Widths:
        return Widths(self.diction, self.offset, self.length, self.history)

    @property
    def entries(self) -> Sequence[bytes]:
        return self.dictionary.entries if self.dictionary else SINGLES

    @property
    def parameters(self) -> CaseParameters:
        given = {**self.widths._asdict(), "header": self.header}
        return {**given, "dictionary": self.dictionary.file} if self.dictionary else given

    @property
    def preamble(self) -> bytes:
        name = self.dictionary.name if self.dictionary else b""
        return b"LZD\0\0" + name.ljust(256, b"\0") + bytes(self.widths) if self.header else b""


DEFAULT = Setup()


def meaning(tokens: Iterable[Token], setup: Setup = DEFAULT) -> bytes:
    window = bytearray()
    history: list[bytes] = []

    def spell(part: Part) -> bytes:
        if isinstance(part, Pair):
            end = len(window) - part.offset
            return bytes(window[at] if at >= 0 else 0 for at in range(end - part.length - 3, end))
        return history[-1 - part.index] if isinstance(part, History) else setup.entries[part.index]

    for token in tokens:
        history.append(b"".join(map(spell, token.parts())))
        window += history[-1]
    return bytes(window)


class Encoder:
    """Lists the candidates for each token and takes the best. Too slow for more than some hundred tokens."""

    def __init__(self, data: bytes, setup: Setup) -> None:
        self.rest, self.setup = data, setup
        self.window = bytes(min(len(data), 256**setup.length + 2))
        self.history: list[bytes] = []
        self.tables = Categories.at_start(setup.widths)
        self.first_index = {entry: index for index, entry in reversed(list(enumerate(setup.entries)))}
        self.entry_sizes = sorted(set(map(len, setup.entries)))

    def pairs(self, data: bytes) -> Iterator[tuple[int, Part]]:
        """The nearest pair for each prefix, longest first."""
        sizes = range(3, min(len(data), 256**self.setup.length + 2) + 1)
        for size in reversed(sizes[: bisect_left(sizes, True, key=lambda size: data[:size] not in self.window)]):
            offset = len(self.window) - self.window.rindex(data[:size]) - size
            if offset + size - 3 < 256**self.setup.offset:
                yield size, Pair(offset, size - 3)

    def sources(self, data: bytes, most_pairs: int) -> list[tuple[int, Part]]:
        found: dict[int, Part] = {}
        for index, entry in enumerate(self.history[: 256**self.setup.history]):
            if data.startswith(entry):
                found.setdefault(len(entry), History(index))
        prefixes = [data[:size] for size in self.entry_sizes if size <= len(data)]
        entries = [(len(each), Entry(self.first_index[each])) for each in prefixes if each in self.first_index]
        return [*islice(self.pairs(data), most_pairs), *found.items(), *entries]

    def candidates(self) -> Iterator[tuple[int, int, Token]]:
        """The size of each token and of its base. A shortened pair is never the addition of a longest token."""
        for size, base in self.sources(self.rest, 256):
            if size == len(self.rest):
                yield size, size, Token(base)
            for more, addition in self.sources(self.rest[size:], 1):
                yield size + more, size, Token(base, addition)

    def bits(self, token: Token) -> int:
        trial = BitWriter()
        write_token(trial, token, self.tables.copy())
        return len(trial.bits)

    def preference(self, base_size: int, token: Token) -> tuple[int, ...]:
        return self.bits(token), -base_size, *(part.identifier for part in token.parts())

    def tokens(self) -> Iterator[Token]:
        while self.rest:
            candidates = list(self.candidates())
            most = max(size for size, _, _ in candidates)
            _, _, token = min((each for each in candidates if each[0] == most), key=lambda c: self.preference(*c[1:]))
            yield token
            write_token(BitWriter(), token, self.tables)
            self.history.insert(0, self.rest[:most])
            self.window, self.rest = self.window + self.rest[:most], self.rest[most:]


def canonical_tokens(data: bytes, setup: Setup = DEFAULT) -> list[Token]:
    return list(Encoder(data, setup).tokens())
