"""The record of one decoding: every field read, and the bytes that it gave."""

from collections.abc import Callable
from dataclasses import dataclass, field

from lzspec.errors import DecodeError


@dataclass(frozen=True, slots=True, eq=False)
class FieldKind:
    """A named field of a format."""

    name: str
    requirement: str
    """The rule that defines the field."""
    if_cut: str = ""
    """The rule that a stream breaks by ending inside the field."""
    meaning: Callable[[int], str] = lambda value: ""
    opens_token: bool = False


@dataclass(slots=True)
class Field:
    """One field of one stream. `gave` and `copied` are ranges of the output."""

    position: int
    bits: str
    name: str
    value: int
    meaning: str
    requirement: str
    token: int
    gave: range | None = None
    copied: range | None = None


@dataclass
class Trace:
    """Pass one to a `decode` function as `trace=`. It stays filled in if the decoder raises.

    With a `sink`, each finished token's fields go there and leave `fields`, which keeps memory flat.
    """

    sink: Callable[[list[Field]], None] | None = None
    fields: list[Field] = field(default_factory=list)
    output: bytearray = field(default_factory=bytearray)
    tolerated: dict[str, DecodeError] = field(default_factory=dict)
    """The first occurrence of each reason for class either, by requirement ID."""
    tokens: int = 0

    def restart(self) -> bytearray:
        """Forget any earlier decoding, and return the output for the next to fill."""
        for record in self.fields, self.output, self.tolerated:
            record.clear()
        self.tokens = 0
        return self.output

    def add_field(self, kind: FieldKind, position: int, bits: str, value: int, detail: str = "") -> None:
        if kind.opens_token:
            self.tokens += 1
            if self.sink and self.fields:
                self.sink(self.fields)
                self.fields = []
        meaning = "; ".join(filter(None, (kind.meaning(value), detail)))
        self.fields.append(Field(position, bits, kind.name, value, meaning, kind.requirement, self.tokens))

    def add_output(self, position: int, gave: range, requirement: str, source: int | None) -> None:
        """Credit output to the latest field that starts at `position`."""
        giver = next(candidate for candidate in reversed(self.fields) if candidate.position == position)
        giver.gave, giver.requirement = gave, requirement
        if source is not None and source + len(gave) > 0:
            giver.copied = range(max(source, 0), source + len(gave))


def show_byte(value: int) -> str:
    """A byte as a quoted character if it is printable ASCII, else in hex."""
    return f"'{value:c}'" if 0x20 <= value < 0x7F else f"0x{value:02x}"


def one_of(*meanings: str) -> Callable[[int], str]:
    """The meaning of a field whose values 0, 1, ... each have a name."""
    return meanings.__getitem__


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def count_of(template: str, one: str, many: str = "") -> Callable[[int], str]:
    """The meaning of a field that counts things. The count and the noun go in the template's braces."""
    return lambda count: template.format(counted(count, one, many))
