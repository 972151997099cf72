"""What Material needs to be told about pages, and its search from file://."""

import json

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from docsite.pages import GeneratedPage
from docsite.playground.address import PAGE as PLAYGROUND
from docsite.repository import served

STYLE = "tools/docsite/theme/material.css"
SPEC_SEARCH_BOOST = 2
CATALOGUE_SEARCH_BOOST = 0.2
"""A thousand vectors must not bury the specs in the results."""
SCRIPT = "assets/javascripts/offline-search.js"
WORKER = "assets/javascripts/workers/search."
# On file://, a browser will not start a worker from a file, but will from a blob.
SHIM = """if (location.protocol === "file:") {
  const script = new Blob([%s], {type: "text/javascript"});
  window.Worker = class extends Worker {
    constructor() { super(URL.createObjectURL(script)); }
  };
}
"""


def configure(config: MkDocsConfig) -> None:
    config.extra_css.append(STYLE)
    config.extra["polyfills"] = [SCRIPT]  # Replaces the script that the offline plugin would load from a CDN.


def own_files(files: Files, config: MkDocsConfig) -> list[File]:
    (worker,) = (file for file in files if file.src_uri.startswith(WORKER) and file.is_javascript())
    return [served(STYLE, config), File.generated(config, SCRIPT, content=SHIM % json.dumps(worker.content_string))]


def describe(page: Page) -> None:
    """Sets which side bars a page has, and its weight in a search."""
    path = page.file.src_uri
    if isinstance(page.file, GeneratedPage):
        is_catalogue = page.file.template == "catalogue.html"
        page.meta["hide"] = ["toc", "navigation"] if page.file.url.startswith("source/") else ["toc"]
        page.meta["search"] = {"boost": CATALOGUE_SEARCH_BOOST} if is_catalogue else {"exclude": True}
    elif path.startswith("spec/"):
        page.meta["search"] = {"boost": SPEC_SEARCH_BOOST}
    elif path == PLAYGROUND:
        page.meta["hide"] = ["toc", "navigation"]
    elif page.is_homepage:
        page.meta["hide"] = ["navigation"]  # Its tab has no other page.
