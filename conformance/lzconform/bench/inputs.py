"""The benchmark's work: files, and generated inputs that are the same on every run."""

import os
import random
import re
import string
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lzconform.support.errors import SetupError
from lzconform.support.paths import SPEC

SEED = 1
BOOKS = ("alice29.txt", "asyoulik.txt", "lcet10.txt", "plrabn12.txt")
"""The English books of the Canterbury corpus."""
TEXT_BYTES = 5_000_000
SCALING_BYTES = 1_000_000
QUICK_BYTES = 100_000
KINDS = ("text", "random", "noise", "zeros")
PRINTABLE_SIZES = tuple(10**power for power in range(3, 9))


@dataclass(frozen=True)
class Input:
    name: str
    size: int
    make: Callable[[], bytes]
    """Called when its turn comes, so that only one input is in memory at a time."""


def choose(
    paths: Sequence[Path], corpus: Path | None, sizes: Mapping[str, Sequence[int]], max_bytes: int | None
) -> list[Input]:
    """The work that a command line asks for. `sizes` has those given for each of KINDS."""
    chosen = files([*paths, corpus] if corpus else paths)
    books = find_books(corpus) if corpus else []
    if not any(sizes.values()) and (corpus or max_bytes is not None or not paths):
        bound = max_bytes if max_bytes is not None else TEXT_BYTES if corpus else QUICK_BYTES
        sizes = {"text": [min(bound, TEXT_BYTES)], "random": [size for size in PRINTABLE_SIZES if size <= bound]}
        sizes |= {kind: [min(bound, SCALING_BYTES)] for kind in ("noise", "zeros")}
    sources, name = (books, "English text") if books else (sorted(SPEC.glob("*.md")), "text from the specs")
    chosen += [text(size, sources, name) for size in sizes["text"]]
    for kind, make in ("random", printable), ("noise", noise), ("zeros", zeros):
        chosen += map(make, sizes[kind])
    return chosen


def files(paths: Iterable[Path]) -> list[Input]:
    return [Input(name, path.stat().st_size, path.read_bytes) for each in paths for name, path in walk(each)]


def walk(top: Path) -> Iterator[tuple[str, Path]]:
    if top.is_file():
        yield os.fspath(top), top
        return
    if not top.is_dir():
        raise SetupError(f"{top} is not a file or a folder")
    inside = sorted(path.relative_to(top) for path in top.rglob("*") if path.is_file())
    visible = [path for path in inside if not any(part.startswith(".") for part in path.parts)]
    if not visible:
        raise SetupError(f"{top} holds no files")
    for path in visible:
        yield path.as_posix(), top / path


def zeros(size: int) -> Input:
    return Input(f"zeros, {size:,}", size, lambda: bytes(size))


def noise(size: int) -> Input:
    return Input(f"random bytes, {size:,}", size, lambda: _random_choices(bytes(range(256)), size))


def printable(size: int) -> Input:
    return Input(f"printable, {size:,}", size, lambda: _random_choices(string.printable.encode(), size))


def _random_choices(alphabet: bytes, size: int) -> bytes:
    table = (alphabet * 256)[:256]
    surplus = bytes(range(256 - 256 % len(alphabet), 256))  # Keeping these would favour the first characters.
    generator, result = random.Random(SEED), bytearray()
    while len(result) < size:
        result += generator.randbytes(1 << 16).translate(table, surplus)
    del result[size:]
    return bytes(result)


def find_books(corpus: Path) -> list[Path]:
    return [path for name in BOOKS for path in sorted(corpus.rglob(name))[:1]]


def text(size: int, sources: Sequence[Path], name: str = "English text") -> Input:
    return Input(f"{name}, {size:,}", size, lambda: _babble(b"\n".join(path.read_bytes() for path in sources), size))


def _babble(source: bytes, size: int) -> bytes:
    """Follow each word by one that follows it somewhere in the source.

    This keeps the frequencies of letters, words and pairs of words. Repeating the source, or shuffling its lines,
    would hand long matches to any compressor whose window reaches the earlier copy.
    """
    words: list[bytes] = re.findall(rb"\S+\s+", source + b"\n")
    if not words:
        raise SetupError("the books have no words to make text from")
    followers = defaultdict(list)
    for word, follower in zip(words, words[1:] + words[:1], strict=True):
        followers[word].append(follower)
    draw, result, word = random.Random(SEED).random, bytearray(), words[-1]
    while len(result) < size:
        choices = followers[word]
        word = choices[int(draw() * len(choices))]
        result += word
    del result[size:]
    return bytes(result)
