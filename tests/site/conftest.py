"""One strict build of the site, shared by all workers, and a browser that cannot leave the file system."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tools"))

BUILD_TIMEOUT = 300
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def why_no_pyodide():
    from docsite.playground import runtime

    try:
        runtime.fetch()
    except runtime.FetchError as error:
        return str(error)


@pytest.fixture(scope="session")
def build(tmp_path_factory, why_no_pyodide):
    """The build's folder, exit status and log. A strict build writes every page before it fails on a warning."""
    pytest.importorskip("mkdocs")
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "site-build"
    try:
        folder.mkdir()  # Whoever makes the folder builds.
    except FileExistsError:
        deadline = time.monotonic() + BUILD_TIMEOUT
        while not (folder / "done").exists() and time.monotonic() < deadline:
            time.sleep(0.1)
    else:
        command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", str(folder / "site")]
        environment = os.environ | {"PLAYGROUND": "no" if why_no_pyodide else "yes"}
        ran = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=BUILD_TIMEOUT)
        (folder / "result").write_text(json.dumps([ran.returncode, ran.stderr]))
        (folder / "result").rename(folder / "done")
    return folder / "site", *json.loads((folder / "done").read_text())


@pytest.fixture(scope="session")
def site(build):
    folder, _, log = build
    assert (folder / "index.html").is_file(), log
    return folder


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser):
    """Opens a file. The test fails if a script raises or anything is asked of the network."""
    faults = []

    def note_request(request):
        if not request.url.startswith(("file:", "blob:", "data:")):
            faults.append(request.url)

    def open_page(path, width=1300, **options):
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True, **options)
        page.on("request", note_request)
        page.on("pageerror", faults.append)
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert not faults
