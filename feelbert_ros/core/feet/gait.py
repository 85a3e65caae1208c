"""What the Feet Manager remembers: the gait, and each foot's plan in the world frame."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.feet.reflexes import Reflexes
from feelbert_ros.core.maths.vectors import ZERO, FourPoints, Vec3, with_z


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
    dropping: bool  # it has yet to meet the ground
    grounded: bool  # σ
    caution: float  # of a swing that feels
    floor: float  # the height that it left
    apex: float
    stubbed: bool  # this is its second try
    guided: bool  # by sight, in this swing


Feet = Annotated[list[Foot], 4]


class GaitTuning(Record):
    step_height: float  # h, at a walk
    low_step: float  # h on even ground, of a foot that feels
    running_step: float  # the same in a run
    high_step: float  # and on the roughest ground
    swing_time: float  # Tsw, at a walk
    min_duty: float  # β
    max_duty: float
    crawl_stride: float  # the ground that one cycle covers, until the period is at its shortest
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
    flight: float  # the share of a swing for which the other diagonal is up too
    haste: float  # 0 at a walk, 1 at a run
    numb: bool  # its joints cannot feel: readings are too far apart, or gains too soft
    reflexes: Reflexes
    caution: float  # the roughness that this half of the cycle allows for
    clock: float  # t
    motion: int  # the row of the table of lifting orders
    stepping: bool
    endless: bool  # it will never stop by itself
    leader: int  # the foot that opened this half of the cycle
    lag: float  # the share of its wait that the leader's diagonal partner has served
    partner_waiting: bool
    waited: float  # swings, for a late contact
    held: bool  # no foot is to lift
    squaring: int  # half cycles since the command became zero


@kernel
def last_holds(feet: Feet) -> FourPoints:
    """Where each foot is on the ground, or last was."""
    return _hold(feet[0]), _hold(feet[1]), _hold(feet[2]), _hold(feet[3])


@kernel
def _hold(foot: Foot) -> Vec3:
    if not foot.swinging:
        return foot.position
    return with_z(foot.start, foot.floor) if foot.stubbed else foot.start


@kernel
def seat_foot(foot: Foot, position: Vec3) -> None:
    foot.position = foot.start = foot.target = position
    foot.velocity = foot.acceleration = ZERO
    foot.swinging, foot.dropping, foot.grounded, foot.progress = False, False, True, 1.0


@kernel
def seat_gait(gait: Gait) -> None:
    gait.stepping = gait.partner_waiting = False
    gait.clock = gait.caution = 0.0
    gait.reflexes.balking = gait.reflexes.recovery = 0.0  # the ground is as rough as it was
