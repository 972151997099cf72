"""Turns an address into what the page shows. This is the code that the page's worker calls."""

import re
from bisect import bisect
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import parse_qsl

from docsite.drawing.diagram import class_of, draw_diagram, fault_of, parts_of
from docsite.playground.address import INPUTS, MAX_FILE_SIZE, MAX_SIZE
from docsite.templating import fill
from lzspec import FORMATS, EncodeError, ParameterError, SizeLimitError
from lzspec.cli.hextext import NotHexError, parse_hex
from lzspec.cli.hints import hints
from lzspec.cli.job import Job
from lzspec.explain import Explanation, explain
from lzspec.formats import codec, parameter
from lzspec.parameters import File
from lzspec.trace import counted

Rules: TypeAlias = dict[str, list[str]]
"""Each requirement's URL and its text as HTML, by ID."""

LIMIT = f"the playground's limit of {MAX_SIZE // 1024} KiB. The lzspec command takes more"
LONGEST_HEX = 16 * MAX_SIZE
"""Room for any way of writing a byte. Longer text is refused unread."""
LONGEST_MESSAGE = 400


class RequestError(ValueError):
    """The address asks for something that cannot be done."""


class Request(NamedTuple):
    format: str
    parameters: tuple[tuple[str, int | str | bytes], ...]
    encodes: bool
    content: bytes


def answer(address: str, rules: Rules) -> dict[str, str]:
    """The `html` to show and, if there is a stream, the `stream` and its `data` in hex."""
    try:
        state = _state(address)
        bit = state.pop("bit", None)
        if bit is not None and not re.fullmatch("[0-9]{1,9}", bit):
            raise RequestError("the address is damaged: its bit is not a number")
        return _result(_request(state), None if bit is None else int(bit), rules)
    except SizeLimitError:
        return _problem(f"the stream would be over {LIMIT}", rules)
    except EncodeError as error:
        return _problem(f"this data has no encoding: {error.reason}", rules, error.requirement)
    except (RequestError, ParameterError, NotHexError) as error:
        return _problem(str(error), rules)


def _problem(message: str, rules: Rules, requirement: str = "") -> dict[str, str]:
    return {"html": fill("problem.html", message=message[:LONGEST_MESSAGE], requirement=requirement, rules=rules)}


def _state(address: str) -> dict[str, str]:
    try:
        pairs = parse_qsl(address.removeprefix("#"), keep_blank_values=True, errors="strict")
    except UnicodeError:
        raise RequestError("the address is damaged: it is not UTF-8") from None
    state = dict(pairs)
    if len(state) < len(pairs):
        raise RequestError("the address is damaged: it gives something twice")
    if "format" not in state or len(state.keys() & INPUTS) != 1:
        raise RequestError("the address is damaged: it needs a format, and one of text, data and stream")
    return state


def _request(state: dict[str, str]) -> Request:
    format_name = state.pop("format")
    codec(format_name)
    (kind,) = state.keys() & INPUTS
    text = state.pop(kind)
    parameters = tuple((name, _value(format_name, name, value)) for name, value in state.items())
    if len(text) > LONGEST_HEX or len(content := text.encode() if kind == "text" else parse_hex(text)) > MAX_SIZE:
        raise RequestError(f"the input is over {LIMIT}")
    return Request(format_name, parameters, kind != "stream", content)


def _value(format_name: str, name: str, text: str) -> int | str | bytes:
    declared = parameter(format_name, name)
    if not isinstance(declared, File):
        return declared.parse(text)
    if len(text) > 2 * MAX_FILE_SIZE:
        raise RequestError(f"the {name} file is over the playground's limit of {MAX_FILE_SIZE >> 20} MiB")
    try:
        return bytes.fromhex(text)  # Never a path.
    except ValueError:
        raise RequestError(f"the address is damaged: its {name} file is not hex") from None


@lru_cache(maxsize=1)  # Turning to another part of a long stream does not decode it again.
def _run(request: Request) -> tuple[bytes, Explanation, list[range]]:
    keywords: dict[str, Any] = dict(request.parameters, max_size=MAX_SIZE)
    stream = codec(request.format).encode(request.content, **keywords) if request.encodes else request.content
    trace = explain(request.format, stream, **keywords)
    return stream, trace, parts_of(trace.fields)


def _result(request: Request, bit: int | None, rules: Rules) -> dict[str, str]:
    stream, trace, parts = _run(request)
    if bit is None:
        bit = fault.bit_position if (fault := fault_of(trace)) else 0
    starts = [0, *(trace.fields[part.start].position for part in parts[1:])]
    shown = bisect(starts, bit) - 1
    job = Job(request.format, dict(request.parameters), "", "", MAX_SIZE, False, stream.hex())
    html = fill(
        "result.html",
        title=FORMATS[request.format],
        encodes=request.encodes,
        stream=stream,
        trace=trace,
        stream_class=class_of(trace),
        limit=LIMIT,
        hints=[] if request.encodes else hints(job, stream, trace.error),
        looks_like_hex=re.fullmatch(rb"[0-9a-fA-FxX,\s]{4,}", stream[:256]),
        rules=rules,
        counted=counted,
        starts=starts,
        shown=shown,
        diagram=draw_diagram(stream, trace, parts[shown], {}, example=None, with_tree=True),
    )
    return {"html": html, "stream": stream.hex(), "data": trace.output.hex()}
