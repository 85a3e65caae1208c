"""The Zero Moment Point, and the lean against an outside wrench."""

import numpy as np
import pytest

from feelbert_ros.core.body import zmp
from feelbert_ros.core.body.zmp import lean_against
from feelbert_ros.core.maths.vectors import NOTHING, ZERO, Spatial, Vec3

from support.blocks import IMPEDANCE, standing
from support.loops import core_state


def test_there_is_no_tipping_moment_about_the_zmp():
    centre, force, moment = Vec3(0.3, -0.2, 0.28), Vec3(12.0, -30.0, 150.0), Vec3(2.0, -3.0, 1.0)
    point = zmp.zero_moment_point(centre, centre[2], force, moment)
    assert point[2] == 0.0
    assert (np.array(moment) + np.cross(np.subtract(centre, point), force))[:2] == pytest.approx(
        [0, 0], abs=1e-9
    )


@pytest.mark.parametrize(
    ("wrench", "way"),
    [
        (NOTHING, (0, 0)),
        (Spatial(Vec3(-35.0, 0.0, 0.0), ZERO), (1, 0)),
        (Spatial(Vec3(0.0, 50.0, 0.0), ZERO), (0, -1)),
        (Spatial(Vec3(0.0, 0.0, -40.0), Vec3(0.0, 8.0, 0.0)), (-1, 0)),
    ],
    ids=["nothing", "a leash", "a lean", "a load in front"],
)
def test_it_leans_against_the_wrench(go2, wrench, way):
    state = core_state(go2, IMPEDANCE)
    state.reference.position = Vec3(0.0, 0.0, 0.3)
    lean = lean_against(wrench, state.reference, state.ground, state.trunk)
    assert tuple(np.sign(lean[:2])) == way and np.linalg.norm(lean) < 0.1


@pytest.mark.parametrize(("speed", "captured"), [(0.0, True), (0.2, True), (0.8, False)])
def test_it_needs_a_step_once_its_capture_point_nears_its_feet(go2, speed, captured):
    state = standing(go2)
    state.body.velocity = Vec3(speed, 0.0, 0.0)
    assert zmp.is_captured(state.body, state.feet, state.trunk.fall_time) == captured
