"""The requirements, as the specs state them."""

import re
from dataclasses import dataclass
from functools import cache

from lzconform.support.paths import SPEC
from lzspec import FORMATS

ID_PATTERN = rf"\b(?:COMMON|{'|'.join(name.upper() for name in FORMATS)})-[a-z][a-z0-9]*(?:-[a-z0-9]+)*"
PARAGRAPH = re.compile(rf"^\*\*({ID_PATTERN})\*\* (.+(?:\n.+)*)", re.MULTILINE)


@dataclass(frozen=True)
class Requirement:
    id: str
    text: str
    page: str
    """The file in spec/ that states it."""

    @property
    def is_must(self) -> bool:
        return "MUST" in self.text


@cache
def requirements() -> dict[str, Requirement]:
    """Every requirement by ID, in the specs' order."""
    return {
        found[1]: Requirement(found[1], " ".join(found[2].split()), page)
        for page in (f"{name}.md" for name in ("common", *FORMATS))
        for found in PARAGRAPH.finditer((SPEC / page).read_text(encoding="utf-8"))
    }
