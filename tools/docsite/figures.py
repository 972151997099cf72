"""Swaps a page's example and layout blocks for drawings, which bypass Markdown."""

import re

from docsite.example import draw_example
from docsite.layout import draw_layout
from lzconform.vectors.examples import parse_example

# Every fence matches, so that a block which is only quoted inside a longer fence stays text.
FENCE = re.compile(r"^(`{3,})([^\n]*)\n(.*?)^\1$", re.MULTILINE | re.DOTALL)
DRAWN = ("example", "layout")
PLACE = "<!-- figure -->"


def set_aside(markdown: str) -> str:
    return FENCE.sub(lambda fence: PLACE if fence[2] in DRAWN else fence[0], markdown)


def draw(html: str, markdown: str) -> str:
    drawings = (
        draw_example(parse_example(block, markdown), block) if kind == "example" else draw_layout(block)
        for _, kind, block in FENCE.findall(markdown)
        if kind in DRAWN
    )
    return re.sub(PLACE, lambda _: next(drawings), html)
