"""Swaps a page's example and layout blocks for drawings, which bypass Markdown."""

import re
from typing import Any

from docsite.drawing.diagram import draw_diagram
from docsite.drawing.layout import draw_layout
from docsite.playground.address import address
from lzconform.vectors.examples import parse_example
from lzspec import FORMATS
from lzspec.explain import explain

# Every fence matches, so that a block which is only quoted inside a longer fence stays text.
FENCE = re.compile(r"^(`{3,})([^\n]*)\n(.*?)^\1$", re.MULTILINE | re.DOTALL)
DRAWN = ("example", "layout")
PLACE = "<!-- figure -->"


def set_aside(markdown: str) -> str:
    return FENCE.sub(lambda fence: PLACE if fence[2] in DRAWN else fence[0], markdown)


def draw(html: str, markdown: str, playground: str) -> str:
    drawings = (
        _draw_example(block, markdown, playground) if kind == "example" else draw_layout(block)
        for _, kind, block in FENCE.findall(markdown)
        if kind in DRAWN
    )
    return re.sub(PLACE, lambda _: next(drawings), html)


def _draw_example(block: str, markdown: str, playground: str) -> str:
    example = parse_example(block, markdown)
    keywords: dict[str, Any] = example.parameters
    trace = explain(example.format, example.stream, **keywords)
    return draw_diagram(
        example.stream,
        trace,
        range(len(trace.fields)),
        {(row.position, row.name): row.note for row in example.rows},
        example=example,
        with_tree=bool(example.rows),
        title=FORMATS[example.format],
        parameters=block.partition("\n")[0].split()[2:],  # As written: `example` has files' contents, not their names.
        opens=playground + address(example.format, example.parameters, "stream", example.stream),
    )
