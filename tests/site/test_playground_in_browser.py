"""Uses the playground in Chromium, served under a sub-path. Python starts slowly there, so steps share a page."""

import random
import threading
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from lzspec import FORMATS, lzd
from lzspec.formats import codec

expect = pytest.importorskip("playwright.sync_api").expect

LIMIT = 256 * 1024
PATIENCE_MS = 60_000
MISPRINT = "format=lzd&offset=1&history=1&stream=fda711fe303f8de72f23c8fdf1ff878aee544b6000"
MEBIBYTE_OF_ZEROS = "5000f5600208a000a000500820020f8c00"
MARKUP = '</textarea><img src=x onerror="throw 1">&#+%'
# Indexing the site for search would take longer than the tests.
NO_SEARCH = """window.Worker = new Proxy(Worker, {construct: (Real, [url, options]) =>
    /search/.test(url) ? Object.assign(new EventTarget(), {postMessage() {}}) : new Real(url, options)})"""


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.path.endswith(self.server.missing):
            self.send_error(404)
        else:
            with suppress(ConnectionError):  # A worker that is stopped hangs up.
                super().do_GET()

    def end_headers(self):
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def server(site, why_no_pyodide):
    if why_no_pyodide:
        pytest.skip(why_no_pyodide)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site.parent)) as running:
        running.asked, running.missing = [], ()
        running.url = f"http://127.0.0.1:{running.server_port}/{site.name}/"
        threading.Thread(target=running.serve_forever).start()
        yield running
        running.shutdown()


@pytest.fixture
def page(browser, server):
    """The test fails if a script raises, or if anything is asked of an address outside the site."""
    faults = []
    context = browser.new_context(has_touch=True, permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE_MS)
    context.add_init_script(NO_SEARCH)
    context.on("request", lambda each: each.url.startswith((server.url, "blob:")) or faults.append(each.url))
    context.on("weberror", lambda each: faults.append(each.error))
    yield context.new_page()
    context.close()
    assert not faults


def says(page, text):
    expect(page.locator("#result[aria-busy=false] .outcome")).to_contain_text(text, timeout=PATIENCE_MS)


def go(page, address):
    page.evaluate("hash => { location.hash = hash }", address)


def has_address(page, address):
    page.wait_for_function("address => location.hash == '#' + address", arg=address, timeout=10_000)
    page.wait_for_selector("#result[aria-busy=false]")


def saved(page, what):
    with page.expect_download() as download:
        page.get_by_role("button", name=f"Save {what}").click()
    return Path(download.value.path()).read_bytes()


def choose(page, button, content):
    with page.expect_file_chooser() as chooser:
        button.click()
    chooser.value.set_files({"name": "<b>.bin", "mimeType": "application/octet-stream", "buffer": content})


def drop(page, target, content):
    script = (
        "bytes => { const it = new DataTransfer(); it.items.add(new File([new Uint8Array(bytes)], 'f')); return it }"
    )
    target.dispatch_event("drop", {"dataTransfer": page.evaluate_handle(script, list(content))})


def open_a_worked_example(page, server):
    page.goto(server.url + "spec/lzd.html")
    assert not [path for path in server.asked if "playground" in path]
    page.locator(".example", has=page.locator(".badge.invalid")).get_by_text("Open in the playground").click()
    expect(page.get_by_role("status")).to_contain_text("Loading Python")
    expect(page.get_by_role("progressbar")).to_be_visible()
    says(page, "Invalid at bit 70")
    expect(page.locator(".outcome .rule")).to_have_attribute("href", "../spec/lzd.html#LZD-history-index")
    expect(page.locator(".field.fault")).to_contain_text("history")


def flip_by_mouse_and_go_back(page):
    has_address(page, MISPRINT)
    says(page, "2f should be 3f")
    page.locator('.bit[data-at="67"]').click()
    says(page, "A valid LZD stream")
    has_address(page, MISPRINT.replace("2f", "3f"))
    page.get_by_text("Copy link").click()
    assert page.evaluate("navigator.clipboard.readText()") == page.url
    page.go_back()
    says(page, "Invalid at bit 70")
    page.go_forward()
    says(page, "A valid LZD stream")
    page.locator("#what-it-does .headerlink").click()
    has_address(page, MISPRINT.replace("2f", "3f"))


def use_only_the_keyboard(page):
    go(page, "format=huffman&text=")
    page.get_by_role("combobox", name="Format").focus()
    for key in "Home", "Tab", "3":
        page.keyboard.press(key)
    has_address(page, "format=lzp&shift=3&text=")
    for key in "Tab", "Tab", "Tab", "ArrowLeft", "Tab", "Tab", "Tab":
        page.keyboard.press(key)
    has_address(page, "format=lzp&shift=3&stream=")
    page.keyboard.type("0x00, 0x61")
    has_address(page, "format=lzp&shift=3&stream=0x00%2C+0x61")
    for key in "Tab", "Tab", "Tab", "Tab", "End", "ArrowLeft", "Enter", "ArrowRight", "Space":
        page.keyboard.press(key)
    has_address(page, "format=lzp&shift=3&stream=0062")
    expect(page.locator(".byte b")).to_have_text(["b"])
    expect(page.locator(".bit:focus")).to_have_attribute("data-at", "15")


