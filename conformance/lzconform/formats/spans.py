"""Where in the data each token lies. LZD's history entries and LZPW's symbols are both such stretches."""

from array import array
from bisect import bisect_right


class Spans:
    """A run of tokens of one size is kept as one item, so that filler costs nothing here."""

    def __init__(self) -> None:
        self.count = 0
        self._firsts, self._starts = array("Q", [0]), array("Q", [0])

    def __copy__(self) -> "Spans":
        other = Spans()
        other.count, other._firsts, other._starts = self.count, self._firsts[:], self._starts[:]
        return other

    def add(self, end: int, count: int = 1) -> None:
        """So many more tokens, all of one size, have brought the data to `end`."""
        self.count += count
        self._firsts.append(self.count)
        self._starts.append(end)

    def __getitem__(self, token: int) -> tuple[int, int]:
        """The start and end of a token, counting from the first."""
        run = bisect_right(self._firsts, token) - 1
        first, start = self._firsts[run], self._starts[run]
        size = (self._starts[run + 1] - start) // (self._firsts[run + 1] - first)
        start += (token - first) * size
        return start, start + size
