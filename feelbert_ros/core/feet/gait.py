"""What the Feet Manager remembers: the gait, and each foot's plan in the world frame."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.feet.wariness import Wariness, forget_roughness
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import ZERO, FourPoints, Vec3, dot, norm, with_z

ROUNDING = 1e-9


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
    caution: float  # of a swing that feels
    floor: float  # the height that it left
    apex: float
    stubbed: bool  # this is its second try
    pace: float  # of that, against a swing's
    stood: float  # seconds since the swing ended
    dropping: bool  # it has yet to meet the ground for all that


Feet = Annotated[list[Foot], 4]


class GaitTuning(Record):
    step_height: float  # h, at a walk
    low_step: float  # h on even ground, of a foot that feels
    running_step: float  # the same in a run
    high_step: float  # and on the roughest ground
    foot_speed: float  # √(g·L), or less if the joints are slow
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
    gap: float  # between readings, in seconds
    numb: bool  # its joints cannot feel: readings are too far apart, or gains too soft
    wary: Wariness
    caution: float  # how wary this half of the cycle is
    clock: float  # t
    motion: int  # the row of the table of lifting orders
    stepping: bool
    endless: bool  # it will never stop by itself
    leader: int  # the foot that opened this half of the cycle
    lag: float  # the share of its wait that the leader's diagonal partner has served
    partner_waiting: bool
    squaring: int  # half cycles since the command became zero


@kernel
def make_progress(foot: Foot, share: float) -> None:
    foot.progress += share
    if foot.progress > 1.0 - ROUNDING:
        foot.progress = 1.0


@kernel
def last_holds(feet: Feet) -> FourPoints:
    """Where each foot is on the ground, or last was."""
    return _hold(feet[0]), _hold(feet[1]), _hold(feet[2]), _hold(feet[3])


@kernel
def _hold(foot: Foot) -> Vec3:
    """One that is feeling its way down shows that the ground is at least that low."""
    if not foot.swinging or (foot.overdue > 0.0 and foot.position.z < foot.floor):
        return foot.position
    return with_z(foot.start, foot.floor) if foot.stubbed else foot.start


@kernel
def trailing_of(feet: Feet, way: Vec3) -> float:
    """How far the last foot that is down, or should be, is behind its wheel along `way`."""
    trailing = 0.0
    for foot in feet:
        if not foot.swinging or foot.progress >= 1.0:
            trailing = max(trailing, dot(foot.wheel - foot.position, way))
    return trailing / max(norm(way), TINY)


@kernel
def seat_foot(foot: Foot, position: Vec3) -> None:
    foot.position = foot.start = foot.target = position
    foot.velocity = foot.acceleration = ZERO
    foot.swinging, foot.grounded, foot.progress, foot.pace = False, True, 1.0, 1.0
    foot.dropping = False


@kernel
def seat_gait(gait: Gait) -> None:
    gait.stepping = gait.partner_waiting = False
    gait.clock = gait.caution = 0.0
    forget_roughness(gait.wary)
