"""`feelbert drive` and the demo, as a user meets them: a command, and a page in Chromium."""

import contextlib
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from feelbert_ros import Robot
from feelbert_ros.robot.robot import description_of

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
def drive(browser, tmp_path):
    """With joints of 3 rad/s."""
    urdf = tmp_path / "slow.urdf"
    urdf.write_text(re.sub('velocity="[^"]*"', 'velocity="3"', description_of(Robot.go2()).text))
    with started("feelbert_ros.cli.main", "drive", "--port", "0", "--urdf", urdf) as process:
        yield process


def shows_a_robot(page):
    """A pale shape on dark ground, between the two panels."""
    return 0.03 < (page.pixels(x=420, y=300, width=250, height=220).min(axis=2) > 130).mean() < 0.6


def test_the_command_serves_offline_with_the_notes_and_a_closed_page_stops_it(browser, drive):
    address = address_of(drive)
    page = Page(browser, address)
    tab = page.tab
    page.says("Standing")
    assert page.place() == pytest.approx((0.0, 0.0), abs=0.05)
    page.until(lambda: shows_a_robot(page))
    assert tab.locator(".uplot").count() == 3
    assert tab.get_by_label("Gait diagram").locator("rect").count() >= 4
    assert tab.locator(".tabler-icon-adjustments").count() == 1  # the share button's neighbour
    assert tab.locator(".tabler-icon-share").count() == 0

    note = tab.get_by_role("note").inner_text()
    assert "3 rad/s" in note and "max_joint_speed" in note
    assert drive.stdout.readline().replace("`", "").strip() == f"Note: {note}"

    tab.keyboard.press("i")
    page.says("Walking")
    tab.context.close()
    second = Page(browser, address)
    second.says("heading")
    assert second.tab.get_by_role("slider").first.get_attribute("aria-valuenow") == "0"

    own = (f"{address}/", address.replace("http", "ws"), f"blob:{address}/", "data:")
    assert f"{address}/?fixedDpr=0.25" in page.urls
    assert [url for url in page.urls + second.urls if not url.startswith(own)] == []
    assert page.errors + second.errors == []
    drive.send_signal(signal.SIGINT)
    assert "Traceback" not in drive.communicate(timeout=PATIENCE)[1]
    assert drive.returncode == 130
    second.until(lambda: second.status() == "")  # and the styles say that it is not connected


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
