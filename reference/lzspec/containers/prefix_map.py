"""A dict from byte strings to numbers that also finds the keys which some data starts with."""

from collections.abc import Iterator

from sortedcontainers import SortedList

FIRST_LOOK = 32


class PrefixMap:
    """In sorted order, the keys that some data starts with are all prefixes of the last key that is not above it."""

    def __init__(self) -> None:
        self._values: dict[bytes, int] = {}
        self._sorted: SortedList[bytes] = SortedList([b""])
        self._shorter: dict[bytes, bytes] = {}
        """For each key, the longest other key that it starts with, or the empty string."""
        self._heads: set[bytes] = set()
        """The first 32, 64, 128, ... bytes of longer keys. They say how much data a search has to look at."""

    def __setitem__(self, key: bytes, value: int) -> None:
        """Add a key, which is not empty, or replace its value."""
        if key not in self._values:
            self._shorter[key] = self._longest_prefix(key)
            for longer in self._sorted.irange(minimum=key):
                if not longer.startswith(key):
                    break
                self._shorter[longer] = max(self._shorter[longer], key)
            self._sorted.add(key)
            look = FIRST_LOOK
            while look < len(key):
                self._heads.add(key[:look])
                look *= 2
        self._values[key] = value

    def prefixes(self, data: bytes, start: int) -> Iterator[tuple[bytes, int]]:
        """Each key for which `data.startswith(key, start)`, with its value, the longest first."""
        look = FIRST_LOOK
        while start + look < len(data) and data[start : start + look] in self._heads:
            look *= 2
        key = self._longest_prefix(data[start : start + look])
        while key:
            yield key, self._values[key]
            key = self._shorter[key]

    def _longest_prefix(self, string: bytes) -> bytes:
        key = next(self._sorted.irange(maximum=string, reverse=True))
        while not string.startswith(key):
            key = self._shorter[key]
        return key
