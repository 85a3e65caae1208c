"""The command, integrated."""

import math

import pytest

from feelbert_ros.core.estimate.ground import Ground
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, dot
from feelbert_ros.core.reference.pose import Reference, move_on, take_up_command

from support.blocks import DT


def test_a_steady_turn_is_a_circle_at_the_commanded_height_over_a_slope():
    reference, slope = Reference(speeds=(1.0, 0.0, 1.0), posture=0.3 * UP), Vec3(0.2, 0.0, 0.0)
    for _ in range(400):
        take_up_command(reference, Ground(slope=slope, followed=True), ZERO, DT)
        x, y, z = reference.position
        assert (math.hypot(x, y - 1.0), z) == pytest.approx((1.0, 0.3 + 0.2 * x), abs=1e-4)
        assert dot(reference.rotation.T.z, Vec3(-0.2, 0.0, 1.0)) == pytest.approx(
            math.hypot(1.0, 0.2), abs=1e-3
        )
        move_on(reference, DT)
