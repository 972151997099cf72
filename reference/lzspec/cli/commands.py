"""The subcommands. What only one of them needs is imported inside it, for a fast start."""

import re
from typing import Any

import click

from lzspec import __version__
from lzspec.cli import options
from lzspec.cli.failure import BAD_DATA, BAD_USAGE, SUCCESS, Failure, complain
from lzspec.cli.files import STANDARD, STDOUT, is_terminal, read_input, refuse_terminal, write_output
from lzspec.cli.hints import hints
from lzspec.cli.job import make_job, read_data, read_stream
from lzspec.cli.meter import showing_progress
from lzspec.errors import DecodeError
from lzspec.formats import Codec, codec
from lzspec.limits import check_encoding_size


def run() -> int:
    """Run the command line, and return the exit status."""
    try:
        return lzspec.main(prog_name="lzspec", standalone_mode=False, windows_expand_args=False) or SUCCESS
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_USAGE
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "lzspec"
        raise Failure(f"{error.format_message()} See '{command} --help'.", BAD_USAGE) from None


def _choose_codec(format_name: str, engine: str | None) -> Codec:
    if engine == "reference":
        return codec(format_name)
    from lzspec import fast

    if engine == "native" and not fast.AVAILABLE:
        raise Failure("the native engine is not built; install lzspec again with a C compiler at hand", BAD_USAGE)
    return fast.codec(format_name)


@click.group(cls=options.FormatsGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, "-V", "--version", message="%(prog)s %(version)s")
def lzspec() -> None:
    """Reference codecs for lzp, lzd, lzpw, lz77 and huffman.

    \b
    Examples:
      lzspec encode lzp -i notes.txt -o notes.lzp
      lzspec decode lzp -i notes.lzp
      lzspec encode lzd < notes.txt | lzspec encode huffman > notes.lzd.huffman
      lzspec explain lzpw --hex "d8 7c"

    Exit status: 0 success, 1 bad data or failed input or output, 2 bad usage.
    """


@lzspec.command()
@options.words
@options.input_path
@options.output_path
@options.engine
@options.max_size
@options.force
def encode(engine: str | None, **given: Any) -> None:
    """Write the canonical stream for some data.

    \b
    Examples:
      lzspec encode lz77 -i notes.txt -o notes.lz77
      lzspec encode lzpw alphabet=ACGT max_symbols=4095 < genome > genome.lzpw
    """
    job = make_job(**given, in_place=True)
    chosen = _choose_codec(job.format_name, engine)
    if is_terminal(job.output_path, STDOUT) and not job.force:
        raise refuse_terminal("a stream")
    data = read_data(job)
    with showing_progress(f"encoding {job.format_name}"):
        stream = chosen.encode(data, max_size=job.max_size, **job.parameters)
    write_output(job.output_path, stream, job.force, job.sources)


@lzspec.command()
@options.words
@options.input_path
@options.output_path
@options.hex_text
@click.option("--strict", is_flag=True, help="Also reject streams of class either.")
@options.engine
@options.max_size
@options.force
def decode(strict: bool, engine: str | None, **given: Any) -> None:
    """Give back the data of a stream.

    \b
    Examples:
      lzspec decode lz77 -i notes.lz77 -o notes.txt
      lzspec decode lzp --hex "20 41 41 41 41 41"
    """
    job = make_job(**given, in_place=True)
    chosen = _choose_codec(job.format_name, engine)
    stream = read_stream(job)
    try:
        with showing_progress(f"decoding {job.format_name}"):
            data = chosen.decode(stream, max_size=job.max_size, strict=strict, **job.parameters)
    except DecodeError as error:
        raise Failure("; ".join([str(error), *hints(job, stream, error)]), BAD_DATA) from None
    for hint in hints(job, stream, None):  # Under the wrong parameters a stream is often valid, and other data.
        complain(f"warning: {hint}")
    write_output(job.output_path, data, job.force, job.sources)


@lzspec.command()
@options.words
@options.input_path
@options.output_path
@options.hex_text
@click.option("--json", "as_json", is_flag=True, help="Write one JSON object, for tools.")
@options.max_size
@options.force
def explain(as_json: bool, **given: Any) -> int:
    """List a stream's fields, bit by bit.

    A bad stream is listed as far as it can be read, up to the rule that it breaks.

    \b
    Examples:
      lzspec explain lzd offset=1 history=1 -i hello.lzd
      lzspec explain lzpw --hex "0xd8, 0x7c" --json
    """
    from lzspec.cli.explaining import write_explanation

    job = make_job(**given)
    return write_explanation(job, read_stream(job), as_json)


@lzspec.command()
@click.argument("words", nargs=-1, metavar="lzp [name=value ...] FILE...")
@options.output_path
@click.option("--text", is_flag=True, help="Write one decimal number a line, not raw bytes.")
@options.max_size
@options.force
def train(words: tuple[str, ...], text: bool, **given: Any) -> None:
    """Make an LZP model from sample files.

    \b
    Examples:
      lzspec train lzp monday.log tuesday.log -o logs.model
      lzspec encode lzp model=logs.model -i friday.log -o friday.lzp
    """
    from lzspec import lzp
    from lzspec.lzp.model import format_model

    paths = [word for word in words[1:] if not re.match("[a-z_]+=", word)]
    if not paths or words[0] != "lzp":
        raise Failure("write 'lzspec train lzp FILE...', with one sample or more; only lzp has a model", BAD_USAGE)
    job = make_job(["lzp", *(word for word in words[1:] if word not in paths)], STANDARD, **given, samples=paths)
    if is_terminal(job.output_path, STDOUT) and not (text or job.force):
        raise refuse_terminal("a raw model")
    samples = (check_encoding_size(read_input(path, job.max_size), job.max_size, "sample") for path in paths)
    keywords: dict[str, Any] = job.parameters
    with showing_progress("training lzp"):
        model = lzp.train(samples, **keywords)
    write_output(job.output_path, format_model(model) if text else model, job.force, job.sources)
