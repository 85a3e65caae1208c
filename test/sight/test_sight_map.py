"""The height map, through `Controller.see`."""

import math

import numpy as np
import pytest

from feelbert_ros import Command, Controller
from feelbert_ros.control.controller import sight_of
from feelbert_ros.control.seeing import EDGE, HOLE, SAFE
from feelbert_ros.core.model import ports

pytest.importorskip("mujoco")

from scenes import (  # noqa: E402
    IMPEDANCE,
    NOSE,
    STANDING,
    band,
    cells_in,
    level,
    seen_from_nose,
    show,
    standing,
)

from support.loops import assert_safe, warns  # noqa: E402

FLOOR = seen_from_nose(level)


def test_a_step_has_its_height_and_an_edge_with_safe_ground_on_both_sides(go2):
    seen = show(standing(go2), seen_from_nose(band(0.9, 9.0, 0.15)))
    for start, end, height in ((0.6, 0.8, 0.0), (1.0, 1.15, 0.15)):
        heights, kinds = cells_in(seen, start, end)
        assert heights == pytest.approx(height, abs=0.015) and set(kinds) == {SAFE}
    assert set(cells_in(seen, 0.87, 0.93)[1]) == {EDGE}


def test_an_edge_that_noise_drew_out_is_worn_back(go2):
    """Rays pass only a little under the cells that are just beyond it."""
    loop = standing(go2)
    show(loop, seen_from_nose(band(0.77, 9.0, -0.18)))
    seen = show(loop, seen_from_nose(band(0.7, 9.0, -0.18)), 4)
    assert cells_in(seen, 0.74, 0.8)[0].max(initial=-1.0) < -0.1


def test_a_gap_is_a_hole_and_what_is_out_of_view_is_not(go2):
    seen = show(standing(go2), seen_from_nose(band(0.65, 0.85, -1.0)))
    assert set(cells_in(seen, 0.76, 0.82)[1]) == {HOLE}
    assert np.abs(seen.places[seen.kinds == HOLE, 0] - 0.75).max() < 0.13
    assert len(cells_in(seen, -2.0, 0.3, 2.0)[1]) == 0


def test_the_shadow_of_a_step_down_is_taken_for_the_lower_floor(go2):
    seen = show(standing(go2), seen_from_nose(band(0.7, 9.0, -0.15)), 7)
    heights, kinds = cells_in(seen, 0.75, 0.85)
    assert len(heights) > 20 and HOLE not in kinds
    assert np.median(heights) == pytest.approx(-0.15, abs=0.02)


@pytest.mark.parametrize(("top", "mapped"), [(0.7, 0.0), (0.25, 0.25)])
def test_an_overhang_counts_only_if_the_robot_could_not_pass_under_it(go2, top, mapped):
    x, y = np.meshgrid(np.arange(0.7, 1.0, 0.01), np.arange(-0.3, 0.3, 0.01))
    table = np.column_stack([x.ravel(), y.ravel(), np.full(x.size, top - STANDING)])
    seen = show(standing(go2), np.concatenate([FLOOR, table]))
    assert cells_in(seen, 0.75, 0.95)[0] == pytest.approx(mapped, abs=0.02)


def test_its_own_legs_and_trunk_are_left_out(go2):
    loop, chance = standing(go2), np.random.default_rng(0)
    feet = loop.plant.truth().feet - loop.plant.truth().pose[:3]
    knees = feet + (-0.16, 0.0, 0.14)
    shanks = (
        feet + chance.random((500, 1, 1)) * (knees - feet) + chance.normal(0, 0.01, (500, 4, 3))
    )
    trunk = chance.uniform((-0.3, -0.1, -0.06), (0.3, 0.1, 0.3), (500, 3))
    assert len(show(loop, np.concatenate([shanks.reshape(-1, 3), trunk])).places) == 0


def test_a_wall_stays_high_when_only_its_foot_is_still_in_view(go2):
    loop, wall = standing(go2), seen_from_nose(band(0.6, 9.0, 1.0))
    show(loop, wall)
    seen = show(loop, wall[wall[:, 2] + STANDING < 0.15], 20)
    heights = cells_in(seen, 0.57, 0.65)[0]
    assert np.count_nonzero(heights > 0.25) >= 10


def test_someone_who_has_walked_away_is_forgotten(go2):
    loop = standing(go2)
    assert cells_in(show(loop, seen_from_nose(band(0.47, 0.6, 2.0))), 0.4, 0.6)[0].max() > 0.3
    assert cells_in(show(loop, FLOOR, 20), 0.4, 1.0)[0].max() < 0.15


