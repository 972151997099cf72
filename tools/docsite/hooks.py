"""The events that mkdocs calls."""

import re
import sys
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page

sys.path.insert(0, str(Path(__file__).parents[1]))  # mkdocs loads this file by its path, not as part of a package.

from docsite import catalogue, figures, repository, sources
from docsite.pages import GeneratedPage, link
from docsite.playground import page as playground
from docsite.playground.address import PAGE as PLAYGROUND
from docsite.requirement_links import Evidence, gather_evidence, link_mentions, mark_requirements
from docsite.theme import material as theme
from lzconform.vectors import load_vectors
from lzconform.vectors.requirements import requirements

_evidence: dict[str, Evidence] = {}


def on_config(config: MkDocsConfig) -> None:
    theme.configure(config)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    requirements.cache_clear()  # `mkdocs serve` builds again in the same process.
    vectors = load_vectors()
    _evidence.update(gather_evidence(vectors.vectors))
    mirrored = [file for file in repository.mirror(files, config) if file.src_uri != PLAYGROUND]
    files = Files(
        [*mirrored, *playground.files(config), *catalogue.files(vectors, config), *theme.own_files(files, config)]
    )
    sources.add_linked(files, config)
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    if isinstance(page.file, GeneratedPage):
        page.meta["title"] = page.file.values["title"]
    theme.describe(page)
    return figures.set_aside(markdown)


def on_page_content(html: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    if isinstance(page.file, GeneratedPage):
        html = page.file.render(files)
    elif page.file.src_uri == PLAYGROUND:
        html = playground.with_form(html)
    else:
        html = figures.draw(html, page.file.content_string, link(page.file, files, PLAYGROUND))
    if page.file.src_uri.startswith("spec/"):
        html = mark_requirements(html, _evidence, page.file, files)
    # So that a strict build checks links to the anchors that were added after Markdown.
    page.present_anchor_ids = set(re.findall(r' id="([^"]+)"', html)) | (page.present_anchor_ids or set())
    return link_mentions(html, page.file)