def encode_in_every_format(page):
    text = f"{MARKUP}é\n{MARKUP}"
    page.get_by_label("Encode text").check()
    page.get_by_label("Input").fill(text)
    for name, title in FORMATS.items():
        page.get_by_role("combobox", name="Format").select_option(name)
        says(page, f"The canonical {title} stream")
        stream = codec(name).encode(text.encode())
        assert saved(page, "stream") == stream
        expect(page.locator(".sizes")).to_contain_text(f"Stream {len(stream)} bytes")
        expect(page.locator(".playground img")).to_have_count(0)
    page.get_by_label("Decode hex").check()
    expect(page.get_by_label("Input")).to_have_value(stream.hex(" "))
    page.go_back()
    expect(page.get_by_label("Input")).to_have_value(text)


def use_files(page):
    dictionary, data = b'name words\n"hello"\nbytes\n', b"hello\r\n\xff"
    go(page, "format=lzd&text=")
    choose(page, page.get_by_role("group", name="dictionary").get_by_text("Choose"), dictionary)
    says(page, "needs diction=2")
    page.get_by_role("textbox", name="diction").fill("2")
    page.get_by_role("combobox", name="header").select_option("true")
    drop(page, page.get_by_label("Input"), data)
    has_address(page, f"format=lzd&diction=2&header=true&dictionary={dictionary.hex()}&data={data.hex()}")
    stream = saved(page, "stream")
    assert stream == lzd.encode(data, diction=2, header=True, dictionary=dictionary)
    page.get_by_label("Remove the dictionary").click()
    has_address(page, f"format=lzd&diction=2&header=true&data={data.hex()}")

    go(page, "format=lzp&bits=1&stream=")
    drop(page, page.get_by_role("group", name="model"), b"xy")
    choose(page, page.get_by_text("Open a file"), b"\x01")
    has_address(page, "format=lzp&bits=1&model=7879&stream=01")
    assert saved(page, "data") == b"x"
    choose(page, page.get_by_text("Open a file"), bytes(LIMIT + 1))
    says(page, "<b>.bin is over the playground's limit of 256 KiB")


def meet_other_verdicts(page):
    for address, verdict in (
        ("format=lzp&stream=00", "Class either. May be rejected at bit 0"),
        (f"format=lzd&length=4&stream={MEBIBYTE_OF_ZEROS}", "the data would be over the playground's limit of 256 KiB"),
        ("format=<img src=x>&text=", "there is no format '<img src=x>'"),
        ('%ff"]\\', "the address is damaged"),
        ("format=lzpw&promote=all&__proto__=1&text=a", "promote is one of none, symbol, family"),
    ):
        go(page, address)
        says(page, verdict)
    page.get_by_role("combobox", name="promote").select_option("none")
    has_address(page, "format=lzpw&promote=none&text=a")


def tap_on_a_dark_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.get_by_title("Switch to dark mode").click()
    go(page, "format=lzd&header=true&text=to+be+or+not+to+be")
    says(page, "The canonical LZD stream")
    page.locator('.bit[data-at="1"]').tap()
    says(page, "Invalid at bit 0")
    page.locator('.bit[data-at="1"]').tap()
    says(page, "A valid LZD stream")
    page.get_by_text("Field by field").tap()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    expect(page.get_by_label("Input")).to_have_css("color", "rgb(223, 227, 236)")


def stop_a_long_run(page):
    go(page, f"format=lzd&data={bytes(random.Random(0).choices(b'abcdefgh', k=LIMIT)).hex()}")
    expect(page.get_by_role("status")).to_have_text("Running…")
    (worker,) = page.workers
    with worker.expect_event("close"):
        page.get_by_role("button", name="Stop").click()
    says(page, "Stopped")
    go(page, MISPRINT)
    says(page, "Invalid at bit 70")


def test_a_session(page, server):
    open_a_worked_example(page, server)
    flip_by_mouse_and_go_back(page)
    use_only_the_keyboard(page)
    encode_in_every_format(page)
    use_files(page)
    meet_other_verdicts(page)
    tap_on_a_dark_phone(page)
    stop_a_long_run(page)


def test_a_file_that_does_not_load_is_named(page, server):
    server.missing = "worker.js"
    page.goto(server.url + "playground/")
    for server.missing in "worker.js", "pyodide.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "python.zip":
        page.get_by_role("button", name="Try again").click()
        says(page, "could not load its files")
        says(page, server.missing)
