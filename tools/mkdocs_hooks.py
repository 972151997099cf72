"""The events that mkdocs calls. The work is in the docsite package beside this file."""

import re

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page

from docsite import catalogue, figures, offline, repository, sources
from docsite.pages import GeneratedPage
from docsite.requirement_links import Evidence, gather_evidence, link_mentions, mark_requirements
from lzconform.vectors import load_vectors
from lzconform.vectors.requirements import requirements

SPEC_SEARCH_BOOST = 2
_evidence: dict[str, Evidence] = {}


def on_config(config: MkDocsConfig) -> None:
    # Replaces the script that Material's offline plugin would load from a CDN.
    config.extra["polyfills"] = [offline.SCRIPT]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    requirements.cache_clear()  # `mkdocs serve` builds again in the same process.
    vectors = load_vectors()
    _evidence.update(gather_evidence(vectors.vectors))
    files = Files([*repository.mirror(files, config), *catalogue.files(vectors, config)])
    files.append(offline.search_script(files, config))
    sources.add_linked(files, config)
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    if isinstance(page.file, GeneratedPage):
        page.meta.update(page.file.meta)
    elif page.file.src_uri.startswith("spec/"):
        page.meta["search"] = {"boost": SPEC_SEARCH_BOOST}
    elif page.is_homepage:
        page.meta["hide"] = ["navigation"]  # Its tab has no other page.
    return figures.set_aside(markdown)


def on_page_content(html: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    if isinstance(page.file, GeneratedPage):
        html = page.file.render(files)
    else:
        html = figures.draw(html, page.file.content_string)
    if page.file.src_uri.startswith("spec/"):
        html = mark_requirements(html, _evidence, page.file, files)
    # So that a strict build checks links to the anchors that were added after Markdown.
    page.present_anchor_ids = set(re.findall(r' id="([^"]+)"', html)) | (page.present_anchor_ids or set())
    return link_mentions(html, page.file)
