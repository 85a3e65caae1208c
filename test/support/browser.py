"""A real Chromium, for the tests of the viewer."""

import contextlib
import io
import re
import shutil
import time

import numpy as np
import pytest

PATIENCE = 240.0  # s: a busy computer draws WebGL in software very slowly
_NAMES = ("chromium", "chromium-browser", "google-chrome")
_OFFLINE = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
# Drawing in software is most of a test's time. The page runs as ever, but paints only on request.
_PAINT_ON_REQUEST = """
for (const name of ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"]) {
    const draw = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...all) {
        if (window.painting) draw.apply(this, all);
    };
}
"""


@contextlib.contextmanager
def chromium():
    path = next(filter(None, map(shutil.which, _NAMES)), None)
    if path is None:
        pytest.skip(f"there is no browser on PATH: none of {', '.join(_NAMES)}")
    api = pytest.importorskip("playwright.sync_api", reason="needs the extra `dev`")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_OFFLINE)
        with contextlib.closing(browser):
            yield browser


class Page:
    """Notes each request and error. A request to anywhere else is noted, and not sent.

    `meanwhile` is called while it waits, for a server that runs in the test's own process.
    """

    def __init__(self, browser, address, meanwhile=lambda: None):
        self.urls, self.errors, self._meanwhile = [], [], meanwhile
        context = browser.new_context(viewport={"width": 1200, "height": 700})
        context.on("request", lambda request: self.urls.append(request.url))
        elsewhere = re.compile(rf"^(?!{re.escape(address)}/)https?:")
        context.route(elsewhere, lambda route: route.abort())
        context.add_init_script(_PAINT_ON_REQUEST)
        self.tab = tab = context.new_page()
        tab.set_default_timeout(1000.0 * PATIENCE)
        tab.on("websocket", lambda socket: self.urls.append(socket.url))
        tab.on("pageerror", lambda error: self.errors.append(str(error)))
        tab.goto(f"{address}/?fixedDpr=0.25")

    def status(self):
        return "".join(self.tab.locator("#feelbert-status").all_inner_texts())

    def place(self):
        """x and y, as the page shows them."""
        return tuple(map(float, re.search(r"x (\S+) m · y (\S+) m", self.status()).groups()))

    def until(self, holds):
        deadline = time.monotonic() + PATIENCE
        while not holds():
            assert time.monotonic() < deadline, f"the page still says: {self.status()}"
            self._meanwhile()
            self.tab.wait_for_timeout(50)

    def says(self, text):
        self.until(lambda: text in self.status())

    def pixels(self, **clip):
        """RGB, of a part of the window, painted for the purpose."""
        from PIL import Image

        self.tab.evaluate("window.painting = 1")
        self._meanwhile()
        self.tab.wait_for_timeout(100)
        picture = Image.open(io.BytesIO(self.tab.screenshot(clip=clip)))
        self.tab.evaluate("window.painting = 0")
        return np.array(picture.convert("RGB"), int)
