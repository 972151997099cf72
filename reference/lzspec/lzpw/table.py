"""LZPW's table of symbols, which encoder and decoder keep alike."""

from dataclasses import dataclass

from lzspec.containers.aging_forest import AgingForest
from lzspec.containers.family_list import FamilyList
from lzspec.containers.ranked_list import RankedList
from lzspec.parameters import Choice, Number

PROMOTE = Choice("promote", "symbol", "what moves when a symbol is used", ("none", "symbol", "family"))
MAX_SYMBOLS = Number("max_symbols", None, "the most symbols that the table holds", 1, 2**32 - 1)


@dataclass(slots=True, eq=False)
class Symbol:
    """The phrase from `start` to `end` of the data, and the unit after it."""

    start: int
    end: int
    parent: "Symbol | None"
    """The symbol that the phrase was, or None if it was a literal."""


class SymbolTable:
    """`symbols` is in order of rank, so rank 1 is index 0."""

    def __init__(self, promote: str, max_symbols: int | None) -> None:
        self.promote = PROMOTE.check(promote)
        self.max_symbols = None if max_symbols is None else MAX_SYMBOLS.check(max_symbols)
        self.symbols: RankedList[Symbol] | FamilyList[Symbol]
        self.symbols = FamilyList(parent_of) if promote == "family" else RankedList()
        self.ages = AgingForest(parent_of)

    def use(self, rank: int) -> Symbol:
        """The symbol at a rank (LZPW-symbol), which is then promoted.

        It moves to rank 1 (LZPW-promote), with its descendants behind it in their old order (LZPW-promote-family), or
        not at all (LZPW-promote-none). Either way it has been used, and its descendants have not (LZPW-prune).
        """
        symbol = self.symbols[rank - 1]
        if isinstance(self.symbols, FamilyList):
            self.symbols.move_family_to_front(symbol)
        elif self.promote == "symbol":
            self.symbols.insert(0, self.symbols.pop(rank - 1))
        self.ages.touch(symbol)
        return symbol

    def append(self, symbol: Symbol) -> None:
        """Put a new symbol at the end, even if an equal one exists (LZPW-append). A full table is pruned first.

        If nothing can be pruned, the new symbol is left out (LZPW-prune-none).
        """
        if self.is_full():
            self.prune(phrase=symbol.parent)
        if not self.is_full():
            self.symbols.append(symbol)
            self.ages.add(symbol)

    def is_full(self) -> bool:
        return len(self.symbols) == self.max_symbols

    def prune(self, phrase: Symbol | None) -> None:
        """Remove the childless symbol that was made or used longest ago, unless it is the phrase (LZPW-prune)."""
        oldest = next((symbol for symbol in self.ages.childless() if symbol is not phrase), None)
        if oldest:
            self.symbols.remove(oldest)
            self.ages.remove(oldest)


def parent_of(symbol: Symbol) -> Symbol | None:
    return symbol.parent
