"""A leg that is not to move."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.act.joints import Demand, Joints, demand_for
from feelbert_ros.core.act.motors.registry import Motors, catch_up
from feelbert_ros.core.act.moves import PostureMoves
from feelbert_ros.core.maths.vectors import ZERO, Vec3, lerp
from feelbert_ros.core.model.clock import Clock


@kernel
def hold_leg(joints: Joints, motors: Motors, support: Vec3, clock: Clock) -> Demand:
    """Zero velocity, at the last angles. The feed-forward torque fades to `support`."""
    catch_up(motors.kind, joints, clock)
    joints.rates = ZERO
    fading = lerp(joints.effort, support, min(clock.dt / PostureMoves.fade_time, 1.0))
    return demand_for(joints, ZERO, fading, motors.stiffness, motors.damping)


@kernel
def damp_leg(joints: Joints, motors: Motors, measured: Vec3, spared: int) -> Demand:
    """Zero velocity, and nothing else. The joint of the index `spared`, if any, gets nothing."""
    joints.angles, joints.rates = measured, ZERO
    damped = Vec3(1.0 * (spared != 0), 1.0 * (spared != 1), 1.0 * (spared != 2))
    return Demand(ZERO, measured, ZERO, ZERO, motors.damping * damped)
