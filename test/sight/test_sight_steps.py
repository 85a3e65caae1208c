"""Footholds, swings and the trunk's floor, on a map that is given."""

import numpy as np
import pytest

from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.compiler.view import memory_of, new_view
from feelbert_ros.control import tuning
from feelbert_ros.core.feet.outlook import Advice
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.sight.map.grid import PER_LEG, SIDE, UNKNOWN, HeightMap, is_known
from feelbert_ros.sight.map.surface import update_surface
from feelbert_ros.sight.map.trust import Trust, check_aim, check_by_touch, check_sinking, find_floor
from feelbert_ros.sight.plan.clearance import shape_swing
from feelbert_ros.sight.plan.floor import smoothed_floor
from feelbert_ros.sight.plan.footholds import Search, choose_foothold
from feelbert_ros.sight.plan.route import Abilities

LENGTH = 0.42
ABLE = Abilities(up=0.33, down=0.33, gap=0.33)
FORWARD = Vec3(1.0, 0.0, 0.0)
pytestmark = pytest.mark.usefixtures("go2")  # which loads the parameters


def mapped(beyond, start=0.0, end=9.0):
    """Level, but for a band across x."""
    grid = new_view(HeightMap)
    grid.cell = LENGTH / PER_LEG
    grid.corner = -0.5 * SIDE * grid.cell * Vec3(1.0, 1.0, 0.0)
    cells = np.frombuffer(memory_of(grid), layout_of(HeightMap))[0]["cells"]
    x = (np.arange(SIDE * SIDE) // SIDE + 0.5 - 0.5 * SIDE) * grid.cell
    cells["surface"] = surface = np.where((start < x) & (x < end), beyond, 0.0)
    cells["crest"] = np.max([np.roll(surface, step) for step in (-SIDE, 0, SIDE)], axis=0)
    room = np.floor(np.minimum(np.abs(x - start), np.abs(x - end)) / grid.cell).clip(0.0, 4.0)
    cells["room"], cells["bound"] = room * (surface > UNKNOWN), -0.2
    return grid


def foothold(grid, x, **more):
    nominal = Vec3(x, 0.01, 0.0)
    given = {"hip": nominal + Vec3(-0.05, 0.0, 0.3), "knee": -FORWARD, "across": Vec3(0, 1, 0)}
    search = Search(nominal=nominal, start=Vec3(x - 0.2, 0.0, 0.0), **(given | more))
    return choose_foothold(grid, search, ABLE)


def test_a_foothold_on_open_ground_stays_where_it_was():
    assert foothold(mapped(0.1), -0.4) == pytest.approx((-0.4, 0.01, 0.0))


@pytest.mark.parametrize("bottom", [UNKNOWN, -0.6])
@pytest.mark.parametrize(("nominal", "low", "high"), [(0.04, -0.12, -0.03), (0.17, 0.23, 0.32)])
def test_one_in_a_gap_moves_to_the_nearer_side_and_off_its_edge(bottom, nominal, low, high):
    place = foothold(mapped(bottom, 0.0, 0.2), nominal)
    assert low < place.x < high and place.z == 0.0


def test_a_foot_that_is_on_its_way_does_not_change_sides():
    near = Vec3(-0.06, 0.01, 0.0)
    assert foothold(mapped(UNKNOWN, 0.0, 0.2), 0.12, chosen=near, progress=0.6).x < 0.0


def test_with_no_ground_in_reach_there_is_no_advice():
    assert not is_known(foothold(mapped(UNKNOWN), 0.5).z)


@pytest.mark.parametrize(("next_tread", "filled"), [(-0.36, True), (-0.6, False), (0.0, False)])
def test_a_shadow_is_filled_from_a_nosing_only_if_a_tread_follows_it(next_tread, filled):
    grid = mapped(0.0)
    cells = np.frombuffer(memory_of(grid), layout_of(HeightMap))[0]["cells"].reshape(SIDE, SIDE)
    cells["weight"], cells["bound"], cells["onward"] = 2.0, -0.1, SIDE
    cells["height"][60:68], cells["weight"][60:68] = UNKNOWN, 0.0
    cells["height"][68], cells["height"][69:] = -0.18, next_tread
    update_surface(grid, 0, SIDE)
    assert cells["surface"][65, 64] == (-0.18 if filled else UNKNOWN)


def test_a_foot_goes_two_treads_down_only_where_the_trunk_follows():
    for floor, found in ((-0.2, True), (0.0, False)):
        nominal = Vec3(0.5, 0.01, floor)
        search = Search(nominal=nominal, hip=nominal + Vec3(0.0, 0.0, 0.15), knee=-FORWARD)
        assert is_known(choose_foothold(mapped(-0.36), search, ABLE).z) == found


def test_below_a_step_it_keeps_its_shank_off_the_edge():
    grid, hip = mapped(-0.18), Vec3(0.05, 0.0, 0.15)
    with tuning.changed({"foothold_search.shank": 1.0}):
        behind, ahead = (foothold(grid, 0.09, hip=hip, knee=w * FORWARD).x for w in (-1.0, 1.0))
    assert ahead == pytest.approx(0.09) and not 0.0 < behind < 0.11


def test_a_swing_clears_a_bar_between_its_ends_and_sets_off_later_to_climb():
    over, up, flat = Advice(), Advice(), Advice()
    shape_swing(over, mapped(0.12, 0.0, 0.05), Vec3(-0.1, 0, 0), Vec3(0.15, 0, 0), ABLE.up)
    shape_swing(up, mapped(0.18), Vec3(-0.08, 0, 0), Vec3(0.15, 0, 0.18), ABLE.up)
    shape_swing(flat, mapped(0.18), Vec3(-0.5, 0, 0), Vec3(-0.3, 0, 0), ABLE.up)
    assert 0.02 < flat.apex < 0.1 and over.apex > 0.14 and up.apex > 0.2
    assert up.late > flat.late == 0.0


def test_the_floor_rises_before_a_step_and_spans_a_gap():
    def floor(grid, x):
        return smoothed_floor(grid, Vec3(x, 0.0, 0.0), FORWARD, ZERO, ABLE, LENGTH).z

    heights = [floor(mapped(0.2), x) for x in (-0.6, -0.08, 0.08, 0.6)]
    assert heights[0] == 0.0 < heights[1] < heights[2] < heights[3] == pytest.approx(0.2)
    assert floor(mapped(UNKNOWN, 0.0, 0.2), 0.1) == floor(mapped(-0.6, 0.0, 0.2), 0.1) == 0.0


def test_feet_that_miss_the_seen_ground_outrank_it_until_they_find_it_again():
    grid, trust, lost = mapped(0.055), Trust(), []
    for x in [0.5] * 3 + [-0.5] * 10:
        check_by_touch(trust, grid, 0, Vec3(x, 0.0, 0.0))
        lost.append(trust.lost)
    assert lost[:4] == [False, False, True, True] and not lost[-1]


@pytest.mark.parametrize(("depth", "lost"), [(0.02, False), (0.1, True)])
def test_one_foot_that_sinks_into_it_is_enough(depth, lost):
    trust = Trust()
    check_sinking(trust, mapped(0.0), Vec3(-0.5, 0.0, -depth))
    assert trust.lost == lost


def test_a_small_miss_and_a_restart_move_the_map():
    grid, trust = mapped(0.0), Trust()
    for _ in range(20):
        check_by_touch(trust, grid, 0, Vec3(-0.5, 0.0, 0.03))
    assert grid.corner.z == pytest.approx(0.03, abs=1e-3) and trust.doubt == 0.0
    find_floor(trust, grid, [Vec3(0.0, 0.0, 0.03)] * 4, False)
    find_floor(trust, grid, [Vec3(0.0, 0.0, z) for z in (0.5, 0.5, 0.68, 0.5)], True)
    assert grid.corner.z == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize(("seen_at", "misaimed"), [(-0.1, True), (-0.32, False)])
def test_a_tread_over_the_floor_that_it_saw_from_afar_is_no_misaim(seen_at, misaimed):
    trust = Trust(watching=True, far=Vec3(0.6, 0.0, seen_at))
    check_aim(trust, mapped(0.0), ZERO, FORWARD)
    assert (abs(trust.misaim) > 0.1) == misaimed
