"""A page for each source file and folder that the site links to."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markupsafe import Markup
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_for_filename
from pygments.util import ClassNotFound

from docsite.pages import GeneratedPage
from docsite.repository import ROOT, path_of, served

REFERENCE = "reference/lzspec"
LINK = re.compile(r"\]\(([^)\s]+)|^\[[^]]+\]: +(\S+)", re.MULTILINE)
SERVED_AS_THEY_ARE = (".md", ".svg")
MOST_BYTES_SHOWN = 200_000


def add_linked(files: Files, config: MkDocsConfig) -> None:
    """Add the reference, every path that a page links to, and all that those lead to."""
    wanted = [REFERENCE, *(path for page in files.documentation_pages() for path in _links(page))]
    while wanted:
        path = wanted.pop()
        if path in files.src_uris or not (ROOT / path).exists():  # mkdocs reports a link to nothing.
            continue
        if (ROOT / path).is_dir():
            entries = _entries(ROOT / path)
            files.append(_page(path, "/index.html", "folder.html", files, config, entries=entries))
            wanted += entries.values()
        elif path.endswith(SERVED_AS_THEY_ARE) or (text := _text(ROOT / path)) is None:
            files.append(file := served(path, config))
            wanted += _links(file)
        else:
            files.append(_page(path, ".html", "source.html", files, config, lines=_highlighted(path, text)))


def _links(page: File) -> Iterator[str]:
    for found in LINK.finditer(page.content_string if page.is_documentation_page() else ""):
        url = urlsplit(found[1] or found[2])
        path = posixpath.normpath(posixpath.join(posixpath.dirname(page.src_uri), unquote(url.path)))
        if url.path and not url.scheme and not path.startswith(("/", "..")) and path != ".":
            yield path


def _entries(folder: Path) -> dict[str, str]:
    """Paths by name, folders first, without caches and compiled programs."""
    return {
        path.name + "/" * path.is_dir(): path_of(path)
        for path in sorted(folder.iterdir(), key=lambda path: (path.is_file(), path.name))
        if not path.name.startswith((".", "__pycache__")) and (path.is_dir() or _text(path) is not None)
    }


def _text(path: Path) -> str | None:
    content = path.read_bytes()
    return None if len(content) > MOST_BYTES_SHOWN or b"\0" in content else content.decode(errors="replace")


def _page(path: str, suffix: str, template: str, files: Files, config: MkDocsConfig, **values: object) -> GeneratedPage:
    url = "source/" + re.sub(r"(^|/)\.", r"\1dot-", path) + suffix  # GitHub Pages leaves hidden names out.
    *folders, name = path.split("/")
    parents = {"/".join(folders[: depth + 1]): folder for depth, folder in enumerate(folders)}
    return GeneratedPage(config, path, url, template, path, name=name, parents=parents, shown=files.src_uris, **values)


def _highlighted(path: str, text: str) -> list[Markup]:
    try:
        lexer = get_lexer_for_filename(path, stripnl=False)
    except ClassNotFound:
        lexer = TextLexer(stripnl=False)
    return [Markup(line) for line in highlight(text, lexer, HtmlFormatter(nowrap=True)).split("\n")[:-1]]
