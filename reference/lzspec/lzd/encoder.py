"""How LZD's canonical encoder chooses a token."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lzspec.bits import BitWriter
from lzspec.containers.prefix_map import PrefixMap
from lzspec.containers.substrings import Substrings
from lzspec.framing import Cursor
from lzspec.lzd.dictionary import Dictionary
from lzspec.lzd.numbers import Categories, Category, Widths
from lzspec.lzd.tokens import SHORTEST_PAIR, Entry, History, Pair, Part, Token, write_token

PAIR_BASES = 256


class Source(NamedTuple):
    """A part, and how many bytes it gives."""

    part: Part
    size: int


class Candidate(NamedTuple):
    token: Token
    size: int
    base_size: int


class Sources:
    """The window, the history and the dictionary, as they are before the token at the cursor (LZD-encode-sources).

    Each search gives one source for every string that the data has at `start`, the longest first.
    """

    def __init__(self, cursor: Cursor[bytes], widths: Widths, dictionary: Dictionary) -> None:
        self.cursor = cursor
        self.longest_pair = 256**widths.length - 1 + SHORTEST_PAIR
        self.window_size = 256**widths.offset - 1 + SHORTEST_PAIR  # Within this, `offset + length` fits.
        # No nearest pair reaches further into the zeros than its own size (LZD-window-zeros).
        self.zeros = min(self.longest_pair, self.window_size, cursor.remaining())
        self.text = Substrings(bytes(self.zeros) + cursor.data)
        self.history_size = 256**widths.history
        self.history = PrefixMap()  # For each string, the number of the newest token that gave it.
        self.tokens = 0
        self.dictionary = dictionary.least_indexes

    def pairs(self, start: int) -> Iterator[Source]:
        """The pairs with the least offsets. Any part of a pair, down to 3 bytes, is a pair as well."""
        window_end = self.zeros + self.cursor.position
        window = range(max(window_end - self.window_size, 0), window_end)
        longest = self.text.longest_match(self.zeros + start, self.longest_pair, window)
        for size in reversed(range(SHORTEST_PAIR, longest + 1)):
            nearest = self.text.rfind(self.zeros + start, size, window)
            yield Source(Pair(offset=window_end - nearest - size, length=size - SHORTEST_PAIR), size)

    def history_entries(self, start: int) -> Iterator[Source]:
        """The history entries with the least indexes, as far as those fit their width."""
        for entry, number in self.history.prefixes(self.cursor.data, start):
            index = self.tokens - 1 - number
            if index < self.history_size:
                yield Source(History(index), len(entry))

    def dictionary_entries(self, start: int) -> Iterator[Source]:
        """The dictionary entries with the least indexes."""
        for entry, index in self.dictionary.prefixes(self.cursor.data, start):
            yield Source(Entry(index), len(entry))

    def advance(self, size: int) -> None:
        """Move past a token, which joins the window and the history (LZD-token-update)."""
        start = self.cursor.position
        self.history[self.cursor.data[start : start + size]] = self.tokens
        self.tokens += 1
        self.cursor.position += size


def choose_token(sources: Sources, categories: Categories) -> tuple[Token, int]:
    """The next token, and how much data it covers.

    Of all candidates it covers the most (LZD-encode-longest). Among those it has the fewest bits
    (LZD-encode-fewest-bits), then the longest base, then the least identifiers (LZD-encode-tie).
    """
    found = list(candidates(sources))
    most = max(candidate.size for candidate in found)
    longest = [candidate for candidate in found if candidate.size == most]
    best = min(longest, key=lambda each: (bits_in(each.token, categories), -each.base_size, each.token.identifiers()))
    return best.token, best.size


def candidates(sources: Sources) -> Iterator[Candidate]:
    """Each base with an addition, or alone if it covers all that is left (LZD-encode-longest).

    Of the pairs only the 256 longest are bases. After one base, only the longest addition of a kind can cover the most.
    """
    position = sources.cursor.position
    pairs = islice(sources.pairs(position), PAIR_BASES)
    for base in *pairs, *sources.history_entries(position), *sources.dictionary_entries(position):
        if base.size == sources.cursor.remaining():
            yield Candidate(Token(base.part, None), base.size, base.size)
        else:
            for kind in sources.pairs, sources.history_entries, sources.dictionary_entries:
                if addition := next(kind(position + base.size), None):
                    yield Candidate(Token(base.part, addition.part), base.size + addition.size, base.size)


def bits_in(token: Token, categories: Categories) -> int:
    """The bits of a token, coded from copies of the present tables (LZD-encode-fewest-bits)."""
    trial = BitWriter()
    write_token(trial, token, Categories(*[Category(width, table.copy()) for width, table in categories]))
    return len(trial.bits)
