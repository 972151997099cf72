"""The hypothesis strategy for trials: valid streams, damaged streams, and data for encoders."""

from dataclasses import replace

from hypothesis import strategies

from lzconform.formats.fuzzing.choices import Drawn
from lzconform.formats.fuzzing.data import make_data
from lzconform.formats.fuzzing.maker import MOST_OUTPUT, BaseMaker, maker_for
from lzconform.fuzz.damage import damage_bytes, damage_field
from lzconform.fuzz.support import Support
from lzconform.fuzz.trial import LARGEST_TRACED, Trial
from lzconform.vectors import Direction
from lzspec import DecodeError, ParameterError
from lzspec.formats import codec

LARGEST_IN_PIECES = 20_000
"""Bytes. Each piece takes a millisecond or so."""


@strategies.composite
def trials(
    draw: strategies.DrawFn, support: Support, direction: Direction, scale: int, damaged: bool, salt: int
) -> Trial | None:
    """`scale` is about the most tokens in a trial. None stands for an attempt that came to nothing."""
    choose = Drawn(draw, scale, salt)
    maker = maker_for(support.format_name)(choose, support)
    try:
        maker.choose_parameters()
        if support.profile.fixed or support.profile.parameters:
            codec(support.format_name).encode(b"", **maker.parameters)
    except ParameterError:  # What the profile fixes can clash with what was chosen.
        return None
    trial = _for_decoder(maker, damaged) if direction == "decode" else _for_encoder(maker, damaged)
    return replace(trial, pieces=choose.one_in(12) and len(trial.input) <= LARGEST_IN_PIECES)


def _for_decoder(maker: BaseMaker, damaged: bool) -> Trial:
    choose, name = maker.choose, maker.format_name
    # Damage hides whatever lies behind it, and long streams are too dear to waste.
    harm = choose.pick(("none", "none", "tokens", "tokens", "field", "field", "bytes")) if damaged else "none"
    if choose.scale > LARGEST_TRACED and not choose.one_in(4):
        harm = "none"
    choose.flawed = harm == "tokens"
    if not choose.flawed and choose.scale <= LARGEST_TRACED and choose.one_in(5):
        stream = codec(name).encode(maker.adapt(make_data(choose, maker.most_data)), **maker.parameters)
    else:
        stream = maker.stream()
    trial = Trial(name, "decode", maker.parameters, stream)
    if harm == "field":
        stream = damage_field(choose, stream, trial.fields())
    if harm == "bytes" or (harm != "none" and choose.one_in(8)):
        stream = damage_bytes(choose, stream)
    return replace(trial, input=stream)


def _for_encoder(maker: BaseMaker, damaged: bool) -> Trial:
    choose, name = maker.choose, maker.format_name
    if choose.scale <= LARGEST_TRACED and choose.one_in(3):
        # What tokens give has the very repeats that this format is made to find.
        maker.room = maker.most_data
        try:
            data = codec(name).decode(maker.stream(), max_size=MOST_OUTPUT, **maker.parameters)[: 2 * maker.most_data]
        except DecodeError:
            data = b""
    else:
        data = make_data(choose, maker.most_data)
        if choose.one_in(6):
            data = data[: choose.number("size", 0, len(data))]
        choose.flawed = damaged and choose.one_in(2)
        data = maker.adapt(data)
    return Trial(name, "encode", maker.parameters, data)
