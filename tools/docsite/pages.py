"""Pages that have no Markdown file."""

from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel

from docsite.templating import fill


def link(page: File, files: Files, path: str) -> str:
    """The URL, from `page`, of whatever shows a path of the repository."""
    return files.src_uris[path].url_relative_to(page)


class GeneratedPage(File):
    """Stands under the path of the file or folder that it shows, so mkdocs resolves and checks links to that path."""

    def __init__(self, config: MkDocsConfig, path: str, url: str, template: str, title: str, **values: Any) -> None:
        super().__init__(path, None, config.site_dir, False, dest_uri=url, inclusion=InclusionLevel.NOT_IN_NAV)
        self.content_string = ""
        self.template = template
        self.values = {"title": title, **values}

    def is_documentation_page(self) -> bool:
        return True

    def render(self, files: Files) -> str:
        return fill(self.template, link=lambda path: link(self, files, path), **self.values)
