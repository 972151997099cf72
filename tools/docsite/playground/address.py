"""The playground's address, which holds all of its state: `#format=lzp&bits=2&stream=0061`."""

from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote, urlencode

from lzspec.formats import parameter
from lzspec.parameters import File, as_text

PAGE = "docs/playground.md"
INPUTS = ("text", "data", "stream")
"""Text to encode, hex to encode, and hex to decode."""
MAX_SIZE = 256 * 1024
MAX_FILE_SIZE = 1024 * 1024
"""For a model or a dictionary. The text form of a default LZP model is over MAX_SIZE."""


def address(format_name: str, parameters: Mapping[str, int | str | bytes], kind: str, content: bytes) -> str:
    """A file among the parameters is a path or its content, and goes into the address as hex."""
    pairs = {"format": format_name}
    for name, value in parameters.items():
        if isinstance(parameter(format_name, name), File):
            pairs[name] = (value if isinstance(value, bytes) else Path(str(value)).read_bytes()).hex()
        else:
            pairs[name] = as_text(value)
    return "#" + urlencode(pairs | {kind: content.hex()}, quote_via=quote)
