"""Scan matching, on clouds of a step's face that the estimate has put in the wrong place."""

import math

import numpy as np
import pytest

from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.sight.map.bins import Bins, bin_points
from feelbert_ros.sight.map.grid import HeightMap, clear, in_cells
from feelbert_ros.sight.map.matching import MOST_SLIP, Matching, match_faces, note_travel

STEP = 0.04  # m between two clouds


class Scene:
    def __init__(self, heading=0.0):
        self.way = Vec3(math.cos(heading), math.sin(heading), 0.0)
        self.grid, self.matching = HeightMap(cell=0.028, corner=Vec3(-1.8, -1.8, 0.0)), Matching()
        self.bins, self.chance = Bins(origin=Vec3(64.0, 64.0, 0.3)), np.random.default_rng(0)
        clear(self.grid)

    def see(self, away, step=STEP, slope=0.0):
        """A face that seems so far `away`, or none. Returns how far the map moves towards it."""
        note_travel(self.matching, step * self.way, slope * self.way, 0.0)
        aside, up = self.chance.uniform((-0.2, 0.0), (0.2, 0.18), (0 if away is None else 400, 2)).T
        points, across = [], Vec3(-self.way.y, self.way.x, 0.0)
        for y, z in zip(aside.tolist(), up.tolist(), strict=True):
            place = (away + self.chance.normal(0.0, 0.003)) * self.way + y * across
            points += in_cells(self.grid, place + Vec3(0.0, 0.0, z))
        bin_points(self.bins, self.grid, points, len(aside))
        drift = match_faces(self.matching, self.bins, self.grid)
        self.grid.corner += drift
        return float(np.dot(drift, self.way))


@pytest.mark.parametrize("heading", [0.0, 0.4, 0.8, 1.57, 3.5])
@pytest.mark.parametrize("drift", [-0.003, 0.0, 0.003])
def test_the_map_follows_a_drift_much_finer_than_its_cells(heading, drift):
    scene = Scene(heading)
    moved = sum(scene.see(0.5 + number * drift) for number in range(11))
    assert moved == pytest.approx(10 * drift, abs=0.008)


def test_something_that_moves_does_not_drag_the_map_of_a_robot_that_stands():
    scene = Scene()
    assert [scene.see(0.7 - 0.02 * number, step=0.0) for number in range(5)] == [0.0] * 5


def test_nor_by_more_than_feet_can_slip_while_it_walks():
    scene = Scene()
    moves = [scene.see(0.5 + 0.025 * number) for number in range(5)]
    assert max(moves) == pytest.approx(MOST_SLIP * STEP, rel=0.05)


def test_the_slip_of_a_climb_goes_on_once_the_last_riser_is_out_of_view():
    scene = Scene()
    for number in range(25):
        scene.see(0.5 + 0.002 * number, slope=0.6)
    assert scene.see(None, slope=0.6) == pytest.approx(0.002, rel=0.3)
    assert scene.see(None) == scene.see(None, slope=-0.6) == 0.0


def test_a_drift_on_the_level_is_not_taken_for_that_slip():
    scene = Scene()
    for number in range(8):
        scene.see(0.5 + 0.003 * number)
    assert scene.matching.slip == 0.0 and scene.matching.climbed == ZERO
