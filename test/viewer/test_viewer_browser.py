"""`feelbert drive` and the demo, as a user meets them: a command, and a page in Chromium."""

import contextlib
import io
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from support.browser import PATIENCE, Page, chromium


@pytest.fixture
def browser():
    with chromium() as browser:
        yield browser


@contextlib.contextmanager
def started(*arguments):
    command = [sys.executable, "-m", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def address_of(process):
    found = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())
    assert found, process.communicate(timeout=PATIENCE)
    return found.group()


@pytest.fixture
def drive(browser):
    with started("feelbert_ros.cli.main", "drive", "--port", "0") as process:
        yield process


def shows_a_robot(tab):
    """A pale shape on dark ground, between the two panels."""
    from PIL import Image

    middle = tab.screenshot(clip={"x": 350, "y": 250, "width": 300, "height": 200})
    return 0.05 < (np.array(Image.open(io.BytesIO(middle)).convert("L")) > 150).mean() < 0.6


def test_a_page_drives_the_robot_offline_and_closing_it_stops_the_robot(browser, drive):
    address = address_of(drive)
    page = Page(browser, address, painting=True)
    tab = page.tab
    page.until(lambda: "Standing" in page.status())
    assert page.place() == pytest.approx((0.0, 0.0), abs=0.05)
    page.until(lambda: shows_a_robot(tab))
    page.stop_painting()
    assert tab.locator(".uplot").count() == 3
    assert tab.get_by_label("Gait diagram").locator("rect").count() >= 4
    assert tab.locator(".tabler-icon-adjustments").count() == 1  # the share button's neighbour
    assert tab.locator(".tabler-icon-share").count() == 0

    forward, left = (tab.get_by_role("slider").nth(index) for index in (0, 1))
    tab.keyboard.press("i")
    page.until(lambda: page.place()[0] > 0.3)
    assert forward.get_attribute("aria-valuenow") == "0.2"
    tab.get_by_role("button", name="Stop").dispatch_event("click")
    page.until(lambda: forward.get_attribute("aria-valuenow") == "0")

    tab.get_by_label("Ground").first.dispatch_event("click")
    tab.get_by_role("option", name="ramp").dispatch_event("click")
    page.until(lambda: abs(page.place()[0]) < 0.05)
    tab.get_by_role("textbox").nth(1).fill("0.2")  # beside the second slider: left
    page.until(lambda: page.place()[1] > 0.3)
    assert left.get_attribute("aria-valuenow") == "0.2"

    tab.context.close()
    second = Page(browser, address)
    assert second.place()[1] > 0.2
    assert second.tab.get_by_role("slider").nth(1).get_attribute("aria-valuenow") == "0"

    own = (f"{address}/", address.replace("http", "ws"), f"blob:{address}/", "data:")
    assert f"{address}/?fixedDpr=0.25" in page.urls
    assert [url for url in page.urls + second.urls if not url.startswith(own)] == []
    assert page.errors + second.errors == []
    drive.send_signal(signal.SIGINT)
    assert "Traceback" not in drive.communicate(timeout=PATIENCE)[1]
    assert drive.returncode == 130


def test_the_demos_page_shows_the_nodes_run(browser, tmp_path):
    """The demo keeps its nodes to localhost, in a domain of their own."""
    pytest.importorskip("rclpy", reason="needs ROS 2, or the extra `ros`")
    with started(
        "feelbert_ros.launching.demo", "--speed", "slow", "--report", str(tmp_path)
    ) as demo:
        page = Page(browser, address_of(demo))
        page.until(lambda: "Course: " in page.status())
        page.until(lambda: page.tab.get_by_label("Gait diagram").locator("rect").count() >= 4)
        page.tab.get_by_text("support polygon").wait_for()  # named once telemetry has been drawn
        assert page.tab.get_by_role("slider").count() == 0
        assert page.errors == []
        demo.send_signal(signal.SIGINT)
        assert "Traceback" not in demo.communicate(timeout=PATIENCE)[1]
