"""The canonical encoder as plainly as it can be put, so that no expected stream comes from the reference's logic."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice

from lzconform.formats.lzd.builder import DEFAULT, Entry, History, LzdBuilder, Pair, Part, Setup, Token


class Encoder:
    """Lists the candidates for each token and takes the best. Too slow for more than some hundred tokens."""

    def __init__(self, data: bytes, setup: Setup) -> None:
        self.rest, self.setup, self.builder = data, setup, LzdBuilder(setup)
        self.window = bytes(min(len(data), 256**setup.length + 2))
        self.history: list[bytes] = []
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

    def preference(self, base_size: int, token: Token) -> tuple[int, ...]:
        return self.builder.fork().add([token]).position, -base_size, *(part.identifier for part in token if part)

    def tokens(self) -> Iterator[Token]:
        while self.rest:
            candidates = list(self.candidates())
            most = max(size for size, _, _ in candidates)
            _, _, token = min((each for each in candidates if each[0] == most), key=lambda c: self.preference(*c[1:]))
            yield token
            self.builder.token(*token)
            self.history.insert(0, self.rest[:most])
            self.window, self.rest = self.window + self.rest[:most], self.rest[most:]


def canonical_tokens(data: bytes, setup: Setup = DEFAULT) -> list[Token]:
    return list(Encoder(data, setup).tokens())
