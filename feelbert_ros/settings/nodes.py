"""The parameters of each ROS node, other than those of `Config`."""

from __future__ import annotations

from dataclasses import dataclass

from feelbert_ros.settings.declare import Settings, setting

_INDEX = (0, 63)


@dataclass(frozen=True, kw_only=True)
class _Described(Settings):
    urdf: str | None = setting(None, "Path of the robot's URDF or xacro file.")
    robot_description: str | None = setting(None, "The URDF itself, where `urdf` is not given.")


@dataclass(frozen=True, kw_only=True)
class _Framed(Settings):
    frame_prefix: str = setting("", "Put before each frame's name, as in robot_state_publisher.")


@dataclass(frozen=True, kw_only=True)
class _Commanded(Settings):
    enable_stamped_cmd_vel: bool = setting(False, "`cmd_vel` is a TwistStamped, not a Twist.")


@dataclass(frozen=True, kw_only=True)
class Reporting(_Framed, _Described):
    publish_odom_tf: bool = setting(True, "Publish the transform from `odom` to the root link.")
    planar_odom: bool = setting(
        False, "`odom` is of `base_footprint`, at z = 0, and its twist has no sway, for Nav2."
    )
    publish_description: bool = setting(False, "Publish the URDF on `robot_description`.")


@dataclass(frozen=True, kw_only=True)
class ControllerSettings(_Commanded, Reporting):
    command_timeout: float = setting(
        0.5, "Stop after this long without `cmd_vel` (s); 0 for never.", bounds=(0.0, 60.0)
    )
    joints: tuple[str, ...] | None = setting(
        None, "The order of the leg joints in the command topics.", count=12
    )


