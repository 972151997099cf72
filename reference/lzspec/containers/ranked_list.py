"""A list of distinct items that grows at its ends, and whose every operation takes logarithmic time."""

from itertools import count
from typing import Generic, TypeVar

from sortedcontainers import SortedList

Item = TypeVar("Item")


class RankedList(Generic[Item]):
    """Each method does what that of `list` does. Items are in the order of their tickets, so no others need move."""

    def __init__(self) -> None:
        self._numbers = count(1)
        self._tickets: SortedList[int] = SortedList()
        self._ticket_of: dict[Item, int] = {}
        self._item_with: dict[int, Item] = {}

    def __len__(self) -> int:
        return len(self._ticket_of)

    def __contains__(self, item: Item) -> bool:
        return item in self._ticket_of

    def __getitem__(self, index: int) -> Item:
        return self._item_with[self._tickets[index]]

    def index(self, item: Item) -> int:
        return self._tickets.bisect_left(self._ticket_of[item])

    def append(self, item: Item) -> None:
        self._add(item, next(self._numbers))

    def insert(self, index: int, item: Item) -> None:
        if index != 0:
            raise IndexError("an item can be inserted only at the front")
        self._add(item, -next(self._numbers))

    def pop(self, index: int) -> Item:
        item = self[index]
        self.remove(item)
        return item

    def remove(self, item: Item) -> None:
        ticket = self._ticket_of.pop(item)
        self._tickets.remove(ticket)
        del self._item_with[ticket]

    def _add(self, item: Item, ticket: int) -> None:
        self._tickets.add(ticket)
        self._ticket_of[item] = ticket
        self._item_with[ticket] = item
