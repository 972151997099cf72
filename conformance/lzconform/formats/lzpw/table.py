"""The order of LZPW's symbols, for the builder. A symbol is the number of the phrase after which it was made."""

from bisect import bisect_left, bisect_right, insort
from collections import deque
from copy import copy
from heapq import heappop, heappush


class Table:
    """Symbols that have moved stand at the front. All others follow by number, so a run of literals only counts."""

    def __init__(self, promote: str, max_symbols: int | None) -> None:
        self.promote, self.max_symbols = promote, max_symbols
        self.made = 0
        self.moved: deque[int] = deque()
        self.gone: list[int] = []
        """In order, the symbols that have moved, were pruned or were never appended."""
        self.parents: dict[int, int | None] = {}
        self.children: dict[int | None, frozenset[int]] = {}
        self.touched: dict[int, float] = {}
        """With max_symbols: when each symbol in the table was made or last used."""
        self.loose: list[tuple[float, int]] = []
        """A heap with all that could be pruned, and some that no longer can."""

    def __copy__(self) -> "Table":
        other = Table(self.promote, self.max_symbols)
        vars(other).update({name: copy(value) for name, value in vars(self).items()})
        return other

    def __len__(self) -> int:
        return len(self.moved) + self.made - len(self.gone)

    def __contains__(self, symbol: int) -> bool:
        return symbol in self.touched if self.max_symbols else symbol < self.made

    def at(self, rank: int) -> int:
        if rank <= len(self.moved):
            return self.moved[rank - 1]
        index, gone = rank - len(self.moved) - 1, self.gone
        return index + bisect_right(range(len(gone)), index, key=lambda before: gone[before] - before)

    def rank_of(self, symbol: int) -> int:
        before = bisect_left(self.gone, symbol)
        if self.gone[before : before + 1] == [symbol]:
            return self.moved.index(symbol) + 1
        return len(self.moved) + symbol - before + 1

    def use(self, rank: int) -> int:
        """Promote a symbol and append its child. Returns the symbol."""
        symbol = self.at(rank)
        if self.promote == "family":
            family = [symbol]
            for member in family:
                family += self.children.get(member, ())
            self._move_family(set(family[1:]))
            rank = self.rank_of(symbol)
        if self.promote != "none":
            self._take(symbol, rank)
            self.moved.appendleft(symbol)
        if self.max_symbols:
            self._touch(symbol, self.made)
        self.append(symbol)
        return symbol

    def _move_family(self, members: set[int]) -> None:
        front = [symbol for symbol in self.moved if symbol in members]
        for symbol in sorted(members.difference(front)):
            insort(self.gone, symbol)
            front.append(symbol)
        if members:
            self.moved = deque(front + [symbol for symbol in self.moved if symbol not in members])

    def _take(self, symbol: int, rank: int) -> None:
        if rank <= len(self.moved):
            del self.moved[rank - 1]
        else:
            insort(self.gone, symbol)

    def after_literals(self, count: int) -> None:
        if not self.max_symbols:
            self.made += count
            return
        for _ in range(count):
            self.append(None)

    def append(self, parent: int | None) -> None:
        symbol = self.made
        if self.max_symbols and len(self.touched) == self.max_symbols and not self._prune(parent):
            self.gone.append(symbol)
        elif self.max_symbols or self.promote == "family":
            self.parents[symbol] = parent
            if parent is not None:
                self.children[parent] = self.children.get(parent, frozenset()) | {symbol}
            if self.max_symbols:
                self._touch(symbol, symbol + 0.5)
        self.made += 1

    def _touch(self, symbol: int, time: float) -> None:
        self.touched[symbol] = time
        heappush(self.loose, (time, symbol))

    def _prune(self, phrase: int | None) -> bool:
        # The phrase was touched last, so nothing stands behind it in the heap.
        while self.loose[0] != (self.made, phrase):
            time, symbol = heappop(self.loose)
            if self.touched.get(symbol) == time and not self.children.get(symbol):
                self._take(symbol, self.rank_of(symbol))
                del self.touched[symbol]
                if (parent := self.parents.pop(symbol)) is not None:
                    self.children[parent] -= {symbol}
                    if parent != phrase:
                        self._touch(parent, self.touched[parent])
                return True
        return False
