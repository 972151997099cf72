"""Specs, code and vectors have to stay tied to each other."""

import re
from pathlib import Path

import pytest

from lzconform.run.suite import load_suite
from lzconform.support.paths import SPEC
from lzconform.vectors.requirements import ID_PATTERN, PARAGRAPH, requirements

ROOT = Path(__file__).resolve().parents[1]
VECTORS = load_suite(depth="quick").vectors


def ids_in(*patterns):
    assert [pattern for pattern in patterns if not any(ROOT.glob(pattern))] == []
    paths = [path for pattern in patterns for path in ROOT.glob(pattern)]
    whole = ID_PATTERN + r"(?![\w-]*\{)"  # An ID that an f-string completes shows up whole in a manifest.
    return {found for path in paths for found in re.findall(whole, path.read_text(encoding="utf-8"))}


def test_every_must_has_a_vector():
    cited = {requirement for vector in VECTORS for requirement in vector.requirements}
    assert {each.id for each in requirements().values() if each.is_must} - cited == set()


def test_every_cited_id_exists():
    sources = "reference/**/*.py", "conformance/**/*.py", "conformance/**/*.[ch]", "vectors/*/manifest.json"
    assert ids_in(*sources, "native/**/*.[ch]", "spec/*.md", "docs/*.md", "*.md") - set(requirements()) == set()


def test_the_reference_cites_every_rule_of_a_format():
    assert {each for each in requirements() if not each.startswith("COMMON")} - ids_in("reference/**/*.py") == set()


@pytest.mark.parametrize("page", sorted(SPEC.glob("*.md")), ids=lambda page: page.name)
def test_key_words_stand_only_in_requirements_with_distinct_ids(page):
    text = page.read_text(encoding="utf-8")
    ids = [found[1] for found in PARAGRAPH.finditer(text)]
    assert len(ids) == len(set(ids))
    assert all(each.startswith(f"{page.stem.upper()}-") for each in ids)
    assert re.findall(r'(?<!")\b(?:MUST|SHOULD|MAY)\b', PARAGRAPH.sub("", text)) == []
