"""A trunk on servos is kept level by the IMU."""

import pytest

from feelbert_ros import Config
from feelbert_ros.core.body.levelling import Levelling, levelling_share, tilt_with_estimate
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3
from feelbert_ros.core.sense.imu import Attitude

from support.blocks import DT, standing


def test_the_legs_on_the_low_side_get_longer_but_only_so_far(go2):
    state = standing(go2, Config(actuation="position"))
    state.estimate.angles = Vec3(0.0, 0.1, 0.0)  # nose down
    for _ in range(2000):
        tilt_with_estimate(
            state.ground, state.feet, state.body, state.estimate, state.trunk, False, DT
        )
    assert state.ground.slope == pytest.approx((-Levelling.steepest, 0.0, 0.0), abs=1e-6)
    assert state.feet[0].position.z < -0.05 and state.feet[2].position.z > 0.05


@pytest.mark.parametrize(("up", "spin"), [((0.0, 0.1, 1.0), ZERO), (UP, (1.0, 0.0, 0.0))])
def test_soft_legs_on_the_side_that_is_low_or_sinks_take_more(go2, up, spin):
    state, attitude = standing(go2), Attitude(up=up, spin_in_body=spin)
    shares = [levelling_share(shape, attitude, state.trunk) for shape in state.shapes]
    assert max(shares[0::2]) < 0.9 and min(shares[1::2]) > 1.1
    assert sum(shares) == pytest.approx(4.0, abs=0.05)
