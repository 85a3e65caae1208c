"""The page's controls and texts in Chromium. The test keeps the clock, so it need not wait."""

import re

import numpy as np
import pytest

pytest.importorskip("viser", reason="needs the extra `tools`")

from scipy.spatial.transform import Rotation  # noqa: E402

from feelbert_ros import Command, Config, Robot  # noqa: E402
from feelbert_ros.viewer.driver import Driver  # noqa: E402
from feelbert_ros.viewer.server import address_of, serve  # noqa: E402

from support.browser import Page, chromium  # noqa: E402

CONFIGS = {"default": Config(actuation="impedance"), "paper": Config.paper()}
FORWARD, HEIGHT, PUSH = 0, 3, 6  # among the number boxes


class User(Page):
    """The robot's time passes only in `driver.advance`."""

    def __init__(self, browser, server):
        self.server, self.driver = server, Driver(server, Robot.go2(), CONFIGS, "default")
        super().__init__(browser, address_of(server), lambda: self.driver.advance(0.0))
        self.driver.advance(0.5)
        self.says("Standing")

    @property
    def simulation(self):
        return self.driver.simulation

    def restarts(self, act):
        before = self.simulation
        act()
        self.until(lambda: self.simulation is not before)
        self.driver.advance(0.1)

    def choose(self, label, option):
        self.tab.get_by_label(label).first.focus()
        self.tab.get_by_label(label).first.dispatch_event("click")
        choice = self.tab.get_by_role("option", name=option, exact=True)
        self.restarts(lambda: choice.dispatch_event("click"))

    def switch_sight(self, on):
        box = self.tab.get_by_label("Sight")
        if box.is_checked() != on:
            self.restarts(lambda: box.dispatch_event("click"))

    def box(self, index):
        return self.tab.locator(".mantine-NumberInput-input").nth(index)

    def type(self, index, text):
        self.box(index).focus()
        self.tab.keyboard.press("Control+a")
        self.tab.keyboard.type(text)

    def commands(self, vx):
        self.until(lambda: self.simulation.command.vx == vx)
        self.until(lambda: float(self.box(FORWARD).input_value()) == vx)

    def offers(self, name):
        return self.tab.get_by_role("button", name=name).is_enabled()

    def has_in_view(self, points):
        """Points of the robot's world, by the camera that the page reports."""
        (client,) = self.server.get_clients().values()
        camera, world = client.camera, self.server.scene.get_handle_by_name("/world")
        turn, aim = (Rotation.from_quat(np.roll(each.wxyz, -1)) for each in (world, camera))
        x, y, depth = aim.inv().apply(world.position + turn.apply(points) - camera.position).T
        reach = np.tan(0.5 * camera.fov) * depth
        return (np.abs(x) < camera.aspect * reach).all() and (np.abs(y) < reach).all()


def numbers_keep_their_signs(user):
    typed = {"-0.55": -0.55, "0.5": 0.5, "-0.3": -0.3, "-.2": -0.2, "-0,05": -0.05, "-0\n": 0.0}
    for text, vx in typed.items():
        user.type(FORWARD, text)
        user.commands(vx)
    user.type(HEIGHT, "-0.05")
    user.until(lambda: user.simulation.command.height < user.simulation.anatomy.stand_height - 0.04)
    user.type(FORWARD, "-9")
    user.until(lambda: -2.0 < user.simulation.command.vx < -0.5)


def keys_work_wherever_the_focus_is(user):
    tab = user.tab
    tab.keyboard.press("Space")
    user.commands(0.0)
    controls = [tab.get_by_label(label).first for label in ("Ground", "Sight", "Overlays")]
    controls += [tab.get_by_role("button", name="Run the course"), user.box(FORWARD)]
    for control in controls:
        for key, vx in (("i", 0.2), ("Space", 0.0)):
            control.focus()
            tab.keyboard.press(key)
            user.commands(vx)
    assert controls[2].is_checked() and not user.driver.runs
    user.type(FORWARD, "0.55 ")  # the last digits are still on their way when it stops
    tab.wait_for_timeout(200)
    user.commands(0.0)


def the_playground_can_be_read(user):
    user.switch_sight(False)
    user.choose("Ground", "playground")
    profile = user.simulation.terrain.terrain.profile
    user.until(lambda: user.has_in_view([(x, 0.0, z) for x, z in profile[:8]]))

    def treads():
        shades = user.pixels(x=720, y=180, width=12, height=240).mean(axis=(1, 2))
        return np.count_nonzero(np.diff((shades > 85.0).astype(int)) < 0)

    user.until(lambda: treads() >= 4)


