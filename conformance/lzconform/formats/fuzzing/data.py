"""Data for encoders, of the kinds that any of them has to handle."""

from lzconform.formats.awkward import HAZARDS
from lzconform.formats.fuzzing.choices import Choices

AWKWARD = (*(hazard for hazard, _ in HAZARDS.values()), b"\xef\xbb\xbf", b"\xff\xfe", "é€𝄞".encode(), b" \t")
VALUES = bytes(range(256)) * 2


def make_data(choose: Choices, room: int, long: bool) -> bytes:
    """At most `room` bytes. Long data has a round size."""
    if long and choose.one_in(8):
        return bytes([choose.byte()]) * choose.round_size(room)
    data, body = bytearray(), room - min(room // 4, 2000)

    def step(choose: Choices) -> None:
        longest = max(body - len(data), 20)
        match choose.style("piece", 10):
            case 0 | 1 | 2 | 3:
                data.append(choose.byte())
            case 4:
                data.extend(choose.pick(AWKWARD))
            case 5:
                data.extend(bytes([choose.byte()]) * _size(choose, longest))
            case 6:
                first = choose.between(0, 255)
                data.extend(VALUES[first : first + choose.number("values", 2, 256)])
            case _ if data:
                start, size = len(data) - choose.number("distance", 1, len(data)), _size(choose, longest)
                source = data[start : start + size]
                data.extend((source * (size // len(source) + 1))[:size])

    if (choose.scale or long) and choose.one_in(3):
        data.extend(_noise(choose, body))
    elif choose.one_in(5):
        data.extend(_skewed(choose, body))
    choose.repeat(step, full=lambda: len(data) >= body)
    if not long:
        return bytes(data[:room])
    if choose.one_in(2) and len(data) > room // 2:  # As it is, for its last steps.
        return bytes(data[:room])
    size = choose.round_size(room)
    while len(data) < size:  # What came first recurs ever farther back.
        data += choose.random.randbytes(choose.number("gap", 1, size // 4)) + data
    return bytes(data[:size])


def _size(choose: Choices, longest: int) -> int:
    return choose.number("size", 1, min((6, 20, 300, longest)[choose.style("reach", 4)], longest))


def _noise(choose: Choices, most: int) -> bytes:
    """Few values give long hash chains and many ties. All 256 give the most tokens and table entries."""
    values = choose.pick((2, 3, 16, 256, 256, 256))
    first, size = choose.byte(), most - choose.between(0, most) // choose.pick((1, 8, 8))
    return choose.random.randbytes(size).translate((VALUES[first : first + values] * 128)[:256])


def _skewed(choose: Choices, room: int) -> bytes:
    """Counts that grow as the Fibonacci numbers do, which gives the longest codes that so little data can."""
    data, count, following, first = b"", 1, choose.pick((1, 2)), choose.byte()
    for index in range(choose.number("depth", 2, 2 * room.bit_length())):
        if len(data) + count <= room:
            data += bytes([(first + index) % 256]) * count
            count, following = following, count + following
    return data
