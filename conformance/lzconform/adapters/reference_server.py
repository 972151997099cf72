"""Our own codecs behind the persistent protocol, so that a run can use every core."""

import sys
from collections.abc import Callable

from lzspec import DecodeError, EncodeError, formats
from lzspec.formats import parse_parameters


def serve(codec: Callable[[str], object]) -> None:
    requests, responses = sys.stdin.buffer, sys.stdout.buffer
    while line := requests.readline():
        direction, format_name, count, size = line.decode().split()
        words = [requests.readline()[:-1].decode(errors="surrogateescape") for _ in range(int(count))]
        data = requests.read(int(size))
        try:
            status, body = "ok", getattr(codec(format_name), direction)(data, **parse_parameters(format_name, words))
        except (DecodeError, EncodeError) as error:
            status, body = "rejected", str(error).encode(errors="backslashreplace")
        responses.write(f"{status} {len(body)}\n".encode() + body)
        responses.flush()


if __name__ == "__main__":
    if sys.argv[1:] == ["native"]:
        from lzspec import fast

        serve(fast.codec)
    else:
        serve(formats.codec)