def a_touch_is_no_fall_and_a_hard_push_is(user):
    user.type(FORWARD, "1.8")
    user.commands(1.8)
    user.driver.advance(1.6)
    user.says("trunk touched")
    assert "Walking" in user.status() and not user.offers("Get up")
    assert user.simulation.seen() is None and "It walks blind" in user.status()
    user.choose("Ground", "flat")
    user.type(PUSH, "100")
    user.until(lambda: user.driver.controls.impulse == 100.0)
    user.tab.keyboard.press("p")
    user.says("100 N·s")
    user.driver.advance(3.0)
    user.says("The IMU says that the robot has fallen over")
    user.until(lambda: user.offers("Get up"))


def a_small_window_shows_the_scene_and_the_whole_message(user):
    status, canvas = user.tab.locator("#feelbert-status"), user.tab.locator("canvas").first
    stop = user.tab.get_by_role("button", name="Stop")

    def fits(least):
        scene, text, button = (each.bounding_box() for each in (canvas, status, stop))
        right, bottom = scene["x"] + scene["width"], scene["y"] + scene["height"]
        return (
            min(scene["width"], scene["height"]) >= least
            and text["x"] + text["width"] <= right
            and text["y"] + text["height"] < 0.4 * bottom
            and (button["x"] >= right or button["y"] >= bottom)
        )

    windows = (800, 600, 420), (390, 800, 390), (800, 500, 420), (1200, 700, 500)
    for width, height, least in windows:
        user.tab.set_viewport_size({"width": width, "height": height})
        user.until(lambda least=least: fits(least))
        assert status.evaluate("e => e.scrollHeight <= e.clientHeight")
    user.until(user.tab.get_by_label("Gait diagram").is_visible)


def it_gets_up(user):
    user.tab.get_by_role("button", name="Get up").dispatch_event("click")
    user.until(lambda: user.driver.advance(0.01) or not user.simulation.fallen)
    user.driver.advance(14.0)
    user.says("Standing\n")
    user.until(lambda: not user.offers("Get up"))


def it_says_why_it_stands_before_a_ledge(user):
    user.switch_sight(True)
    user.choose("Ground", "ledge")
    user.type(FORWARD, "0.5")
    user.commands(0.5)
    user.driver.advance(8.0)
    user.says("Standing before a drop")

    def green():
        red, green, blue = user.pixels(x=400, y=300, width=300, height=250).T
        return ((green > red + 50) & (green > blue + 15)).mean()

    user.until(lambda: green() > 0.02)


def the_papers_controller_walks_the_course_and_runs_are_kept(user):
    user.tab.keyboard.press("c")
    user.says("Course: ")
    user.choose("Controller", "the paper's")
    user.driver.advance(1.0)
    user.says("on the ideal plant")
    user.until(lambda: not user.offers("Push the robot"))
    user.tab.keyboard.press("c")
    user.says("Course: ")
    user.driver.advance(14.0)
    user.says("14 s of 28")
    assert 0.45 < float(user.tab.locator("progress").get_attribute("value")) < 0.55
    user.driver.advance(15.0)
    user.says("Course ended: followed")
    assert re.search(r"It took 27\.8 s\. The largest error is \d+\.\d cm", user.status())
    assert user.simulation.command == Command()
    path = np.array(user.driver.runs[-1].path)
    assert np.ptp(path[:, 0]) > 3.0
    user.until(lambda: user.has_in_view(np.column_stack([path, np.zeros(len(path))])))
    rows = user.tab.locator(".feelbert-text tr")
    user.until(lambda: rows.count() == 3)
    assert "followed" in rows.nth(1).inner_text() and "stopped" in rows.nth(2).inner_text()


def test_a_first_hour():
    """One test, as a page takes seconds to load."""
    with chromium() as browser, serve(port=0) as server:
        user = User(browser, server)
        numbers_keep_their_signs(user)
        keys_work_wherever_the_focus_is(user)
        the_playground_can_be_read(user)
        a_touch_is_no_fall_and_a_hard_push_is(user)
        a_small_window_shows_the_scene_and_the_whole_message(user)
        it_gets_up(user)
        it_says_why_it_stands_before_a_ledge(user)
        the_papers_controller_walks_the_course_and_runs_are_kept(user)
        assert user.errors == []
