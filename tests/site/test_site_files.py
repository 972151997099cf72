"""Checks the built site as files."""

import dataclasses
import os
import re
import zipfile
from functools import cache
from html import unescape
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from lzconform.support.paths import SPEC, VECTORS
from lzconform.vectors import VectorSet, load_vectors
from lzconform.vectors.examples import examples_in
from lzconform.vectors.requirements import ID_PATTERN, requirements
from lzspec import FORMATS

ROOT = SPEC.parent
HEAVIEST_PAGE = 600_000


@cache
def read(path):
    return Path(path).read_text(encoding="utf-8")


@cache
def ids(path):
    return re.findall(r'<[^<>]* id="([^"]+)"', read(path))


def links(html):
    return {unescape(url) for url in re.findall(r'<[^<>]* (?:href|src)="([^"]*)"', html)}


def text_of(html):
    return unescape(re.sub("<[^>]*>", "", html))


def pages(site):
    """All but the 404 page, whose links are absolute because a server shows it at any address."""
    return [path for path in site.rglob("*.html") if path != site / "404.html"]


@pytest.fixture
def config(tmp_path):
    """The site's configuration, for calling the hooks' parts directly."""
    return pytest.importorskip("mkdocs.config").load_config(str(ROOT / "mkdocs.yml"), site_dir=str(tmp_path))


def test_strict_build(build):
    _, status, log = build
    assert status == 0, log


def test_links_and_anchors(site):
    broken = []
    exists = cache(os.path.isfile)
    for page in pages(site):
        assert len(ids(page)) == len(set(ids(page))), page
        for url in map(urlsplit, links(read(page))):
            target = os.path.normpath(page.parent / unquote(url.path) if url.path else page)
            anchor = "" if target == str(site / "playground/index.html") and "=" in url.fragment else url.fragment
            if not url.scheme and not (exists(target) and (not anchor or unquote(anchor) in ids(target))):
                broken.append(f"{page.relative_to(site)}: {url.geturl()}")
    assert not broken


def test_nothing_is_loaded_from_the_network(site):
    for page in pages(site):
        assert not re.search(r'<(?!a |link rel="canonical")[^<>]* (href|src|srcset)="(\w+:)?//', read(page)), page
    for sheet in site.rglob("*.css"):
        assert not re.search(r"""@import|url\(["']?(\w+:)?//""", read(sheet)), sheet


def test_the_theme_is_named_in_one_folder():
    paths = [ROOT / "mkdocs.yml", *ROOT.glob("docs/assets/*"), *ROOT.glob("tools/docsite/**/*.*")]
    others = [path for path in paths if path.parent.name != "theme" and path.suffix not in (".pyc", ".png")]
    assert [path.name for path in others if re.search(r"\bmd-|\.meta\[.(hide|search)", read(path))] == []


def test_pages_are_light(site):
    assert [page.name for page in pages(site) if page.stat().st_size > HEAVIEST_PAGE] == []


def test_every_requirement_leads_to_its_vectors_and_code(site):
    vectors = load_vectors().vectors
    citations = [
        (name, f"../source/{path.relative_to(ROOT).as_posix()}.html#L{number}")
        for path in ROOT.glob("reference/**/*.py")
        for number, line in enumerate(read(path).splitlines(), start=1)
        for name in re.findall(ID_PATTERN, line)
    ]
    for name, requirement in requirements().items():
        page = (site / "spec" / requirement.page).with_suffix(".html")
        found = links(re.search(rf'<h4 id="{name}">.*?</details>', read(page), re.DOTALL)[0])
        for vector in (each for each in vectors if name in each.requirements):
            catalogue = f"../vectors/{vector.format}/index.html"
            assert {f"{catalogue}#{vector.name}", f"{catalogue}?filter={name}"} & found, (name, vector.id)
        assert {url for url in found if "/source/" in url} == {url for cited, url in citations if cited == name}


def test_mentions_are_links(site):
    assert 'href="common.html#COMMON-size-limit"' in read(site / "spec/lzd.html")
    assert 'spec/lzp.html#LZP-hash"' in read(site / "source/reference/lzspec/lzp/model.py.html")


