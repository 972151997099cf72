"""Turns a seed and a number into a trial: a valid stream, a damaged one, or data for an encoder."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple, TypeAlias

from lzconform.adapters.profile import Profile
from lzconform.adapters.template import takes_size
from lzconform.formats.families import MIB
from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.data import make_data
from lzconform.formats.fuzzing.maker import LONGEST_VARIED, MOST_OUTPUT, BaseMaker, Kind, maker_for
from lzconform.fuzz.damage import damage_bytes, damage_field
from lzconform.fuzz.trial import Trial
from lzconform.run.authority import Authority
from lzconform.vectors import Direction
from lzspec import DecodeError, EncodeError, ParameterError
from lzspec.formats import Codec

Lane: TypeAlias = tuple[str, Direction]

SHAPES = {401: (20, 2 * MIB), 353: (2000, 0), 89: (20, 300_000), 43: (300, 0), 37: (20, 20_000), 4: (20, 0), 1: (0, 0)}
"""One case in so many has about so many random tokens, and so many bytes with filler. Each shape costs about as much
in all. They pass each size at which state is apt to wrap: 2^8, 2^12, 2^16 and 2^20."""
LONGEST_WITHOUT_ENGINE = 70_000
LARGEST_IN_PIECES = 20_000
"""Bytes. Pieces are slow, so they also get rarer as a run goes on."""
TRACED_FOR_DAMAGE = 400
ATTEMPTS = 20


class Ticket(NamedTuple):
    """All that a case depends on, beside its source."""

    lane: Lane
    number: int
    declined: frozenset[Kind]


@dataclass(frozen=True)
class Source:
    seed: int
    profile: Profile
    damaged: bool
    authority: Authority

    def trials(self, ticket: Ticket) -> Iterator[Trial]:
        """Candidates for one case: the first that has a right answer is it. A lane starts with the empty input."""
        (name, direction), number, declined = ticket
        random, codec = Random(f"{self.seed} {name} {direction} {number}"), self.authority.first(name)
        profile = self.profile.formats[name]
        scale, length = next(shape for every, shape in SHAPES.items() if number % every == every // 3)
        length = length if self.authority.native else min(length, LONGEST_WITHOUT_ENGINE)
        # For {size}, the reference has to trace an invalid stream.
        too_slow = length > LONGEST_VARIED and takes_size(self.profile.command_for(name, direction))
        for _ in range(ATTEMPTS if number else 0):
            choose = Choices(random, scale)
            # Now and then what was declined is tried again, as it may be taken with other input or parameters.
            avoided = frozenset() if choose.one_in(32) else declined
            with suppress(ParameterError, EncodeError):  # What the profile fixes can clash with what was chosen.
                maker = maker_for(name)(name, choose, length, profile, avoided)
                if profile.fixed or profile.parameters:
                    codec.encode(b"", **maker.parameters)
                make = _for_decoder if direction == "decode" else _for_encoder
                made = make(maker, codec, self.damaged and not too_slow)
                pieces = choose.one_in(min(3 + number // 4, 50)) and len(made) <= LARGEST_IN_PIECES
                yield Trial(name, direction, maker.parameters, made, pieces)
        empty = Trial(name, direction, dict(profile.fixed), b"")
        yield replace(empty, input=codec.encode(b"", **profile.fixed)) if direction == "decode" else empty


def _for_decoder(maker: BaseMaker, codec: Codec, damaged: bool) -> bytes:
    choose = maker.choose
    harm = choose.pick(("none", "none", "tokens", "tokens", "field", "bytes")) if damaged else "none"
    if (maker.length or choose.scale > 100) and choose.one_in(2):
        harm = "none"  # Damage hides whatever lies behind it, and long streams are too dear to waste.
    choose.flawed = harm == "tokens"
    if (maker.length and not maker.fills_fast) or (not choose.flawed and choose.one_in(5)):
        stream = codec.encode(maker.adapt(make_data(choose, maker.most_data, maker.length > 0)), **maker.parameters)
    else:
        stream = maker.stream()
    if harm == "field" and not maker.length:
        fields = Trial(maker.format_name, "decode", maker.parameters, stream).fields(TRACED_FOR_DAMAGE)
        stream = damage_field(choose, stream, fields)
    elif harm in ("field", "bytes") or (harm == "tokens" and choose.one_in(8)):
        stream = damage_bytes(choose, stream)
    return stream


def _for_encoder(maker: BaseMaker, codec: Codec, damaged: bool) -> bytes:
    choose = maker.choose
    if (maker.fills_fast or not maker.length) and choose.one_in(3):
        # What tokens give has the very repeats that this format is made to find.
        maker.room, maker.length = maker.most_data, min(maker.length, maker.most_data)
        with suppress(DecodeError):
            return codec.decode(maker.stream(), max_size=MOST_OUTPUT, **maker.parameters)[: 2 * maker.most_data]
        return b""
    data = make_data(choose, maker.most_data, maker.length > 0)
    if not maker.length and choose.one_in(6):
        data = data[: choose.number("size", 0, len(data))]
    choose.flawed = damaged and choose.one_in(2)
    return maker.adapt(data)
