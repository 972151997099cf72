"""A sequence of numbered links, in which a stretch moves in one step and the next small number is found in one."""

import sys
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Link(Generic[Item]):
    """An item and its number. The rest is its node in a splay tree (Sleator and Tarjan, 1985)."""

    __slots__ = ("above", "item", "least", "left", "number", "right", "size")

    def __init__(self, item: Item, number: int) -> None:
        self.item = item
        self.number = number
        self.above: Link[Item] | None = None
        self.left: Link[Item] | None = None
        self.right: Link[Item] | None = None
        self.size = 1
        self.least = number
        """The least number in the subtree, as `size` is its count of links."""

    def index(self) -> int:
        self._splay()
        return self.left.size if self.left else 0

    def at(self, index: int) -> "Link[Item]":
        """The link at an index of this link's sequence."""
        self._splay()
        link: Link[Item] | None = self
        while link:
            before = link.left.size if link.left else 0
            if index == before:
                return link._splay()
            link, index = (link.left, index) if index < before else (link.right, index - before - 1)
        raise IndexError(index)

    def next_below(self, bound: int = sys.maxsize) -> "Link[Item]":
        """The first link after this one whose number is below a bound."""
        link = self._splay().right
        while link:
            if link.left and link.left.least < bound:
                link = link.left
            elif link.number < bound:
                return link._splay()
            else:
                link = link.right
        raise IndexError(bound)

    def renumber(self, number: int) -> None:
        if number != self.number:
            self._splay()
            self.number = number
            self._sum_up()

    def cut_up_to(self, stop: "Link[Item]") -> None:
        """Make the stretch from this link to just before a later one a sequence of its own."""
        before = self._splay()._swap_left(None)
        stop._splay()._swap_left(before)

    def put_before(self, other: "Link[Item]") -> None:
        """Put the whole sequence that starts with this link in front of a link of another sequence."""
        self._splay()._swap_left(other._splay()._swap_left(None))
        other._swap_left(self)

    def _swap_left(self, new: "Link[Item] | None") -> "Link[Item] | None":
        old, self.left = self.left, new
        if old:
            old.above = None
        if new:
            new.above = self
        self._sum_up()
        return old

    def _splay(self) -> "Link[Item]":
        """Make this link the root, in a way that about halves the depth of the links on its path."""
        if self.above:
            while parent := self.above:
                if grandparent := parent.above:
                    if (grandparent.left is parent) == (parent.left is self):
                        parent._rotate(grandparent)
                        self._rotate(parent)
                    else:
                        self._rotate(parent)
                        self._rotate(grandparent)
                else:
                    self._rotate(parent)
            self._sum_up()
        return self

    def _rotate(self, parent: "Link[Item]") -> None:
        """Take the place of the parent. This link's own sums are left for later."""
        if parent.left is self:
            inner = parent.left = self.right
            self.right = parent
        else:
            inner = parent.right = self.left
            self.left = parent
        if inner:
            inner.above = parent
        if above := parent.above:
            if above.left is parent:
                above.left = self
            else:
                above.right = self
        self.above, parent.above = above, self
        parent._sum_up()

    def _sum_up(self) -> None:
        size, least = 1, self.number
        if left := self.left:
            size += left.size
            if left.least < least:
                least = left.least
        if right := self.right:
            size += right.size
            if right.least < least:
                least = right.least
        self.size, self.least = size, least
