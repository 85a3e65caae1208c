"""What it stops for, and what it only slows down for."""

import math

import pytest

from feelbert_ros import Command, Config
from feelbert_ros.core.model import ports

pytest.importorskip("mujoco")

from scenes import band, seen_from_nose, show, sight_memory, standing  # noqa: E402

from support.loops import warns  # noqa: E402


def route_over(robot, ground, *config):
    loop = standing(robot, *config)
    show(loop, seen_from_nose(ground))
    loop.run(0.07, Command(1.0))
    return sight_memory(loop)["route"]["found"]


@pytest.mark.parametrize(
    ("ground", "hazard"),
    [
        (band(0.7, 9.0, -0.6), ports.DROP_AHEAD),
        (band(0.7, 1.15, -1.0), ports.GAP_AHEAD),
        (lambda x, y: band(0.7, 1.4, -0.3)(x, y) + 0.2 * (x > 1.4), ports.GAP_AHEAD),  # a trench
        (band(0.7, 1.25, -0.31), ports.GAP_AHEAD),  # whose sides are each a step that it would try
        (band(0.7, 9.0, 1.0), ports.WALL_AHEAD),
        (band(0.7, 0.73, 0.29), ports.WALL_AHEAD),  # a board, with nowhere to stand on it
    ],
)
def test_it_finds_what_it_cannot_cross_and_how_far_off_that_is(go2, ground, hazard):
    route = route_over(go2, ground)
    assert route["hazard"] == hazard and route["free"] == pytest.approx(0.5, abs=0.07)


@pytest.mark.parametrize("ground", [band(0.7, 9.0, 0.2), band(0.7, 9.0, -0.2), band(0.7, 0.88, -1)])
def test_it_only_slows_down_for_what_it_can_cross(go2, ground):
    route = route_over(go2, ground)
    assert route["free"] == math.inf and route["speed"] < 1.3


def test_a_ramp_is_neither(go2):
    route = route_over(go2, lambda x, y: 0.3 * (x - 0.7).clip(0.0))
    assert route["free"] == route["speed"] == math.inf


def test_motors_that_cannot_feel_stop_for_a_stair(go2):
    assert route_over(go2, band(0.6, 9.0, 0.24), Config())["hazard"] == ports.WALL_AHEAD


def test_it_stands_and_says_why_but_turns_and_backs_away(go2):
    loop = standing(go2)
    show(loop, seen_from_nose(band(0.52, 9.0, 1.0)))
    held = loop.run(1.6, Command(0.5))[-1]
    assert held.state == "standing" and "a wall ahead" in held.reason
    assert warns(held, ports.WALL_AHEAD) and not warns(loop.run(0.02)[-1], ports.WALL_AHEAD)
    assert loop.run(0.6, Command(0.5, 0.0, 0.5))[-1].pose[5] > 0.15
    assert loop.run(1.0, Command(-0.3))[-1].pose[0] < held.pose[0] - 0.15
