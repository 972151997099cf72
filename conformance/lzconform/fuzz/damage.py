"""Damage that knows nothing of a format, other than where the reference found its fields."""

from bitarray import bitarray
from bitarray.util import ba2int, int2ba

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.data import AWKWARD
from lzspec.trace import Field


def damage_bytes(choose: Choices, stream: bytes) -> bytes:
    at = choose.number("place", 0, len(stream))
    match choose.between(0, 7):
        case 0:
            return stream[:-1]
        case 1:
            return stream[:at]
        case 2:
            return stream + bytes(choose.number("zeros", 1, 16))
        case 3:
            return stream + bytes(choose.byte() for _ in range(choose.between(1, 4)))
        case 4:
            return stream[:at] + stream[at + 1 :]
        case 5:
            awkward = choose.pick(AWKWARD)
            return stream[:at] + awkward + stream[at + choose.pick((0, len(awkward))) :]
        case 6:
            return stream + stream[:at]
    return stream[:at] + bytes(byte ^ 1 << choose.between(0, 7) for byte in stream[at : at + 1]) + stream[at + 1 :]


def damage_field(choose: Choices, stream: bytes, fields: list[Field]) -> bytes:
    # The name comes first, so that a header or the padding is hit as often as the many literals are.
    names = list(dict.fromkeys(field.name for field in fields if field.bits))
    if not names:
        return damage_bytes(choose, stream)
    name = choose.pick(names)
    namesakes = [field for field in fields if field.name == name and field.bits]
    field = namesakes[choose.number("field", 0, len(namesakes) - 1)]
    bits = bitarray(stream)
    start, width = field.position, len(field.bits)
    place = slice(start, start + width)
    match choose.between(0, 7):
        case 0 | 1:
            bits.invert(start + choose.number("bit", 0, width - 1))
        case 2:
            bits[place] = choose.between(0, 1)
        case 3 | 4:
            bits[place] = int2ba((ba2int(bits[place]) + choose.pick((1, -1, 2, 4))) % (1 << width), width)
        case 5:
            bits[place] = bits[place] * choose.pick((0, 2))
        case 6:
            del bits[start + choose.number("bit", 0, width - 1) :]
        case _:
            bits[start:start] = bitarray(choose.pick(("0", "1", "01"))) * choose.number("run", 1, 80)
    return bits.tobytes()
