"""Everything that the tick remembers. Points and velocities are in the world frame unless named."""

from typing import Annotated

from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.vectors import Mat3, Vec3
from feelbert_ros.core.model import LegShape, Policies, Trunk, Tuning
from feelbert_ros.core.ports import Inputs, Outputs
from feelbert_ros.core.record import Record

Vector6 = Annotated[list[float], 6]
Matrix6 = Annotated[list[Vector6], 6]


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
    bearing: bool  # grounded, and not asked to pull
    force: Vec3  # from the ground


class Sense(Record):
    """What one leg's sensors say."""

    angles: Vec3
    turns: Vec3  # whole revolutions, taken off the angles of continuous joints
    moved: Vec3  # the change of the angles since the last tick
    rates: Vec3
    centre: Vec3  # GE, in body axes
    arm: Vec3  # GE, in world axes
    centre_velocity: Vec3  # of E in the body frame
    shank_turn: Vec3  # the shank's rotation against the body since the last tick
    touching: bool
    has_lifted: bool  # the contact sensor let go during this swing
    stuck_swings: int  # begun since it last did
    unfelt: float  # seconds of stance since it last reported contact
    stance_time: float
    planted: bool  # firm enough to measure the body's motion from


class Joints(Record):
    """One leg's command."""

    angles: Vec3  # at the end of the tick
    rates: Vec3  # that bring them there
    slack: Vec3  # how much more drift may be trimmed away
    origin: Vec3  # of a move in joint space
    goal: Vec3


class Leg(Record):
    index: int
    shape: LegShape
    foot: Foot
    sense: Sense
    joints: Joints


Legs = tuple[Leg, Leg, Leg, Leg]


class Gait(Record):
    period: float  # T
    swing_time: float  # Tsw
    step_height: float  # h
    haste: float  # 0 at a walk, 1 at a run
    clock: float  # t
    motion: int  # the row of the table of lifting orders
    stepping: bool
    leader: int  # the foot that opened this half of the cycle
    lag: float  # the share of its wait that the leader's diagonal partner has served
    partner_waiting: bool
    squaring: int  # half cycles since the command became zero


class Command(Record):
    """The command in force."""

    speeds: Vec3  # forward, sideways, yaw rate
    posture: Vec3  # roll, pitch, height
    age: float  # seconds since it was last finite


class Reference(Record):
    """Where the body should be."""

    speeds: Vec3  # the command, smoothed
    posture: Vec3
    posture_rates: Vec3
    root: Vec3  # the root link
    position: Vec3  # G★
    travel: Vec3  # its horizontal velocity
    velocity: Vec3  # with the climb and the sway
    acceleration: Vec3
    angles: Vec3
    rates: Vec3
    rotation: Mat3
    spin: Vec3
    wanted_zmp: Vec3  # Z★
    safe_zmp: Vec3  # Z▲
    sway: Vec3  # G▲ − G★
    sway_velocity: Vec3
    sway_acceleration: Vec3


class Body(Record):
    """The pose q₀ and its rate. With the feet and the joints, the paper's 36 states."""

    position: Vec3  # G
    velocity: Vec3
    angles: Vec3  # φ
    rates: Vec3
    rotation: Mat3
    heading: Turn
    spin: Vec3  # ω


class Estimate(Record):
    """The body as the sensors see it."""

    position: Vec3
    velocity: Vec3
    angles: Vec3
    rotation: Mat3
    spin: Vec3
    imu_velocity: Vec3
    bearing: float  # 1 once the legs are seen to carry weight


class Attitude(Record):
    """The IMU's reading, in the body's terms."""

    valid: bool
    angles: Vec3  # its yaw is the IMU's own
    yaw_change: float
    spin_in_body: Vec3
    thrust_in_body: Vec3  # acceleration less gravity
    frozen_time: float
    tipped_time: float


class Ground(Record):
    """A plane."""

    point: Vec3
    level: float  # the height at which it was last found level
    slope: Vec3  # ∂z/∂x, ∂z/∂y, 0


class Factors(Record):
    """Aᵀ = P·L·D·Q, and the work space of the law."""

    rank: int  # r
    gram: Matrix6  # S = AᵀA; spent by the decomposition
    pivots: Annotated[list[int], 6]  # P: the row of Aᵀ taken at each step
    basis: Matrix6  # the r columns of P·L, one to a row
    squares: Vector6  # D²
    normal: Matrix6
    weights: Vector6  # y: the contact wrench is P·L·y
    twist: Vector6


class Supervisor(Record):
    mode: int
    cause: int
    wants_rest: bool
    has_angles: bool  # a reading has arrived
    powered: bool  # there is a command to hold
    blind_time: float  # seconds without usable joint angles
    bad_joint: int
    move_progress: float
    move_duration: float
    load: float  # the share of the weight that the legs carry during a move


class State(Record):
    inputs: Inputs
    outputs: Outputs
    trunk: Trunk
    policies: Policies
    tuning: Tuning
    legs: Legs
    supervisor: Supervisor
    command: Command
    gait: Gait
    reference: Reference
    body: Body
    estimate: Estimate
    attitude: Attitude
    ground: Ground
    factors: Factors
    balancing: bool  # the model is the measured body, and contact forces steer it
    force_bias: Vec3  # integrated errors, as accelerations: a payload, or a wrong mass
    tilt_bias: Vec3
