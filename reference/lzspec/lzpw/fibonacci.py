"""LZPW's counts and ranks (LZPW-fibonacci)."""

from bitarray import bitarray

from lzspec.bits import BitReader
from lzspec.trace import FieldKind

GREATEST_NUMBER = 2**32
LONGEST_CODE = 47

WEIGHTS = [1, 2]
while len(WEIGHTS) < LONGEST_CODE:
    WEIGHTS.append(WEIGHTS[-1] + WEIGHTS[-2])


def read_fibonacci(reader: BitReader, field: FieldKind) -> int:
    """One bit for each weight, the least first, until two 1 bits in a row (LZPW-fibonacci).

    A number above 2^32 is invalid, and so is a code that has not ended after 47 bits (LZPW-number-range).
    """
    reader.begin(field)
    number, previous = 0, 0
    for weight in WEIGHTS:
        bit = reader.take_bit()
        if bit and previous:
            break
        number += bit * weight
        previous = bit
    else:
        raise reader.invalid("LZPW-number-range", f"the code has not ended after {LONGEST_CODE} bits")
    reader.finish(number)
    if number > GREATEST_NUMBER:
        raise reader.invalid("LZPW-number-range", f"the {field.name} is {number}")
    return number


def fibonacci_code(number: int) -> bitarray:
    """The code of a number from 1 to 2^32, which takes the greatest weight that fits each time (LZPW-fibonacci)."""
    code = bitarray("1")
    for weight in reversed([each for each in WEIGHTS if each <= number]):
        fits = weight <= number
        code.insert(0, fits)
        number -= fits * weight
    return code
