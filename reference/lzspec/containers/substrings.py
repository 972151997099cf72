"""Searches for one stretch of a text within another, in a time that hardly depends on the size of either."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import count

EXACT_SIZES = 8


class Pieces:
    """The pieces of one size, one for each place where it fits. Equal pieces have the same number as their name."""

    def __init__(self, names: Sequence[int]) -> None:
        self.names = names
        self._sorted = array("q", sorted(name * len(names) + place for place, name in enumerate(names)))

    def last_like(self, place: int, latest: int) -> int:
        """The last place up to `latest` whose piece equals that at `place`. Negative if there is none."""
        origin = self.names[place] * len(self.names)
        index = bisect_right(self._sorted, origin + latest)
        return self._sorted[index - 1] - origin if index else -1


class Substrings:
    """Knows where the pieces of 1, 2, ... 8, 16, 32, ... bytes are. Two that overlap spell a string of any size."""

    def __init__(self, text: bytes) -> None:
        self._text = text
        self._pieces = {1: Pieces(text)}
        self._match_end = 0
        """Where the latest longest match ended. The next often ends there too."""

    def rfind(self, start: int, size: int, window: range) -> int:
        """`text.rfind(text[start : start + size], window.start, window.stop)`, for a string within the text."""
        piece_size = size if size <= EXACT_SIZES else 1 << size.bit_length() - 1
        pieces, gap = self._of_size(piece_size), size - piece_size
        # The first and the last piece of the string take turns to rule places out, until they agree.
        latest = window.stop - size
        while (head := pieces.last_like(start, latest)) >= window.start:
            if pieces.names[head + gap] == pieces.names[start + gap]:
                return head
            latest = pieces.last_like(start + gap, head + gap) - gap
        return -1

    def longest_match(self, start: int, limit: int, window: range) -> int:
        """The greatest size, up to `limit`, of a string at `start` that `rfind` finds; or 0."""

        def is_missing(size: int) -> bool:
            return size > min(limit, len(self._text) - start) or self.rfind(start, size, window) < 0

        found, step = self._match_end - start, 1
        if found <= 0 or is_missing(found):
            found = 0
        while not is_missing(found + step):
            found, step = found + step, 2 * step
        found += bisect_left(range(found + 1, found + step), True, key=is_missing)
        self._match_end = start + found
        return found

    def _of_size(self, size: int) -> Pieces:
        """A size is indexed when it is first needed, by naming the pairs of smaller pieces that make it up."""
        if size not in self._pieces:
            smaller = size - 1 if size <= EXACT_SIZES else size // 2
            names = self._of_size(smaller).names
            pairs = (head << 32 | tail for head, tail in zip(names, names[size - smaller :], strict=False))
            first_places: dict[int, int] = {}
            names = array("I", map(first_places.setdefault, pairs, count()))
            first_places.clear()  # It is larger than the index.
            self._pieces[size] = Pieces(names)
        return self._pieces[size]
