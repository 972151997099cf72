"""Makes each requirement an anchor with its vectors and code, and each mention of one a link."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cache, partial

from markupsafe import Markup
from mkdocs.structure.files import File, Files
from mkdocs.utils import get_relative_url

from docsite.pages import link
from docsite.repository import ROOT, path_of
from docsite.sources import REFERENCE
from docsite.templating import fill
from lzconform.vectors import Vector
from lzconform.vectors.requirements import ID_PATTERN, requirements
from lzspec import FORMATS

MOST_VECTORS_LISTED = 12
STATEMENT = re.compile(rf"<p><strong>({ID_PATTERN})</strong>(.*?)</p>", re.DOTALL)
KEY_WORD = re.compile(r"\b(MUST\s+NOT|MUST|SHOULD|MAY)\b")
# Tags, and elements that cannot hold a link, match first so that an ID inside them is passed over.
MENTION = re.compile(rf"<(a|h\d|summary|svg)\b.*?</\1>|<[^>]*>|({ID_PATTERN})", re.DOTALL)


@dataclass
class Evidence:
    """What stands behind one requirement."""

    tested_by: list[Vector] = field(default_factory=list)
    exercised_by: list[Vector] = field(default_factory=list)
    lines: dict[str, list[int]] = field(default_factory=dict)
    """The lines of reference code that cite it, by path."""


def gather_evidence(vectors: list[Vector]) -> dict[str, Evidence]:
    evidence = {name: Evidence() for name in requirements()}
    for vector in vectors:
        for name in evidence.keys() & vector.requirements:
            evidence[name].tested_by.append(vector)
        for name in evidence.keys() & vector.exercises:
            evidence[name].exercised_by.append(vector)
    for path in sorted((ROOT / REFERENCE).rglob("*.py")):
        for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), start=1):
            for name in evidence.keys() & re.findall(ID_PATTERN, line):
                evidence[name].lines.setdefault(path_of(path), []).append(number)
    return evidence


def mark_requirements(html: str, evidence: dict[str, Evidence], page: File, files: Files) -> str:
    def mark(found: re.Match[str]) -> str:
        behind = evidence[found[1]]
        vectors = behind.tested_by or behind.exercised_by
        return fill(
            "requirement.html",
            id=found[1],
            text=Markup(KEY_WORD.sub(r"<b>\1</b>", found[2])),
            evidence=behind,
            listed=vectors[:MOST_VECTORS_LISTED],
            counts=Counter(vector.format for vector in vectors),
            formats=FORMATS,
            link=partial(link, page, files),
        )

    return STATEMENT.sub(mark, html)


def link_mentions(html: str, page: File) -> str:
    @cache
    def url(spec: str) -> str:
        return get_relative_url(f"spec/{spec.removesuffix('.md')}.html", page.url)

    def replace(found: re.Match[str]) -> str:
        if requirement := requirements().get(found[2]):
            return f'<a class="rule" href="{url(requirement.page)}#{requirement.id}">{requirement.id}</a>'
        return found[0]

    return MENTION.sub(replace, html)
