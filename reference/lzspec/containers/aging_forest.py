"""Items with parents, of which the childless can be had in order of age."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import count
from typing import Generic, TypeVar

from sortedcontainers import SortedDict

Item = TypeVar("Item")


class AgingForest(Generic[Item]):
    """Stands for a list in which an item goes to the end when it is added or touched."""

    def __init__(self, parent_of: Callable[[Item], Item | None]) -> None:
        self._parent_of = parent_of
        self._clock = count()
        self._times: dict[Item, int] = {}
        self._children: Counter[Item] = Counter()
        self._childless: SortedDict[int, Item] = SortedDict()

    def childless(self) -> Iterator[Item]:
        """The items that are no other's parent, from the one added or touched longest ago."""
        return (self._childless[time] for time in self._childless)

    def add(self, item: Item) -> None:
        """Add an item whose parent, if it has one, is here."""
        if (parent := self._parent_of(item)) is not None:
            self._children[parent] += 1
            self._childless.pop(self._times[parent], None)
        self._times[item] = next(self._clock)
        self._childless[self._times[item]] = item

    def touch(self, item: Item) -> None:
        before, self._times[item] = self._times[item], next(self._clock)
        if before in self._childless:
            self._childless[self._times[item]] = self._childless.pop(before)

    def remove(self, item: Item) -> None:
        """Remove a childless item."""
        del self._childless[self._times.pop(item)]
        if (parent := self._parent_of(item)) is not None:
            self._children[parent] -= 1
            if not self._children[parent]:
                del self._children[parent]
                self._childless[self._times[parent]] = parent
