"""An LZP codec with one fault: it loses the last byte of the example of RFC 1978."""

from lzspec import lzp


def encode(format, data, **parameters):
    return lzp.encode(data, **parameters)


def decode(format, data, **parameters):
    plain = lzp.decode(data, **parameters)
    return plain[:-1] if plain.startswith(b"AAAAAAA\n") else plain
