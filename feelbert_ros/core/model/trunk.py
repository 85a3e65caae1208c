"""The robot's size and mass."""

from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import Mat3, Vec3


class Trunk(Record):
    """The single rigid body that stands for the whole robot."""

    mass: float
    inertia: Mat3  # about G, in body axes
    inverse_inertia: Mat3
    centre: Vec3  # G in the root link's frame
    imu_lever: Vec3  # from G to the IMU
    imu_rotation: Mat3  # from the IMU's frame to the body's
    stand_height: float
    hip_height: float  # above the foot's centre, standing
    foot_radius: float
    leg_length: float
    natural_speed: float  # √(g·L): speeds over this are Froude numbers
    natural_time: float  # √(L/g)
    fall_time: float  # 1/ω = √(z/g), of the body as an inverted pendulum
    stance_radius: float  # from G to a wheel: turns a yaw rate into a speed
