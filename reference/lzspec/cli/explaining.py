"""Runs `lzspec explain`: fields are written as they are read, so memory stays flat and `| head` is quick."""

import os
from contextlib import nullcontext

from lzspec.cli.failure import BAD_DATA, SUCCESS, complain
from lzspec.cli.files import STDERR, STDOUT, is_terminal, open_output, output_place
from lzspec.cli.job import Job
from lzspec.cli.listing_json import JsonListing
from lzspec.cli.listing_text import TextListing
from lzspec.cli.meter import showing_progress
from lzspec.explain import follow
from lzspec.places import is_stream


def write_explanation(job: Job, stream: bytes, as_json: bool) -> int:
    """Returns the exit status. The listing of a bad stream is a whole result, so its file is kept."""
    with open_output(job.output_path, job.force, job.sources) as file:
        listing = (JsonListing if as_json else TextListing)(job, stream, file)
        # A progress line would garble a listing on the screen, or in a pager.
        to_file = not is_stream(place := output_place(job.output_path)) or os.path.isfile(place)
        with showing_progress(f"explaining {job.format_name}") if to_file else nullcontext():
            error = follow(job.format_name, stream, listing.trace, job.max_size, **job.parameters)
        listing.finish(error)
    if error and not (is_terminal(job.output_path, STDOUT) and os.isatty(STDERR)):  # Or it is on the screen already.
        complain(str(error))
    return BAD_DATA if error else SUCCESS
