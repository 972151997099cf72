"""Short ways to write LZD cases."""

from collections.abc import Iterator, Sequence

from bitarray import bitarray

from lzconform.formats.lzd.builder import DEFAULT, Entry, History, LzdBuilder, Part, Setup, Token
from lzconform.formats.lzd.cases.canonical import canonical_tokens
from lzconform.vectors.case import Case, invalid, valid

LONG = 5000
"""Bytes of data above which given tokens are not worth comparing with the canonical ones."""


def text(data: bytes) -> list[Token]:
    """A token for each two bytes, from the preset dictionary. An odd last byte ends the message."""
    return [Token(*map(Entry, data[at : at + 2])) for at in range(0, len(data), 2)]


def counting(size: int) -> bytes:
    """Bytes from `a` up, in steps of 1, then of 3, and so on. No two neighbours occur twice, so nothing matches."""
    return bytes((97 + index * (index // 256 * 2 + 1)) % 256 for index in range(size))


def run(size: int) -> list[Token]:
    """A few tokens that give `size` dots, for any size from 2."""
    tokens: list[Token] = []
    sources: list[tuple[int, Part]] = [(1, Entry(ord(".")))]
    while size:
        sums = [(a + b, Token(base, addition)) for a, base in sources for b, addition in sources]
        step, token = max((each for each in sums if each[0] == size or each[0] < size - 1), key=lambda each: each[0])
        tokens.append(token)
        older = [(a, History(part.index + 1) if isinstance(part, History) else part) for a, part in sources]
        sources, size = [(step, History(0)), *older], size - step
    return tokens


def shifts() -> Iterator[list[Token]]:
    """Openings that end at each of the 8 bit alignments, and leave the rank of every byte above 1 as it was."""
    for repeats in range(8):
        yield text(b"\1\1") + [Token(History(0), Entry(1))] * repeats


def unended(tokens: Sequence[Token]) -> bitarray:
    """The tokens with no base `00` after them."""
    return LzdBuilder().add(tokens).bits


def stream_of(tokens: Sequence[Token], setup: Setup = DEFAULT) -> bytes:
    builder = LzdBuilder(setup).add(tokens)
    builder.close()
    return builder.stream()


def meaning(tokens: Sequence[Token], setup: Setup = DEFAULT) -> bytes:
    return bytes(LzdBuilder(setup).add(tokens).data)


def decodes(
    name: str, purpose: str, cites: str, tokens: Sequence[Token], plain: bytes | None = None, setup: Setup = DEFAULT
) -> Case:
    """A stream of given tokens. Its data is what the builder makes of them, unless stated."""
    plain = meaning(tokens, setup) if plain is None else plain
    canonical = None if len(plain) < LONG else False
    return valid(name, purpose, cites, stream_of(tokens, setup), plain, canonical, parameters=setup.parameters)


def encodes(
    name: str, purpose: str, cites: str, plain: bytes, setup: Setup = DEFAULT, has: Part | Token | None = None
) -> Case:
    """Data, and the canonical stream that is derived for it. `has` is what the case is there to bring about."""
    tokens = canonical_tokens(plain, setup)
    assert has is None or any(has in (token, *token) for token in tokens), (name, tokens[-4:])
    return valid(name, purpose, cites, stream_of(tokens, setup), plain, canonical=True, parameters=setup.parameters)


def broken(
    name: str, purpose: str, cites: str, before: Sequence[Token], token: Token, field: int, setup: Setup = DEFAULT
) -> Case:
    """A message that ends properly, but has a fault in a field of its last token."""
    bit = LzdBuilder(setup).add([*before, token]).fields[field]
    return invalid(name, purpose, cites, stream_of([*before, token], setup), bit, parameters=setup.parameters)
