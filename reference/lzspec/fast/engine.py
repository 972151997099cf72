"""One call of the C library, with the reference's checks before it and the reference's errors after it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from lzspec import progress
from lzspec.buffers import Buffer, as_bytes, size_of
from lzspec.errors import DecodeError, DecodeLimitError, EncodeError, EncodeLimitError, ParameterError
from lzspec.formats import codec
from lzspec.limits import check_encoding_size

try:
    from lzspec.fast._binding import run
except ImportError:
    AVAILABLE = False
else:
    AVAILABLE = True

# As in native/lzspec.h.
FORMAT_NUMBERS = {"lzp": 0, "lzd": 1, "lzpw": 2, "lz77": 3, "huffman": 4}
REJECTED, TOO_LARGE = 1, 2
GREATEST_MAX_SIZE = 2_000_000_000

Options: TypeAlias = dict[str, object]
"""Fields of the library's `lzspec_options`."""


@dataclass(frozen=True)
class Engine:
    format_name: str
    options: Callable[..., Options]
    """Checks the format's parameters as the reference does, and turns them into options."""

    def encode(self, data: Buffer, max_size: int, **parameters: Any) -> bytes:
        if AVAILABLE:
            options = self.options(**parameters)
            if (stream := self._run(True, data, max_size, options)) is not None:
                return stream
        return codec(self.format_name).encode(data, max_size=max_size, **parameters)

    def decode(self, stream: Buffer, max_size: int, strict: bool, **parameters: Any) -> bytes:
        if AVAILABLE:
            options = self.options(**parameters) | {"strict": strict}
            if (data := self._run(False, stream, max_size, options)) is not None:
                return data
        return codec(self.format_name).decode(stream, max_size=max_size, strict=strict, **parameters)

    def _run(self, encoding: bool, buffer: Buffer, max_size: int, options: Options) -> bytes | None:
        """None if the work is too large for the library. The reference then does it, or refuses it."""
        check_encoding_size(b"", max_size, "input")  # Checks max_size itself.
        limit = min(max_size, GREATEST_MAX_SIZE)
        if size_of(buffer) > limit:
            return None
        content = as_bytes(buffer)  # A copy of anything that another thread could change.
        done = 0

        def tell(position: int) -> None:
            nonlocal done
            done = position

        progress.report(lambda: done, len(content))
        result = run(FORMAT_NUMBERS[self.format_name], encoding, content, limit, tell, **options)
        if isinstance(result, bytes):
            return result
        status, requirement, bit, reason = result
        if status == REJECTED:
            raise EncodeError(requirement, reason) if encoding else DecodeError(requirement, bit, reason)
        if status != TOO_LARGE:
            raise ParameterError(reason)
        if limit < max_size:
            return None
        raise EncodeLimitError(requirement, reason) if encoding else DecodeLimitError(requirement, bit, reason)