@pytest.mark.parametrize("name", FORMATS)
def test_every_block_is_drawn(site, name):
    from docsite.playground.answer import answer

    markdown, html = read(SPEC / f"{name}.md"), read(site / f"spec/{name}.html")
    assert html.count('<figure class="example"') == markdown.count("```example")
    assert html.count('<figure class="layout"') == markdown.count("```layout")
    assert html.count('<svg class="tree"') == (name == "huffman")
    drawings = re.findall(r'<figure class="example".*?</figure>', html, re.DOTALL)
    for example, drawing in zip(examples_in(markdown), drawings, strict=True):
        fields = re.findall(r'<span class="field (.*?)" data-says="\S+ = \S+ at bit (\d+)', drawing)
        marked = [int(at) for style, at in fields if "fault" in style]
        unread = re.findall(r'class="unread fault".*?<small>✕ (\d*)', drawing)
        marked += [len(example.stream) * 8 - int(count or 0) for count in unread]
        assert marked == list(example.fault or ())[1:]
        bits = "".join(map(text_of, re.findall(r'<span class="bits">(<span>.*?</span>)</span>', drawing)))
        assert bits == "".join(f"{byte:08b}" for byte in example.stream)
        rows = [list(map(text_of, re.findall("<td>(.*)</td>", row))) for row in drawing.split("<tr class=")[1:]]
        for row, cells in zip(example.rows, rows if example.rows else [], strict=True):
            stated = [str(row.position), row.bits or "\N{EN DASH}", row.name, str(row.value), row.note or cells[4]]
            assert [each.removeprefix("✕ ") for each in cells[:5]] == stated
        (opens,) = (url for url in links(drawing) if url.startswith("../playground/index.html#"))
        reply = answer(urlsplit(opens).fragment, {})
        assert reply["stream"] == example.stream.hex()
        assert example.data is None or reply["data"] == example.data.hex()
        assert f'class="outcome {example.stream_class.replace("canonical", "valid")}"' in reply["html"]


@pytest.mark.parametrize("name", FORMATS)
def test_catalogue_has_every_vector(site, name):
    from docsite.catalogue import vector_address

    vectors = load_vectors(formats=[name]).vectors
    sections = read(site / f"vectors/{name}/index.html").split('<section class="vector" ')[1:]
    for vector, section in zip(vectors, sections, strict=True):
        assert section.startswith(f'data-class="{vector.stream_class}">\n<h2 id="{vector.name}">')
        assert vector.purpose in text_of(section)
        if len(vector.encoded or b"") <= 1024 and len(vector.plain or b"") <= 1024 and not vector.parameters:
            assert f"../../playground/index.html{vector_address(vector)}" in links(section)
    with zipfile.ZipFile(site / f"vectors/{name}.zip") as archive:
        for path in (VECTORS / name).iterdir():
            download = site / "vectors" / name / path.name
            assert path.read_bytes() == download.read_bytes() == archive.read(f"{name}/{path.name}")


def test_text_from_manifests_is_escaped(config):
    from mkdocs.structure.files import Files

    from docsite import catalogue, repository

    markup = "<b>*x*</b>"
    vector = load_vectors(formats=["lzpw"]).vectors[0]
    vector = dataclasses.replace(vector, purpose=markup, parameters={"alphabet": markup}, encoded=b"", plain=b"")
    config.plugins._current_plugin = None  # mkdocs sets it when it calls a hook.
    linked = (repository.served(path, config) for path in ("spec/lzpw.md", "docs/playground.md"))
    files = Files([*linked, *catalogue.files(VectorSet("1", [vector]), config)])
    html = files.src_uris["vectors/lzpw"].render(files)
    assert html.count("&lt;b&gt;*x*&lt;/b&gt;") == 2
    assert "<b>*" not in html


def test_linked_sources_become_pages(config):
    from mkdocs.structure.files import Files

    from docsite import repository, sources

    page = repository.served("docs/page.md", config)
    page.content_string = "[a](../native/src/) [b](../.gitignore#L1) [c](../missing.py) [d](../../outside)"
    sources.add_linked(files := Files([page]), config)
    assert files.src_uris["native/src/lzp.c"].url == "source/native/src/lzp.c.html"
    assert files.src_uris[".gitignore"].url == "source/dot-gitignore.html"
    assert not [path for path in files.src_uris if "missing" in path or "outside" in path]