def test_an_old_cloud_is_placed_where_the_robot_then_was(go2):
    loop = standing(go2)
    show(loop, np.empty((0, 3)))
    loop.run(1.2, Command(0.8))
    then = loop.results[-31].pose[0]
    assert loop.results[-1].pose[0] - then > 0.2
    loop.controller.see(seen_from_nose(band(1.0, 9.0, 0.2)), origin=NOSE, age=0.3)
    x, y, z = sight_of(loop.controller).places.T
    assert x[(z > 0.12) & (np.abs(y) < 0.15)].min() == pytest.approx(then + 1.0, abs=0.05)


def test_the_map_moves_with_the_robot_and_remembers_what_is_under_and_behind_it(go2):
    loop = standing(go2)
    for _ in range(40):
        show(loop, FLOOR, 1)
        x = loop.run(0.1, Command(1.0))[-1].pose[0]
    places = sight_of(loop.controller).places
    assert x > 3.0 and places[:, 0].min() < x - 0.6 and places[:, 0].max() > x + 1.5
    assert len(cells_in(sight_of(loop.controller), x - 0.3, x + 0.3, 1.0)[0]) > 300


def test_a_cloud_that_has_drifted_as_a_whole_makes_no_step(go2):
    loop = standing(go2)
    show(loop, FLOOR)
    seen = show(loop, FLOOR[FLOOR[:, 1] > 0.0] + (0.0, 0.0, 0.08))
    assert set(cells_in(seen, 0.7, 1.0)[1]) == {SAFE}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"points": np.zeros((4, 2))}, r"shape \(N, 3\), not \(4, 2\)"),
        ({"points": np.zeros(3)}, "shape"),
        ({"points": None}, "shape"),
        ({"points": "cloud"}, "must be numbers"),
        ({"points": [[0, 0, 0], [0, 0]]}, "must be numbers"),
        ({"points": FLOOR, "origin": (0, math.nan, 0)}, "origin"),
        ({"points": FLOOR, "origin": (0, 0)}, "origin"),
        ({"points": FLOOR, "age": None}, "must be numbers"),
    ],
)
def test_a_wrong_shape_is_refused_and_changes_nothing(go2, arguments, cause):
    controller = Controller(go2, IMPEDANCE)
    with pytest.raises(ValueError, match=cause):
        controller.see(**arguments)
    assert sight_of(controller) is None


def test_any_numbers_are_safe_and_the_callers_array_is_left_alone(go2):
    loop, chance = standing(go2), np.random.default_rng(1)
    bad = (math.nan, math.inf, -math.inf, 1e308, -1e30, 1e-320, 0.0, 5.0)
    for age in (*bad, *[0.05] * 12):
        points = chance.normal(0.0, 1.0, (400, 3))
        points[chance.random(points.shape) < 0.2] = chance.choice(bad)
        kept = points.copy()
        loop.controller.see(points, origin=NOSE, age=age)
        assert np.array_equal(points, kept, equal_nan=True)
        for result in loop.run(0.05, Command(0.3)):
            assert_safe(go2, result)
    for points in ([], FLOOR.astype(np.float32), np.asfortranarray(FLOOR), FLOOR[::7].tolist()):
        loop.controller.see(points)
    assert np.isfinite(sight_of(loop.controller).places).all()


def test_level_ground_that_it_sees_changes_no_command(go2):
    blind, seeing = standing(go2), standing(go2)
    for _ in range(15):
        show(seeing, FLOOR, 1)
        ours, theirs = (each.run(0.1, Command(0.6, 0.1, 0.3))[-1] for each in (seeing, blind))
        assert np.array_equal(ours.effort, theirs.effort) and ours.warnings == ()


@pytest.mark.parametrize("cloud", [None, np.full((9, 3), math.nan), [NOSE + (0.02, 0.0, 0.0)]])
def test_a_silent_or_covered_sensor_is_named_until_it_sees_again(go2, cloud):
    loop = standing(go2)
    show(loop, FLOOR)
    assert not warns(loop.run(0.3)[-1], ports.SIGHT_STALE)
    if cloud is not None:
        show(loop, cloud)
    assert "covered, late or silent" in loop.run(0.3)[-1].warnings[0]
    show(loop, FLOOR)
    assert loop.run(0.02)[-1].warnings == ()
