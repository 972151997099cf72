"""The examples in the specs, parsed so that tests can run them and the site can draw them."""

import json
import re
from dataclasses import dataclass
from typing import NamedTuple

from lzspec.formats import parameter

EXAMPLE = re.compile(r"^```example\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NAMED_FILE = re.compile(r'^```text title="(.+?)"\n(.*?)^```$', re.MULTILINE | re.DOTALL)


class Row(NamedTuple):
    """One field of a worked example."""

    position: int
    bits: str
    name: str
    value: int
    note: str


@dataclass(frozen=True)
class Example:
    format: str
    parameters: dict[str, int | str | bytes]
    """Keywords for the codec. A file is given by its content."""
    data: bytes | None
    stream: bytes
    stream_class: str
    """canonical, valid, either or invalid."""
    fault: tuple[str, int] | None
    rows: list[Row]


def examples_in(page: str) -> list[Example]:
    return [parse_example(block, page) for block in EXAMPLE.findall(page)]


def parse_example(block: str, page: str) -> Example:
    """Parse the inside of one example block. Files that it names are blocks of the same page."""
    head, _, table = block.partition("\n\n")
    lines = dict(line.split(maxsplit=1) for line in re.sub(r"\n +", " ", head).splitlines())
    format_name, *words = lines["format"].split()
    files = {name: content.encode() for name, content in NAMED_FILE.findall(page)}
    parameters = {
        name: files.get(text) or parameter(format_name, name).parse(text)
        for name, text in (word.split("=") for word in words)
    }
    stream_class, *fault = lines["class"].split()
    return Example(
        format_name,
        parameters,
        _parse_data(lines["data"]) if "data" in lines else None,
        bytes.fromhex(lines["stream"]),
        stream_class,
        (fault[0], int(fault[-1])) if fault else None,
        [_parse_row(line) for line in table.splitlines()[1:]],
    )


def _parse_data(text: str) -> bytes:
    return str(json.loads(text)).encode() if text.startswith('"') else bytes.fromhex(text)


def _parse_row(line: str) -> Row:
    position, bits, name, value, *note = line.split(maxsplit=4)
    return Row(int(position), bits.strip("-"), name, int(value), "".join(note))
