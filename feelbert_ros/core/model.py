"""What the tick is told once: the robot's shape and mass, and its tuning."""

from feelbert_ros.core.maths.vectors import Mat3, Vec3
from feelbert_ros.core.record import Record


class LegShape(Record):
    """A leg in its standing pose. Vectors are in body axes, and points start at G."""

    base: Vec3  # a point on the first axis
    axes: Mat3  # one a joint
    segments: Mat3  # from each axis to the next, and from the last to the foot's centre
    moments: Mat3  # mass × lever about each axis, of its link with the outer links at its far end
    inertia: Mat3  # of the leg, in joint space
    recoil: tuple[Mat3, Mat3]  # force and moment at G per unit of the foot's acceleration
    reach: float  # farthest from the second axis that the foot's centre gets
    wheel: Vec3  # GW: where the foot touches the ground
    workspace_low: Vec3  # corners of the rectangle that footholds keep to, in the shadow frame
    workspace_high: Vec3
    stand_angles: Vec3
    rest_angles: Vec3
    lower: Vec3  # the URDF's limits
    upper: Vec3
    working_lower: Vec3  # the range that the controller uses
    working_upper: Vec3
    max_speed: Vec3
    max_torque: Vec3


class Trunk(Record):
    """The single rigid body that stands for the whole robot."""

    mass: float
    inertia: Mat3  # about G, in body axes
    inverse_inertia: Mat3
    centre: Vec3  # G in the root link's frame
    imu_lever: Vec3  # from G to the IMU
    imu_rotation: Mat3  # from the IMU's frame to the body's
    stand_height: float
    foot_radius: float
    leg_length: float
    natural_speed: float  # √(g·L): speeds over this are Froude numbers
    stance_radius: float  # from G to a wheel: turns a yaw rate into a speed


class Policies(Record):
    """Where the default controller departs from the paper, whose preset has them all off."""

    latched_feet: bool  # a phased gait whose stance feet stay put, and which stops
    shaped_commands: bool  # limit and smooth the command, and leash the reference to the body
    estimated_body: bool  # correct the model with what the sensors say
    styled_law: bool  # feed the reference's acceleration forward, and take gains from the style
    support_preview: bool  # lean, smoothly and in a crawl only, towards the next support polygon


class Tuning(Record):
    period: float  # Ts
    impedance: bool

    max_forward_speed: float
    max_backward_speed: float
    max_sideways_speed: float
    max_yaw_rate: float
    max_acceleration: float
    max_turning_acceleration: float
    max_tilt: float
    max_crouch: float  # how far a hip may go below its standing height
    hip_height: float  # above the foot's centre, standing
    reach: float  # of the shortest leg
    leash: float  # how far the reference may run from the body

    step_height: float  # h
    swing_time: float  # Tsw
    min_duty: float  # β
    max_duty: float
    crawl_stride: float  # the ground that one cycle covers, until the period is at its shortest
    foothold_gain: float  # seconds of the velocity error that a foothold is shifted by
    foot_kp: float
    foot_kd: float

    body_kp: float
    body_kd: float
    drift_cost: float  # 1 is the paper's law; less gives way horizontally first
    friction: float

    stiffness: float
    damping: float
    newton_steps: int  # of inverse kinematics, a tick
