"""A list of items with parents, in which an item and all its descendants move to the front at once.

A family lies in the list as stretches, and each moves whole, however long it is. To find them, every member is numbered
with its kinship: how many generations it shares with the member before it in the list. A stretch of a family starts at
a member whose kinship is less than the depth of the family's head, and stops at the next such. The same numbers are
kept in a second order, the pedigree, in which each family is in one piece.
"""

from collections.abc import Callable
from typing import Generic, TypeVar

from lzspec.containers.rope import Link

Item = TypeVar("Item")


class Member:
    """An item's place in the list and in its family. One with no parent is the root, above all families."""

    __slots__ = ("before", "depth", "in_list", "in_pedigree", "jump", "parent")

    def __init__(self, parent: "Member | None") -> None:
        self.parent: Member = parent or self
        self.depth: int = parent.depth + 1 if parent else 0
        self.jump: Member = self.parent
        """An ancestor, chosen so that any other is a logarithmic number of steps away (Myers, 1983)."""
        if parent and parent.depth - parent.jump.depth == parent.jump.depth - parent.jump.jump.depth:
            self.jump = parent.jump.jump
        self.before = self
        self.in_list = Link(self, 0)
        self.in_pedigree = Link(self, 0)

    def follow(self, before: "Member") -> None:
        """Note which member is now just before this one in the list."""
        self.before = before
        shared = kinship(before, self)
        self.in_list.renumber(shared)
        self.in_pedigree.renumber(shared)


def kinship(one: Member, other: Member) -> int:
    """The depth of the deepest member whose family has both."""
    if one.depth < other.depth:
        one, other = other, one
    while one.depth > other.depth:
        one = one.jump if one.jump.depth >= other.depth else one.parent
    while one is not other:
        one, other = (one.parent, other.parent) if one.jump is other.jump else (one.jump, other.jump)
    return one.depth


class FamilyList(Generic[Item]):
    """Methods that `list` has do what they do there. Items are distinct, and a parent stays as long as its child."""

    def __init__(self, parent_of: Callable[[Item], Item | None]) -> None:
        self._parent_of = parent_of
        self._members: dict[Item, Member] = {}
        self._items: dict[Member, Item] = {}
        # Both orders start with the root, and end with a member that is akin to no other.
        self._root = Member(None)
        self._end = Member(self._root)
        self._end.before = self._root
        self._root.in_list.put_before(self._end.in_list)
        self._root.in_pedigree.put_before(self._end.in_pedigree)

    def __len__(self) -> int:
        return len(self._members)

    def __contains__(self, item: Item) -> bool:
        return item in self._members

    def __getitem__(self, index: int) -> Item:
        return self._items[self._root.in_list.at(index + 1).item]

    def index(self, item: Item) -> int:
        return self._members[item].in_list.index() - 1

    def append(self, item: Item) -> None:
        parent = self._parent_of(item)
        member = Member(self._root if parent is None else self._members[parent])
        self._members[item], self._items[member] = member, item
        member.in_pedigree.put_before(member.parent.in_pedigree.next_below())
        self._put(member, member, before=self._end)

    def remove(self, item: Item) -> None:
        member = self._members.pop(item)
        del self._items[member]
        self._cut(member, member.in_list.next_below().item)
        member.in_pedigree.cut_up_to(member.in_pedigree.next_below())

    def move_family_to_front(self, item: Item) -> None:
        """The item goes to index 0. Its descendants follow it, and then all others, both in the order that they had."""
        head = self._members[item]
        firsts = [head] if head.in_pedigree.number < head.depth else []
        link = head.in_pedigree.next_below(head.depth)
        while kinship(link.item, head) == head.depth:
            firsts.append(link.item)
            link = link.next_below(head.depth)
        for first in sorted(firsts, key=lambda member: member.in_list.index(), reverse=True):
            self._move_to_front(first, stop=first.in_list.next_below(head.depth).item)
        self._move_to_front(head, stop=head.in_list.next_below().item)

    def _move_to_front(self, first: Member, stop: Member) -> None:
        if first.before is not self._root:
            last = stop.before
            self._cut(first, stop)
            self._put(first, last, before=self._root.in_list.next_below().item)

    def _cut(self, first: Member, stop: Member) -> None:
        first.in_list.cut_up_to(stop.in_list)
        stop.follow(first.before)

    def _put(self, first: Member, last: Member, before: Member) -> None:
        first.in_list.put_before(before.in_list)
        first.follow(before.before)
        before.follow(last)
