"""Opens the built site and the runner's HTML report in Chromium, from file://."""

import subprocess
import sys

import pytest

from lzconform.vectors import load_vectors

expect = pytest.importorskip("playwright.sync_api").expect

PHONE = 375
SEARCH_TIMEOUT_MS = 30_000
BROKEN = """
from lzspec import lzp

def decode(format, data, **parameters):
    return lzp.decode(data).rstrip(b"\\0")
"""


def worked_example(page):
    return page.locator("#worked-example ~ .example").first


def lit(figure, selector):
    return "".join(figure.locator(f".byte.{selector} b").all_text_contents())


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")


def test_pointing(site, visit):
    page = visit(site / "spec/lzd.html")
    figure = worked_example(page)
    history = figure.get_by_role("button", name="history = 0").last
    history.hover()
    assert (lit(figure, "gives"), lit(figure, "copies")) == ("!Hello,␣world", "!Hello,␣world")
    expect(figure.locator(".byte").nth(25)).to_contain_class("gives")
    expect(figure.locator(".byte").nth(12)).to_have_css("outline-style", "dashed")
    expect(figure.locator(".readout")).to_contain_text("a copy of bytes 12")

    figure.locator(".byte").nth(14).hover()  # The second e: the pair gives it, and the history entry copies it.
    assert (lit(figure, "gives"), lit(figure, "copies")) == ("e", "e")
    expect(figure.locator(".field.gives")).to_contain_text("length")
    expect(history).to_contain_class("copies")

    page.mouse.move(0, 0)
    assert lit(figure, "gives") == ""


def test_keyboard(site, visit):
    page = visit(site / "spec/lz77.html")
    figure = worked_example(page)
    figure.locator(".byte").first.focus()
    for key in "Tab", "End", "ArrowLeft", "ArrowLeft":
        page.keyboard.press(key)
    expect(figure.locator(".field:focus")).to_contain_text("offset")
    assert (lit(figure, "gives"), lit(figure, "copies"), lit(figure, "gives.copies")) == ("ababa", "ababa", "aba")
    page.keyboard.press("Escape")
    assert lit(figure, "gives") == ""


def test_touch_lights_the_path_in_the_tree(site, visit):
    figure = worked_example(visit(site / "spec/huffman.html", PHONE, has_touch=True))
    figure.locator(".field", has_text='"b"').first.tap()
    assert lit(figure, "gives") == "b"
    assert sorted(figure.locator(".edge.lit text").all_text_contents()) == ["0", "1", "1"]
    assert figure.locator(".node.lit .code").all_text_contents() == ["101"]


def test_without_javascript(site, visit):
    page = visit(site / "spec/lzd.html", java_script_enabled=False)
    text = worked_example(page).inner_text()
    for part in "fd a7 11", "110110100", "rank 20 + 52 is H", '"Hello, world"', "from bytes 0":
        assert part in text
    assert "Point at" not in text
    assert "Invalid at bit 70. LZD-history-index" in page.locator(".verdict").inner_text()


def test_search_offline(site, visit):
    page = visit(site / "index.html")
    page.locator(".md-search__input").click()
    expect(page.locator(".md-search-result__meta")).to_have_text("Type to start searching", timeout=SEARCH_TIMEOUT_MS)
    page.keyboard.insert_text("LZD-rank-range")
    page.keyboard.press("End")
    page.locator(".md-search-result__item").first.locator('a[href$="#LZD-rank-range"]').click()
    expect(page.locator(":target")).to_have_text("LZD-rank-range")


def test_filter_of_the_catalogue(site, visit):
    page = visit(site / "spec/common.html")
    link = page.locator('a[href$="lzp/index.html?filter=COMMON-either"]')
    ids = [each.id for each in load_vectors(formats=["lzp"]).vectors if "COMMON-either" in each.requirements]
    expect(link).to_have_text(f"all {len(ids)} for LZP")
    page.locator("#COMMON-either ~ details summary").click()
    link.click()
    expect(page.locator(".vector:visible h2")).to_have_text(ids)
    page.locator(".filter select").select_option("valid")
    expect(page.locator(".vector:visible")).to_have_count(0)


def test_dark_mode(site, visit):
    page = visit(site / "spec/lzp.html", color_scheme="dark")
    brightness = """element => Math.max(...getComputedStyle(element).backgroundColor.match(/\\d+/g).slice(0, 3))"""
    surfaces = page.locator("body"), page.locator(".field").first
    expect(surfaces[0]).to_have_attribute("data-md-color-scheme", "slate")
    assert all(each.evaluate(brightness) < 100 for each in surfaces)
    page.get_by_title("Switch to light mode").click()
    expect(surfaces[0]).to_have_attribute("data-md-color-scheme", "default")
    assert all(each.evaluate(brightness) > 200 for each in surfaces)


def test_no_page_scrolls_sideways_on_a_phone(site, visit):
    page = visit(site / "index.html", PHONE)
    page.add_init_script("window.Worker = class extends EventTarget { postMessage() {} }")  # No indexing on each page.
    folders = (path for each in ("spec/*.html", "docs/*.html", "vectors/**/index.html") for path in site.glob(each))
    too_wide = []
    for path in site / "index.html", *folders, site / "source/reference/lzspec/bits.py.html":
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('article details').forEach(each => each.open = true)")
        if scrolls_sideways(page):
            too_wide.append(str(path.relative_to(site)))
    assert not too_wide
    page.evaluate("document.querySelector('h1').style.width = '500px'")
    assert scrolls_sideways(page), "the theme hides overflow from this check"


def test_the_playground_says_that_it_needs_a_server(site, visit):
    expect(visit(site / "playground/index.html").get_by_role("alert")).to_contain_text("Serve the site")


def test_html_report(visit, tmp_path):
    (tmp_path / "broken.py").write_text(BROKEN)
    command = ["lzconform", "run", "--impl", "python:broken.py", "--format", "lzp", "--html", "report.html"]
    ran = subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 1, ran.stderr
    page = visit(tmp_path / "report.html", PHONE)
    expect(page.locator("body")).to_contain_text("wrong output")
    expect(page.locator("section pre").first).to_be_visible()
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert not scrolls_sideways(page)
