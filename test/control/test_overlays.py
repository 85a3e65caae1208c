"""The shapes that RViz and the browser draw."""

from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.control.controller import telemetry_of
from feelbert_ros.control.overlays import PATH_POINTS, Overlays
from feelbert_ros.course.run import tick
from feelbert_ros.plants.create import create_plant


@pytest.fixture(scope="module")
def walk():
    robot = Robot.go2()
    controller, plant = Controller(robot), create_plant("ideal", robot, Config())
    telemetries = []
    for _ in range(200):
        tick(controller, plant, Command(vx=0.3))
        telemetries.append(telemetry_of(controller))
    return telemetries


def by_name(shapes):
    return {shape.name: shape.points for shape in shapes}


def test_the_names_never_change_and_an_arc_spans_its_step(walk):
    overlays = Overlays()
    frames = [by_name(overlays.shapes(telemetry)) for telemetry in walk]
    assert len({tuple(frame) for frame in frames}) == 1
    assert {telemetry.swinging[0] for telemetry in walk} == {0.0, 1.0}
    for telemetry, frame in zip(walk, frames, strict=True):
        arc = frame["swing_arcs/FL"]
        assert bool(len(arc)) == bool(telemetry.swinging[0])
        if len(arc):
            ends = np.array([telemetry.swing_starts[0], telemetry.swing_ends[0]])
            assert arc[[0, -1]] == pytest.approx(ends)
            assert arc[len(arc) // 2, 2] == pytest.approx(
                ends[:, 2].mean() + telemetry.step_height[0]
            )


@pytest.mark.parametrize(("down", "points"), [(0, 0), (1, 0), (2, 2), (3, 4), (4, 5)])
def test_the_support_polygon_goes_round_the_feet_that_are_down(walk, down, points):
    telemetry = replace(walk[0], contacts=(np.arange(4) < down).astype(float))
    shapes = by_name(Overlays().shapes(telemetry))
    assert (len(shapes["contacts"]), len(shapes["support_polygon"])) == (down, points)
    edges = np.diff(shapes["support_polygon"], axis=0)
    assert (np.cross(edges[:-1], edges[1:])[:, 2] > 0.0).all()


def test_the_paths_are_bounded_and_end_at_the_robot(walk):
    overlays = Overlays()
    for step in range(3 * PATH_POINTS):
        telemetry = replace(walk[0], pose=np.array([0.05 * step, 0.0, 0.3, 0.0, 0.0, 0.0]))
        overlays.follow(telemetry)
    shapes = by_name(overlays.shapes(telemetry))
    assert len(shapes["actual_path"]) == PATH_POINTS and len(shapes["wanted_path"]) == 2
    assert shapes["actual_path"][-1] == pytest.approx(telemetry.pose[:3])
