from collections.abc import Callable

def run(
    format_number: int, encode: bool, content: bytes, max_size: int, tell: Callable[[int], object], /, **options: object
) -> bytes | tuple[int, str, int, str]:
    """The output, or else the status, the requirement, the bit and the reason. See native/lzspec.h."""