@dataclass(frozen=True, kw_only=True)
class SimulatorSettings(_Framed, _Described):
    plant: str = setting(
        "ideal",
        "The paper's kinematic plant, or the physics of MuJoCo or Gazebo.",
        choices=("ideal", "mujoco", "gazebo"),
    )
    flawed: int | None = setting(
        None, "The seed of a real robot's flaws, for a physical plant.", bounds=(0, 2**31)
    )
    real_time_factor: float = setting(
        1.0, "Most simulated seconds in a real second.", bounds=(0.01, 100.0)
    )
    free_running: bool = setting(False, "Run on the wall clock, and wait for no answer.")
    servos: int | None = setting(
        None, "The seed of uncalibrated servos, for position actuation.", bounds=(0, 2**31)
    )
    world: str | None = setting(None, "Gazebo's world: an SDF file, or `rooms`. Default: a floor.")
    spawn: tuple[float, ...] | None = setting(
        None, "Where in it the robot starts: x, y, the ground's z, and the yaw.", count=4
    )
    gui: bool = setting(False, "Show Gazebo's window.")
    sensors: bool = setting(True, "Give the robot in Gazebo its cameras and lidars.")
    sight: str = setting(
        "none",
        "A sensor for `points`: a depth camera on the nose, or a lidar like a Go2's.",
        choices=("none", "camera", "lidar"),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("world", "spawn", "gui"):
            if getattr(self, name) and self.plant != "gazebo":
                raise ValueError(f"`{name}` is for the gazebo plant, and `plant` is {self.plant}")
        if self.sight != "none" and self.plant == "ideal":
            raise ValueError("`sight` needs the mujoco or the gazebo plant, and `plant` is ideal")
        if self.sight != "none" and self.plant == "gazebo" and not self.sensors:
            raise ValueError("`sight` is one of Gazebo's sensors, and `sensors` is false")
        if self.free_running and self.real_time_factor != 1.0:
            raise ValueError("real_time_factor must be 1 with free_running, which keeps real time")


@dataclass(frozen=True, kw_only=True)
class CourseSettings(_Commanded, _Described):
    speed: str = setting("slow", "Which of the paper's two courses.", choices=("slow", "fast"))
    open_loop: bool = setting(False, "Send the paper's script of velocities, and correct nothing.")
    report: str | None = setting(None, "A folder to write the score and the plots to.")


@dataclass(frozen=True, kw_only=True)
class VisualizerSettings(_Framed):
    pass


@dataclass(frozen=True, kw_only=True)
class TeleopSettings(_Commanded, _Framed):
    """The defaults suit `game_controller_node`. A negative scale reverses its stick."""

    deadman_button: int = setting(9, "The button that must be held to move.", bounds=_INDEX)
    shift_button: int = setting(
        10, "Held, it turns yaw to roll and pitch to height.", bounds=_INDEX
    )
    forward_axis: int = setting(1, "The axis for vx.", bounds=_INDEX)
    sideways_axis: int = setting(0, "The axis for vy.", bounds=_INDEX)
    yaw_axis: int = setting(2, "The axis for the yaw rate, and for roll.", bounds=_INDEX)
    pitch_axis: int = setting(3, "The axis for pitch, and for height.", bounds=_INDEX)
    deadzone: float = setting(
        0.0, "The share of a stick's travel that counts as none.", bounds=(0.0, 0.5)
    )
    joy_timeout: float = setting(0.5, "Stop after this long without `joy` (s).", bounds=(0.1, 10.0))
    forward_scale: float = setting(0.5, "vx at full stick (m/s).", bounds=(-10.0, 10.0))
    sideways_scale: float = setting(0.3, "vy at full stick (m/s).", bounds=(-10.0, 10.0))
    yaw_scale: float = setting(1.0, "Yaw rate at full stick (rad/s).", bounds=(-10.0, 10.0))
    height_scale: float = setting(0.05, "Change of height at full stick (m).", bounds=(-1.0, 1.0))
    roll_scale: float = setting(0.25, "Roll at full stick (rad).", bounds=(-0.8, 0.8))
    pitch_scale: float = setting(0.2, "Pitch at full stick (rad).", bounds=(-0.8, 0.8))


@dataclass(frozen=True, kw_only=True)
class Go2Settings(_Commanded, Reporting):
    interface: str = setting("lo", "The network interface that the robot is on.")
    domain: int | None = setting(
        None, "The robot's DDS domain. Default: 1 on loopback, and else 0.", bounds=(0, 232)
    )
    sim: bool = setting(False, "Start a mock Go2 too, on loopback.")
    flawed: int | None = setting(
        None, "The seed of a real robot's flaws, for the mock.", bounds=(0, 2**31)
    )
    lidar: bool = setting(False, "See the ground with the robot's own lidar.")
    record: str | None = setting(None, "A new MCAP file to record the run in.")
    stick_speed: float = setting(0.5, "Forward speed at full stick (m/s).", bounds=(0.05, 2.0))
    stick_yaw_rate: float = setting(0.8, "Yaw rate at full stick (rad/s).", bounds=(0.05, 2.5))
    command_timeout: float = setting(
        0.5, "Stop after this long without `cmd_vel` (s); 5 at the most.", bounds=(0.0, 60.0)
    )
    max_motor_temperature: int = setting(
        80, "Lie down when a motor is this hot (°C).", bounds=(40, 100)
    )
    min_battery: int = setting(10, "Lie down at this charge (%).", bounds=(0, 80))
    contact_force: float | None = setting(
        None, "The foot sensors' reading over which a foot is down.", bounds=(0.0, 32767.0)
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0.0 < self.command_timeout <= 5.0:  # its bounds also judge a file's `/**` section
            raise ValueError(
                "a Go2 must stop without `cmd_vel`: set command_timeout over 0, up to 5"
            )
        if self.sim and self.interface != "lo":
            raise ValueError(f"`sim` stays on loopback, and cannot go with '{self.interface}'")
        if self.flawed is not None and not self.sim:
            raise ValueError("`flawed` is for the mock, and needs `sim`")


NODE_SETTINGS: dict[str, type[Settings]] = {
    "feelbert_controller": ControllerSettings,
    "feelbert_simulator": SimulatorSettings,
    "feelbert_course": CourseSettings,
    "feelbert_visualizer": VisualizerSettings,
    "feelbert_teleop": TeleopSettings,
    "feelbert_go2": Go2Settings,
}
