"""A quadruped, read from its URDF."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np
import numpy.typing as npt

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import rotation_about
from feelbert_ros.common.share import share_path
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.dissection.dissect import Overrides, RobotSettings, dissect
from feelbert_ros.robot.files.source import read_description
from feelbert_ros.robot.files.urdf import parse_urdf


class Robot:
    """Four legs of three joints each, ordered FL, FR, RL, RR and from the trunk outwards.

    Make one with `from_urdf`, `from_description` or `go2`. Of a `config`, only the settings from
    `feet` to `xacro_args` bear on it.
    """

    def __init__(self, description: Description, config: RobotSettings | None = None) -> None:
        if not isinstance(description, Description):
            raise ValueError("make a Robot with Robot.from_urdf or Robot.from_description")
        self._source = description
        self._path: Path | None = None
        self._overrides = Overrides().updated(config)
        self._description, self._anatomy = dissect(description, self._overrides)

    @classmethod
    def from_urdf(cls, path: str | os.PathLike[str], config: RobotSettings | None = None) -> Robot:
        """Read a URDF or xacro file. A `ValueError` says why the robot cannot be used."""
        description = read_description(path, Overrides().updated(config).xacro_args or ())
        try:
            robot = cls(description, config)
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None
        robot._path = Path(os.path.abspath(Path(path).expanduser()))
        return robot

    @classmethod
    def from_description(cls, text: str, config: RobotSettings | None = None) -> Robot:
        """Read the text of a URDF, as the `robot_description` parameter or topic has it."""
        if not isinstance(text, str):
            raise ValueError(f"a robot description must be text, not {type(text).__name__}")
        if text.strip() and "<" not in text:
            raise ValueError("a robot description must be XML; for a path, use Robot.from_urdf")
        return cls(parse_urdf(text), config)

    @classmethod
    def go2(cls) -> Robot:
        """The Unitree Go2 that ships with this package."""
        return cls.from_urdf(share_path("urdf/go2.urdf"))

    @property
    def joint_names(self) -> tuple[str, ...]:
        """The twelve leg joints."""
        return tuple(name for leg in self._anatomy.legs for name in leg.joint_names)

    @property
    def foot_links(self) -> tuple[str, ...]:
        """The four foot links. A foot with no link of its own has that of its shank."""
        return tuple(leg.foot_link for leg in self._anatomy.legs)

    @property
    def stand_angles(self) -> Array:
        """The (12,) joint angles of the standing pose, as a new array."""
        return self._anatomy.stand_angles

    @property
    def stand_height(self) -> float:
        """The root link's height above the ground when standing."""
        return self._anatomy.stand_height

    @property
    def foot_radius(self) -> float:
        """The height of a foot's centre above the ground when standing."""
        return self._anatomy.foot_radius

    def foot_positions(self, q: npt.ArrayLike) -> Array:
        """The (4, 3) foot centres in the root link's frame, for the (12,) joint angles `q`.

        With `root_rpy`, that frame is turned to have x forward and z up.
        """
        try:
            angles = np.asarray(q, dtype=np.float64)
        except (TypeError, ValueError):
            raise ValueError("joint angles must be 12 numbers") from None
        if angles.shape != (12,):
            raise ValueError(f"joint angles must have the shape (12,), not {angles.shape}")
        if not np.isfinite(angles).all():
            name = self.joint_names[int(np.isfinite(angles).argmin())]
            raise ValueError(f"the angle of joint '{name}' is not finite")
        return feet_at(self._anatomy, angles)

    def __repr__(self) -> str:
        return f"<Robot '{self._anatomy.name}', standing {self.stand_height:.3f} m high>"


def feet_at(anatomy: Anatomy, angles: Array) -> Array:
    """The (4, 3) foot centres in the root link's frame."""
    feet = []
    for leg, own in zip(anatomy.legs, angles.reshape(4, 3), strict=True):
        foot, turns = leg.foot, own - leg.stand_angles
        for joint in (2, 1, 0):
            pivot = leg.pivots[joint]
            foot = pivot + rotation_about(leg.axes[joint], turns[joint]) @ (foot - pivot)
        feet.append(foot)
    return np.array(feet)


def anatomy_of(robot: Robot, config: RobotSettings | None = None) -> Anatomy:
    """The robot's anatomy, worked out again if `config` changes what it was loaded with."""
    return _dissected(robot, config)[1]


def description_of(robot: Robot, config: RobotSettings | None = None) -> Description:
    """The links and joints behind that anatomy. Its `text` is the URDF as it was read."""
    return _dissected(robot, config)[0]


def _dissected(robot: Robot, config: RobotSettings | None) -> tuple[Description, Anatomy]:
    overrides, source = robot._overrides.updated(config), robot._source
    if overrides == robot._overrides:
        return robot._description, robot._anatomy
    if robot._path is not None and overrides.xacro_args != robot._overrides.xacro_args:
        source = read_description(robot._path, overrides.xacro_args or ())
    return dissect(source, overrides)
