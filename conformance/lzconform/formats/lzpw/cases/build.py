"""Short ways to write LZPW cases."""

from collections.abc import Sequence
from functools import cache
from itertools import count, product

from bitarray import bitarray

from lzconform.formats.lzpw.builder import DEFAULT, LzpwBuilder, Rank, Setup, Token
from lzconform.vectors.case import Case, invalid, valid


def ranks(*values: int) -> list[Token]:
    return [Rank(value) for value in values]


def raw(data: bytes) -> bitarray:
    bits = bitarray()
    bits.frombytes(data)
    return bits


def bits_of(tokens: Sequence[Token], setup: Setup = DEFAULT) -> bitarray:
    builder = LzpwBuilder(setup).add(tokens)
    builder.close()
    return builder.bits


def meaning(tokens: Sequence[Token], setup: Setup = DEFAULT) -> bytes:
    return bytes(LzpwBuilder(setup).add(tokens).data)


def canonical_tokens(data: bytes, setup: Setup = DEFAULT) -> list[Token]:
    return LzpwBuilder(setup).encode(data)


def decodes(
    name: str, purpose: str, cites: str, tokens: Sequence[Token], plain: bytes | None = None, setup: Setup = DEFAULT
) -> Case:
    """A stream of given tokens. Its data is what the builder makes of them, unless stated."""
    plain = meaning(tokens, setup) if plain is None else plain
    return valid(name, purpose, cites, bits_of(tokens, setup), plain, parameters=setup.parameters)


def encodes(name: str, purpose: str, cites: str, plain: bytes, setup: Setup = DEFAULT) -> Case:
    """Data, and the canonical stream that is derived for it."""
    stream = bits_of(canonical_tokens(plain, setup), setup)
    return valid(name, purpose, cites, stream, plain, canonical=True, parameters=setup.parameters)


def broken(name: str, purpose: str, cites: str, sound: bitarray, rest: bitarray, setup: Setup = DEFAULT) -> Case:
    """A stream whose fault is at the first bit of `rest`."""
    return invalid(name, purpose, cites, sound + rest, len(sound), parameters=setup.parameters)


def literals(size: int) -> list[Token]:
    """Bytes from `a` up, in steps of 1, then of 3, and so on. No two neighbours occur twice, so no symbol matches."""
    return [(97 + index * (index // 256 * 2 + 1)) % 256 for index in range(size)]


@cache
def ending_in(kind: type, bits_in_last_byte: int) -> tuple[Token, ...]:
    """The first canonical stream over x, y and z that ends so. Literals are of kind `int`; a full byte has 0 bits."""
    texts = (bytes(letters) for size in count(1) for letters in product(b"xyz", repeat=size))
    return next(
        tuple(tokens)
        for tokens in map(canonical_tokens, texts)
        if isinstance(tokens[-1], kind) and len(bits_of(tokens)) % 8 == bits_in_last_byte
    )
