"""What a command line asks for. All of it is checked before any input is read."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from lzspec.cli.failure import BAD_DATA, BAD_USAGE, Failure
from lzspec.cli.files import STANDARD, STDIN, check_files, is_terminal, named_input, read_input
from lzspec.errors import DecodeError, ParameterError
from lzspec.formats import FORMATS, codec, parse_parameters
from lzspec.parameters import File
from lzspec.places import Named, Place
from lzspec.textfile import NotTextError, decode_text

HEX_TEXT_FOR_A_BYTE = 16
"""Room for `0xfd, ` in UTF-16, and for line ends."""
HEX_TEXT_SLACK = 4096


@dataclass(frozen=True)
class Job:
    format_name: str
    parameters: dict[str, int | str | bytes]
    input_path: str
    output_path: str
    max_size: int
    force: bool
    hex_text: str | None
    """STANDARD if the input holds the hex."""
    sources: Sequence[Place] = ()
    """Every file that is read."""


def make_job(
    words: Sequence[str],
    input_path: str,
    output_path: str,
    max_size: int,
    force: bool,
    hex_text: str | None = None,
    samples: Sequence[str] = (),
    in_place: bool = False,
) -> Job:
    """`words` are FORMAT and its parameters. `samples` are read in place of the input.

    `in_place` lets the output replace the input, for work that can be undone.
    """
    if hex_text is not None:
        words, hex_text = _sort_hex_words(words, hex_text)
        if hex_text != STANDARD and input_path != STANDARD:
            raise Failure("give the hex either after --hex or in the file after -i, not both", BAD_USAGE)
    if not words:
        raise Failure(f"FORMAT is missing; the formats are {', '.join(FORMATS)}", BAD_USAGE)
    format_name, *settings = words
    paths = samples or ([input_path] if hex_text in (None, STANDARD) else [])
    inputs = [*map(named_input, paths), *_parameter_files(format_name, settings)]
    check_files(output_path, force, inputs, named_input(input_path) if in_place else None)
    try:
        parameters = parse_parameters(format_name, settings)
    except ParameterError as error:
        files = [word for word in settings if "=" not in word and os.path.isfile(word)]
        raise ParameterError(f"{error}. To read a file, write -i {files[0]}" if files else error) from None
    sources = [place for _, place in inputs]
    return Job(format_name, parameters, input_path, output_path, max_size, force, hex_text, sources)


def _parameter_files(format_name: str, settings: Sequence[str]) -> list[Named]:
    names = {each.name for each in codec(format_name).PARAMETERS if isinstance(each, File)}
    given = (word.partition("=") for word in settings)
    return [(f"the {name} {path!r}", path) for name, _, path in given if name in names]


def _sort_hex_words(words: Sequence[str], hex_text: str) -> tuple[Sequence[str], str]:
    """--hex takes one word, which need not be hex at all; and hex without quotes is several words."""
    if hex_text in FORMATS:
        words, hex_text = [hex_text, *words], STANDARD
    elif re.match("[a-z_]+=", hex_text):
        words, hex_text = [*words, hex_text], STANDARD
    if hex_text == STANDARD:
        return words, hex_text
    settings = [word for word in words[1:] if "=" in word]
    more_hex = [word for word in words[1:] if "=" not in word]
    return [*words[:1], *settings], " ".join([hex_text, *more_hex])


def read_data(job: Job) -> bytes:
    """An encoder's input."""
    codec(job.format_name).encode(b"", **job.parameters)  # Only the codec knows which parameters go together.
    return read_input(job.input_path, job.max_size)


def read_stream(job: Job) -> bytes:
    """A decoder's input."""
    with suppress(DecodeError):
        codec(job.format_name).decode(b"", **job.parameters)
    if job.hex_text is not None:
        return _read_hex(job, job.hex_text)
    if is_terminal(job.input_path, STDIN) and not job.force:
        raise Failure("a stream is not read from a terminal; use -i FILE, a pipe, --hex or --force", BAD_USAGE)
    return read_input(job.input_path, job.max_size)


def _read_hex(job: Job, text: str) -> bytes:
    from lzspec.cli.hextext import NotHexError, parse_hex

    try:
        if text != STANDARD:
            return parse_hex(text)
        limit = job.max_size * HEX_TEXT_FOR_A_BYTE + HEX_TEXT_SLACK
        if len(content := read_input(job.input_path, limit)) > limit:
            raise Failure(f"the hex is over the limit of {limit} bytes; raise --max-size to allow it", BAD_DATA)
        return parse_hex(decode_text(content))
    except NotTextError as error:
        raise Failure(f"--hex needs text, but {error}", BAD_DATA) from None
    except NotHexError as error:
        if text == STANDARD:
            raise Failure(str(error), BAD_DATA) from None
        hint = f". To read a file, write --hex -i {text}" if os.path.isfile(text) else ""
        raise Failure(f"{error}{hint}", BAD_USAGE) from None
