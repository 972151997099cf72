"""Until the rung for move-to-front, every byte is coded at the rank that it starts with."""

from collections.abc import Callable, Iterable
from functools import partial

from lzconform.formats.clues import Clues, Rung, rung
from lzconform.formats.lzd.builder import Entry, History, LzdBuilder, Pair, Part
from lzconform.formats.lzd.sweeps.moves import DECODER as SETTING


def _rung(rule: str, what: str, write: Callable[[LzdBuilder], object], is_ending: bool = False) -> Rung:
    def with_zeros_first(builder: LzdBuilder, variant: int) -> None:
        _entries(builder, bytes(2 + 2 * variant))
        write(builder)

    return rung(SETTING, rule, what, with_zeros_first, is_ending)


def _entries(builder: LzdBuilder, values: Iterable[int]) -> None:
    each = iter(values)
    for base, addition in zip(each, each, strict=True):
        builder.token(Entry(base), Entry(addition))


def _after_entries(rule: str, what: str, *tokens: tuple[Part, Part]) -> Rung:
    """Rising values each have their own rank. Falling ones then put the table back as it was."""

    def write(builder: LzdBuilder) -> None:
        _entries(builder, [*range(1, 9), *range(7, -1, -1)])
        for token in tokens:
            builder.token(*token)

    return _rung(rule, what, write)


def _mixed(builder: LzdBuilder) -> None:
    _entries(builder, range(1, 17))
    for number in 3, 1, 2, 3, 2, 1:
        builder.token(Pair(number, number), Entry(number))
        builder.token(History(0), Entry(number + 1))


def _far_pairs(offsets: Iterable[int], builder: LzdBuilder) -> None:
    _entries(builder, builder.noise(270))
    for offset in offsets:
        builder.token(Pair(offset, 0), Entry(200))


def _used_again(builder: LzdBuilder) -> None:
    _entries(builder, range(1, 17))
    for index in 3, 2, 5, 5:
        builder.token(History(index), Entry(200))


RUNGS = [
    _rung("LZD-token", "tokens of two dictionary entries", lambda builder: None),
    _rung("LZD-end", "an end at a base of 00", lambda builder: None, is_ending=True),
    _rung("LZD-end-after-base", "an end at an addition of 00", lambda builder: builder.token(Entry(0)), is_ending=True),
    _rung("LZD-rank", "ranks of every template", lambda builder: _entries(builder, range(2, 256))),
    _rung("LZD-move-to-front", "bytes whose ranks have changed", lambda builder: _entries(builder, builder.noise(60))),
    _after_entries("LZD-pair", "a pair with offset 0", (Pair(0, 2), Entry(200))),
    _after_entries("LZD-history", "the newest history entry", (History(0), Entry(200))),
    _after_entries("LZD-number", "a number of two unlike bytes", (Pair(2, 3), Entry(200))),
    _after_entries("LZD-history", "an older history entry", (History(3), Entry(200))),
    _rung("LZD-move-to-front", "numbers of all categories in turn", _mixed),
    _rung("LZD-number", "an offset above 255", partial(_far_pairs, [0x0102])),
    _rung("LZD-move-to-front", "numbers whose two bytes change places", partial(_far_pairs, [1, 0x0100, 0x0101, 1, 1])),
    _after_entries("LZD-token-update", "an addition that reads the window", (Entry(200), Pair(0, 0))),
    _after_entries("LZD-token-update", "an addition that reads the history", (Entry(200), History(0))),
    _after_entries("LZD-token-update", "a pair after a base that is a pair", (Pair(0, 0), Pair(0, 1))),
    _after_entries("LZD-token-update", "a pair after a base from the history", (History(1), Pair(0, 1))),
    _after_entries("LZD-history", "equal tokens in a row", *[(Entry(0), Entry(0))] * 3, (History(4), Entry(200))),
    _rung("LZD-history", "history entries after others have been used", _used_again),
]
CLUES = Clues(
    RUNGS,
    end="LZD-end",
    encoder_end="LZD-encode-end",
    surplus=dict.fromkeys(("LZD-pair", "LZD-window-zeros", "LZD-history"), "LZD-encode-longest"),
    framing=["LZD-token", "LZD-end"],
    state_behind={"LZD-entry": "LZD-move-to-front"},
    special_cases={"LZD-window-zeros": "LZD-pair"},
    grows_with_tokens="LZD-history",
)
