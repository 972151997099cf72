"""LZPW restated with a plain list, so that no expected result comes from the reference's own logic."""

from collections.abc import Iterable
from dataclasses import dataclass

from lzconform.vectors.case import CaseParameters
from lzspec.lzpw import Rank, Token


@dataclass(frozen=True)
class Setup:
    promote: str = "symbol"
    max_symbols: int | None = None
    unit: str = "byte"
    alphabet: str | None = None

    @property
    def parameters(self) -> CaseParameters:
        return {name: value for name, value in vars(self).items() if value is not None}

    @property
    def encoding(self) -> str:
        """The one in which a unit is a character."""
        return "utf-8" if self.unit == "utf8" else "latin-1"


DEFAULT = Setup()


@dataclass(eq=False)
class Symbol:
    text: str
    parent: "Symbol | None"
    touched: float

    def descends_from(self, other: "Symbol") -> bool:
        ancestor = self.parent
        while ancestor and ancestor is not other:
            ancestor = ancestor.parent
        return ancestor is other


class Table:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.symbols: list[Symbol] = []
        self.pending: Symbol | None = None
        self.phrases: list[str] = []

    def complete(self, unit: str) -> None:
        if self.pending:
            self.pending.text += unit
            self.pending = None

    def play(self, token: Token) -> None:
        if isinstance(token, Rank):
            symbol = self.symbols[token.value - 1]
            self.complete(symbol.text[0])
            self.use(token.value - 1)
            self.append(symbol.text, symbol)
        else:
            self.complete(chr(token))
            self.append(chr(token), None)

    def use(self, index: int) -> None:
        symbol = self.symbols[index]
        symbol.touched = len(self.phrases)
        if self.setup.promote == "family":
            self.symbols.sort(key=lambda each: (each is not symbol, not each.descends_from(symbol)))
        elif self.setup.promote == "symbol":
            self.symbols.insert(0, self.symbols.pop(index))

    def append(self, phrase: str, parent: Symbol | None) -> None:
        if len(self.symbols) == self.setup.max_symbols:
            self.prune(parent)
        if len(self.symbols) != self.setup.max_symbols:
            self.pending = Symbol(phrase, parent, len(self.phrases) + 0.5)
            self.symbols.append(self.pending)
        self.phrases.append(phrase)

    def prune(self, phrase: Symbol | None) -> None:
        kept = {phrase, *(each.parent for each in self.symbols)}
        if loose := [each for each in self.symbols if each not in kept]:
            self.symbols.remove(min(loose, key=lambda each: each.touched))

    def encode(self, text: str) -> list[Token]:
        """Too slow for more than a thousand phrases or so."""
        tokens: list[Token] = []
        while text:
            self.complete(text[0])
            matches = [each for each in self.symbols if text.startswith(each.text)]
            longest = max(matches, key=lambda each: len(each.text), default=None)
            tokens.append(Rank(self.symbols.index(longest) + 1) if longest else ord(text[0]))
            self.play(tokens[-1])
            text = text[len(self.phrases[-1]) :]
        return tokens


def meaning(tokens: Iterable[Token], setup: Setup = DEFAULT) -> bytes:
    table = Table(setup)
    for token in tokens:
        table.play(token)
    return "".join(table.phrases).encode(setup.encoding)


def canonical_tokens(data: bytes, setup: Setup = DEFAULT) -> list[Token]:
    return Table(setup).encode(data.decode(setup.encoding))
