"""Data for encoders whose phrases grow: stretches that take them few tokens, with something of interest between."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from lzconform.formats.builder import PLAIN, Axis, Builder, Move, Unreachable
from lzconform.formats.families import sweep
from lzconform.formats.noise import noise
from lzconform.formats.script import Script, Setting, Step
from lzconform.vectors.sweep import Sweep


class Backdrop(Builder):
    """It writes no stream. Its filler is one word over and over, which has no zero and no byte above 7F."""

    def __init__(self, period: int) -> None:
        super().__init__()
        self.word = bytes(1 + byte % 127 for byte in noise("backdrop", period))

    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        if axis == "stream" or to < self.size:
            raise Unreachable(to)
        phase, size = self.size % len(self.word), to - self.size
        self.data += (self.word * (size // len(self.word) + 2))[phase : phase + size]

    def write(self, data: bytes | bytearray) -> None:
        self.data += data

    def fresh(self, size: int) -> bytes:
        """Noise that the filler has no byte of."""
        return self.noise(size).translate(bytes(range(128, 256)) * 2)


def island(name: str, what: str, cites: str, size: int, make: Callable[[Backdrop], bytes], lead: int = 0) -> Move:
    """The move is the `size` bytes that follow the first `lead` of what `make` gives."""

    def write(builder: Backdrop) -> None:
        builder.write(make(builder))

    def stage(builder: Backdrop, at: int) -> None:
        builder.fill("data", at - lead)
        write(builder)

    return Move(name, what, cites, write, size=size, stage=stage)


def given(make: Callable[..., bytes], *arguments: object) -> Step:
    """A step that writes what a function returns."""
    return lambda builder: builder.write(make(*arguments))


def just(data: bytes) -> Script:
    """A test of an encoder, which is equal to any other with that data."""
    return Script(_BARE, (_Data(data),))


@dataclass(frozen=True)
class _Data:
    data: bytes

    def __call__(self, builder: Backdrop) -> None:
        builder.write(self.data)


_BARE = Setting(partial(Backdrop, 1), directions=("encode",))


def letters(size: int, count: int) -> bytes:
    """Noise in so many values."""
    return noise(f"{count} letters", size).translate(bytes((97 + byte % count) % 256 for byte in range(256)))


def prose(size: int) -> bytes:
    """Words of any bytes. A few are common and most are rare, so phrases come back at every age."""
    pool, draws = noise("vocabulary", 8 * 4096), noise("prose", size + 2)
    starts = ((high << 8 | low) >> 4 + low % 8 for high, low in zip(draws[::2], draws[1::2], strict=False))
    text = bytearray()
    while len(text) < size:
        text += pool[8 * (word := next(starts)) : 8 * word + 2 + word % 7]
    return bytes(text[:size])


def tuned(source: Callable[[int], bytes], size: int, salt: int) -> bytes:
    """The salt chooses the last bytes, and so moves the end of the stream by some bits."""
    return source(size) + noise(f"salt {salt}", 6)


Recipes = Mapping[int, tuple[tuple[int, int], ...]]
"""By the size of a buffer: the size and salt of data for each of `FITS`. They were found by search."""
FITS = {"full": (0, "no padding"), "padded": (0, "some padding"), "over": (1, "only a few bits in the last")}


def exact_streams(setting: Setting, cites: str, source: Callable[[int], bytes], recipes: Recipes) -> Iterator[Sweep]:
    for length, found in recipes.items():
        for (name, (more, how)), (size, salt) in zip(FITS.items(), found, strict=False):
            purpose = f"The stream has {length + more:,} bytes if it is canonical, and {how}."
            steps = [given(partial(tuned, source), size, salt)]
            yield sweep(setting, "size", f"stream-{length + more}-{name}", purpose, cites, max(length, size), steps)
