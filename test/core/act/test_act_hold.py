"""A leg that is not to move."""

from feelbert_ros.core.act.hold import damp_leg, hold_leg
from feelbert_ros.core.maths.vectors import ONES, ZERO

from support.blocks import standing


def test_a_held_leg_keeps_its_angles_while_its_torque_fades(go2):
    state = standing(go2)
    joints = state.joints[0]
    joints.effort, joints.rates = 10.0 * ONES, ONES
    demand = hold_leg(joints, state.motors, ZERO, state.clock)
    assert (demand.position, demand.velocity) == (joints.angles, ZERO)
    assert 9.0 < demand.effort.x < 10.0 and demand.stiffness.x > 0.0


def test_a_limp_leg_is_only_damped_and_its_failed_joint_not_even_that(go2):
    state = standing(go2)
    demand = damp_leg(state.joints[0], state.motors, ONES, 1)
    assert demand.effort == demand.stiffness == ZERO
    assert [gain > 0.0 for gain in demand.damping] == [True, False, True]
