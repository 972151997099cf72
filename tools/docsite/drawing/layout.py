"""Draws a layout block, whose lines read `name: part (bits) | part | ...`."""

import math
import re
from typing import NamedTuple

from docsite.drawing.colours import colour_of
from docsite.templating import fill

WEIGHT_OF_UNKNOWN_SIZE = 4.0


class Part(NamedTuple):
    label: str
    size: str
    style: str
    weight: float
    """Its share of the row. It grows slowly with the size, so that 1 bit and 2048 both stay legible."""


def draw_layout(block: str) -> str:
    lines = dict(line.split(":", maxsplit=1) for line in block.splitlines())
    rows = {name: [_part(text.strip()) for text in parts.split("|")] for name, parts in lines.items()}
    return fill("layout.html", rows=rows)


def _part(text: str) -> Part:
    if text.startswith("..."):
        return Part("…", text.removeprefix("...").strip(), "more", 1 if text == "..." else WEIGHT_OF_UNKNOWN_SIZE)
    label, _, size = text.removesuffix(")").partition(" (")
    colour = colour_of(re.sub(r" \d+$", "", label))
    # A part with no size of its own is made of others.
    style = colour if size else f"{colour} compound"
    weight = 1 + math.log2(int(size)) if size.isdigit() else WEIGHT_OF_UNKNOWN_SIZE
    with_unit = "1 bit" if size == "1" else re.sub(r"^\d+( to \d+)?", r"\g<0> bits", size)
    return Part(label, with_unit, style, round(weight, 1))
