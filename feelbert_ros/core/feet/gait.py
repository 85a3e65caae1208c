"""What the Feet Manager remembers: the gait, and each foot's plan in the world frame."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import ZERO, FourPoints, Vec3


class Foot(Record):
    """The plan for one contact point F."""

    position: Vec3
    velocity: Vec3
    acceleration: Vec3
    wheel: Vec3  # OW
    wheel_velocity: Vec3  # as commanded
    start: Vec3  # of the swing
    target: Vec3
    progress: float  # s: 0 at lift-off, 1 at touch-down
    swinging: bool
    overdue: float  # seconds spent feeling for the ground after the swing
    grounded: bool  # σ


Feet = Annotated[list[Foot], 4]


class GaitTuning(Record):
    step_height: float  # h, at a walk
    swing_time: float  # Tsw, at a walk
    min_duty: float  # β
    max_duty: float
    crawl_stride: float  # the ground that one cycle covers, until the period is at its shortest
    foothold_gain: float  # seconds of the velocity error that a foothold is shifted by
    outward_room: float  # how far from its wheel the joints' ranges let a foot work, sideways
    creeps: bool  # one foot at a time, and only once the other three can bear the body
    creeping_order: int  # while its strides are short
    foot_kp: float  # of the paper's Feet Controller
    foot_kd: float


class Gait(Record):
    tuning: GaitTuning
    period: float  # T
    swing_time: float  # Tsw
    step_height: float  # h
    haste: float  # 0 at a walk, 1 at a run
    clock: float  # t
    motion: int  # the row of the table of lifting orders
    stepping: bool
    endless: bool  # it will never stop by itself
    leader: int  # the foot that opened this half of the cycle
    lag: float  # the share of its wait that the leader's diagonal partner has served
    partner_waiting: bool
    squaring: int  # half cycles since the command became zero


@kernel
def last_holds(feet: Feet) -> FourPoints:
    """Where each foot is on the ground, or last was."""
    return _hold(feet[0]), _hold(feet[1]), _hold(feet[2]), _hold(feet[3])


@kernel
def _hold(foot: Foot) -> Vec3:
    return foot.start if foot.swinging else foot.position


@kernel
def seat_foot(foot: Foot, position: Vec3) -> None:
    foot.position = foot.start = foot.target = position
    foot.velocity = foot.acceleration = ZERO
    foot.swinging, foot.grounded, foot.progress = False, True, 1.0


@kernel
def seat_gait(gait: Gait) -> None:
    gait.stepping = gait.partner_waiting = False
    gait.clock = 0.0
