"""The controller's settings."""

from __future__ import annotations

import os
from dataclasses import dataclass

from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.settings.declare import Settings, setting
from feelbert_ros.settings.files import read_settings


@dataclass(frozen=True, kw_only=True)
class Config(Settings):
    """How the controller walks. A setting left at `None` comes from the robot and the preset."""

    preset: str = setting(
        "default",
        "The method: ours, or the paper's, which ignores joint limits and is for simulation only.",
        choices=("default", "paper"),
    )
    actuation: str = setting(
        "velocity",
        "What the motors take: a velocity; all of angle, velocity, torque and gains; an angle; "
        "or a torque.",
        choices=tuple(MOTOR_KINDS),
    )
    rate: float = setting(100.0, "Ticks per second (Hz).", bounds=(50.0, 1000.0))
    joint_feedback: bool = setting(
        True, "Whether the joints report their angles. Only position actuation can do without."
    )
    start_pose: str = setting(
        "lying",
        "Where joints that report nothing are taken to be at the start.",
        choices=("lying", "standing"),
    )
    servo_lag: float = setting(
        0.03,
        "With position actuation, how late a servo follows; its angle is sent early to match (s).",
        bounds=(0.0, 0.1),
    )
    sensor_delay: float | None = setting(
        None,
        "With effort actuation, the time from a reading to its torque taking effect (s).",
        bounds=(0.0, 0.1),
    )
    wait_for_stand: bool = setting(
        False, "Whether the robot stays limp at the start, until it is asked to `stand`."
    )

    motor_offsets: tuple[float, ...] | None = setting(
        None,
        "Each motor's angle when the joints are at the URDF's zero, in the order of `check` (rad).",
        bounds=(-100.0, 100.0),
        count=12,
    )
    motor_scales: tuple[float, ...] | None = setting(
        None,
        "How far each motor turns for a radian of its joint; negative if it turns the other way.",
        bounds=(-100.0, 100.0),
        count=12,
    )
    knee_coupling: tuple[float, ...] | None = setting(
        None,
        "The share of its thigh's angle that each knee's motor must add, as behind a linkage.",
        bounds=(-4.0, 4.0),
        count=4,
    )

    feet: tuple[str, ...] | None = setting(
        None, "The four foot links, in any order, where the URDF leaves them ambiguous.", count=4
    )
    imu_link: str | None = setting(None, "The link whose frame the IMU reports in.")
    knees: str | None = setting(
        None,
        "Where the knees point, if the joint limits leave a choice.",
        choices=("backward", "forward", "inward", "outward"),
    )
    stand_height: float | None = setting(
        None, "Height of the root link above the ground when standing (m).", bounds=(-3.0, 3.0)
    )
    stance_width: float | None = setting(
        None, "Distance between the left and the right feet (m).", bounds=(0.01, 3.0)
    )
    foot_radius: float | None = setting(
        None, "Distance from a foot's centre to the ground (m).", bounds=(0.0, 0.3)
    )
    max_joint_speed: float | None = setting(
        None, "The motors' true top speed, in place of the URDF's (rad/s).", bounds=(0.01, 1000.0)
    )
    max_joint_torque: float | None = setting(
        None, "The motors' true top torque, in place of the URDF's (N·m).", bounds=(0.001, 10000.0)
    )
    root_rpy: tuple[float, ...] | None = setting(
        None,
        "Roll, pitch and yaw by which the root link is turned from x forward, z up (rad).",
        bounds=(-6.3, 6.3),
        count=3,
    )
    xacro_args: tuple[str, ...] | None = setting(
        None, "Arguments for a xacro file, each as name:=value."
    )

    max_forward_speed: float | None = setting(None, "Limit on vx > 0 (m/s).", bounds=(1e-4, 10.0))
    max_backward_speed: float | None = setting(None, "Limit on vx < 0 (m/s).", bounds=(1e-4, 10.0))
    max_sideways_speed: float | None = setting(None, "Limit on vy (m/s).", bounds=(1e-4, 10.0))
    max_yaw_rate: float | None = setting(
        None, "Limit on the yaw rate (rad/s).", bounds=(1e-4, 10.0)
    )
    max_acceleration: float | None = setting(
        None, "How fast the commanded velocity may change (m/s²).", bounds=(0.1, 20.0)
    )
    max_tilt: float | None = setting(
        None, "Limit on the commanded roll and pitch (rad).", bounds=(0.0, 0.8)
    )

    step_height: float | None = setting(None, "How high a foot lifts (m).", bounds=(0.002, 0.5))
    low_step_height: float | None = setting(
        None,
        "The same on even ground, for a robot that feels it; `step_height` if that is set (m).",
        bounds=(0.005, 0.5),
    )
    swing_time: float | None = setting(None, "A foot's time in the air (s).", bounds=(0.08, 10.0))
    min_duty_factor: float | None = setting(
        None, "Share of the cycle that a foot is down, at speed.", bounds=(0.5, 0.9)
    )
    max_duty_factor: float | None = setting(
        None, "Share of the cycle that a foot is down, when slow.", bounds=(0.5, 0.9)
    )
    workspace: float | None = setting(
        None, "How far from its standing place a foot may land (m).", bounds=(0.01, 1.5)
    )

    body_kp: float | None = setting(None, "Body pose gain (1/s²).", bounds=(1.0, 1000.0))
    body_kd: float | None = setting(None, "Body velocity gain (1/s).", bounds=(1.0, 60.0))
    joint_stiffness: float | None = setting(
        None, "Largest stiffness sent with impedance actuation (N·m/rad).", bounds=(0.01, 10000.0)
    )
    joint_damping: float | None = setting(
        None, "Largest damping sent with impedance actuation (N·m·s/rad).", bounds=(0.001, 500.0)
    )
    friction: float | None = setting(
        None, "Friction coefficient that contact forces are kept within.", bounds=(0.1, 2.0)
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.joint_feedback and not MOTOR_KINDS[self.actuation].holds_angles:
            raise ValueError(
                f"{self.actuation} actuation needs the joints' angles: `joint_feedback: false` "
                "goes with `actuation: position`"
            )
        if any(abs(scale) < 0.01 for scale in self.motor_scales or ()):
            raise ValueError("each of 'motor_scales' must be at least 0.01, with either sign")
        if any(self.knee_coupling or ()) and MOTOR_KINDS[self.actuation].takes_torque:
            raise ValueError(
                f"`knee_coupling` goes with position or velocity actuation, not {self.actuation}: "
                "a torque on such a knee would load the thigh's motor too"
            )
        least, most = self.min_duty_factor, self.max_duty_factor
        if least is not None and most is not None and least > most:
            raise ValueError(f"min_duty_factor, {least}, is above max_duty_factor, {most}")
        for argument in self.xacro_args or ():
            name, mark, _ = argument.partition(":=")
            if not (name.strip() and mark):
                raise ValueError(f"each of 'xacro_args' must be name:=value, not {argument!r}")

    @classmethod
    def paper(cls) -> Config:
        """The paper's method and parameters, unimproved. For simulation only."""
        return cls(preset="paper")

    @classmethod
    def from_yaml(cls, path: str | os.PathLike[str]) -> Config:
        """Read a file of settings: the same one that `--params-file` gives to the nodes."""
        return read_settings(path, cls, shared=cls)
