"""The playground's page, and the files that it loads, all under playground/."""

import logging
import os
from collections.abc import Iterator
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

from docsite.playground import bundle, runtime
from docsite.playground.address import MAX_FILE_SIZE, MAX_SIZE, PAGE
from docsite.repository import ROOT, zipped
from docsite.templating import fill
from lzspec import FORMATS
from lzspec.formats import codec
from lzspec.parameters import as_text

PLACE = "<!-- playground -->"
STATIC = Path(__file__).parent / "static"


def files(config: MkDocsConfig) -> Iterator[File]:
    yield File(PAGE, str(ROOT), config.site_dir, False, dest_uri="playground/index.html")
    paths = sorted(STATIC.iterdir())
    if folder := _runtime(config):
        paths += [folder / name for name in runtime.PYODIDE_FILES]
        python = zipped([*bundle.python_files(), *bundle.wheel_files(folder)])
        yield File.generated(config, "playground/python.zip", content=python)
    yield from (File.generated(config, f"playground/{path.name}", abs_src_path=str(path)) for path in paths)


def _runtime(config: MkDocsConfig) -> Path | None:
    """Without it a preview goes on, but a strict build, which is the one that gets published, stops."""
    if os.environ.get("PLAYGROUND") == "no":
        return None
    try:
        return runtime.fetch()
    except runtime.FetchError as error:
        if config.strict:
            raise PluginError(f"{error}. `make site PLAYGROUND=no` builds the rest of the site") from None
        logging.getLogger("mkdocs.playground").warning("%s. Its page will not work", error)
        return None


def with_form(html: str) -> str:
    parameters = {name: codec(name).PARAMETERS for name in FORMATS}
    limits = {"max_size": MAX_SIZE, "max_file_size": MAX_FILE_SIZE}
    form = fill("playground.html", formats=FORMATS, parameters=parameters, as_text=as_text, **limits)
    return html.replace(PLACE, form)
