"""The kinds of motor. A new kind is a file in this folder, and its name in `KINDS`."""

from collections.abc import Callable

from feelbert_ros.compiler.kernel import switch
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import Demand
from feelbert_ros.core.act.motors.effort import EFFORT
from feelbert_ros.core.act.motors.impedance import IMPEDANCE
from feelbert_ros.core.act.motors.position import POSITION
from feelbert_ros.core.act.motors.velocity import VELOCITY
from feelbert_ros.core.maths.vectors import Vec3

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
    reaction: float  # seconds that a joint is given to keep to its limits
    newton_steps: int  # of inverse kinematics, a tick
