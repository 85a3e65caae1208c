"""The kinds of motor. A new kind is a file in this folder, and its name in `KINDS`."""

import math
from collections.abc import Callable

from feelbert_ros.compiler.kernel import kernel, switch
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import Demand
from feelbert_ros.core.act.motors.effort import EFFORT
from feelbert_ros.core.act.motors.impedance import IMPEDANCE
from feelbert_ros.core.act.motors.position import POSITION
from feelbert_ros.core.act.motors.velocity import VELOCITY
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.vectors import ONES, Vec3

KINDS = (VELOCITY, IMPEDANCE, POSITION, EFFORT)

MOTOR_KINDS = {kind.name: kind for kind in KINDS}

# Each takes the index of a kind, and then the arguments of that kind's own kernel.
catch_up: Callable[..., None] = switch([kind.catch_up for kind in KINDS])
steer: Callable[..., Vec3] = switch([kind.steer for kind in KINDS])
deliver: Callable[..., Demand] = switch([kind.deliver for kind in KINDS])


class Motors(Record):
    kind: int  # its index
    takes_torque: bool
    holds_angles: bool
    closed_by_tick: bool
    reports: bool  # its angles
    needs_imu: bool  # its gains are too soft for a blind walk
    stiffness: float  # as configured
    damping: float
    most_stiffness: Vec3  # that each joint's loop can bear
    most_damping: Vec3
    bare_stiffness: Vec3  # the same, were there no rotors
    bare_damping: Vec3
    stiffness_per_inertia: float  # and were there nothing else
    damping_per_inertia: float
    most_delay: float  # for which those gains hold
    reaction: float  # seconds that a joint is given to keep to its limits
    newton_steps: int  # of inverse kinematics, a tick


class RotorGains(Parameters):
    """Shares of the rotors' inertia, as learnt."""

    fed_forward: float = tuned("1", 0.0, 1.2, "in a swing", off=0.0)
    trust: float = tuned("1", 0.1, 0.7, "that a loop closed by the tick counts on", off=0.0)


@kernel
def fit_gains(motors: Motors, rotors: Vec3, delay: float, dt: float) -> None:
    """For what has been learnt. Friction can pass for a light rotor, so none is added to a link."""
    counted, unbounded = RotorGains.trust * rotors, math.inf * ONES
    loop_gain = motors.damping_per_inertia * (0.5 * dt + delay)  # which is stable under 1
    share = 1.0 / max(loop_gain / 0.8, 1.0) if delay > motors.most_delay else 1.0
    stiffness = clamp_each(motors.stiffness_per_inertia * counted, motors.bare_stiffness, unbounded)
    damping = clamp_each(motors.damping_per_inertia * counted, motors.bare_damping, unbounded)
    motors.most_stiffness, motors.most_damping = share * share * stiffness, share * damping
