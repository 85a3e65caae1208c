"""Numbers to and from the fields of messages. Nothing here imports ROS."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import Quaternion
from feelbert_ros.core.maths.rotations import from_quaternion, to_euler
from feelbert_ros.plants.plant import Truth

SECOND = 10**9  # ns
# A parameter cannot be null, so YAML's comes as text. `ros2 param load` spells it as Python does.
NULLS = ("", "~", "null", "Null", "NULL", "None")


def period_of(rate: float) -> int:
    """A tick in ns. The controller's pace and the simulator's clock must round alike."""
    return round(SECOND / rate)


def set_stamp(stamp: Any, nanoseconds: int) -> None:
    stamp.sec, stamp.nanosec = divmod(nanoseconds, SECOND)


def stamped(message: Any, nanoseconds: int, frame: str = "") -> Any:
    set_stamp(message.header.stamp, nanoseconds)
    message.header.frame_id = frame
    return message


def stamp_of(message: Any) -> int:
    return int(message.header.stamp.sec * SECOND + message.header.stamp.nanosec)


def set_xyz(target: Any, values: Sequence[float]) -> None:
    target.x, target.y, target.z = values


def xyz_of(source: Any) -> tuple[float, float, float]:
    return (source.x, source.y, source.z)


def set_xyzw(target: Any, values: Sequence[float]) -> None:
    target.x, target.y, target.z, target.w = values


def xyzw_of(source: Any) -> Quaternion:
    return (source.x, source.y, source.z, source.w)


def angles_of(quaternion: Quaternion) -> tuple[float, float, float]:
    """Roll, pitch and yaw of a finite quaternion of any length. A zero one is level."""
    size = max(map(abs, quaternion))
    if size == 0.0:
        return (0.0, 0.0, 0.0)
    x, y, z, w = quaternion
    return to_euler(from_quaternion((x / size, y / size, z / size, w / size)))


def pose_of(odometry: Any) -> Array:
    """x, y, z, roll, pitch and yaw."""
    pose = odometry.pose.pose
    return np.array([*xyz_of(pose.position), *angles_of(xyzw_of(pose.orientation))])


def put_odometry(message: Any, numbers: Sequence[float]) -> Any:
    """`numbers` are a place, a quaternion and a twist."""
    set_xyz(message.pose.pose.position, numbers[:3])
    set_xyzw(message.pose.pose.orientation, numbers[3:7])
    set_xyz(message.twist.twist.linear, numbers[7:10])
    set_xyz(message.twist.twist.angular, numbers[10:])
    return message


class TrueState(NamedTuple):
    """The simulator's state at the time `stamp`, after `tick` steps of 1/`rate` s."""

    stamp: int
    tick: int
    rate: float
    truth: Truth
    runs_ahead: bool = False  # it would wait for a course, but has heard of none

    def pack(self) -> list[float]:
        truth = self.truth
        head = (*divmod(self.stamp, SECOND), self.tick, self.rate, truth.fallen, self.runs_ahead)
        parts = (truth.pose, truth.twist, truth.joint_positions, truth.contacts, truth.feet.ravel())
        return [*map(float, head), *np.concatenate(parts).tolist()]

    @classmethod
    def unpack(cls, numbers: Sequence[float]) -> TrueState:
        seconds, nanoseconds, tick, rate, fallen, ahead = numbers[:6]
        pose, twist, angles, contacts, feet = np.split(np.array(numbers)[6:], (6, 12, 24, 28))
        truth = Truth(pose, twist, angles, contacts > 0.0, feet.reshape(4, 3), bool(fallen))
        return cls(int(seconds) * SECOND + int(nanoseconds), int(tick), rate, truth, bool(ahead))


@dataclass(frozen=True)
class Progress:
    """The course node has sent its command for the simulator's tick `tick`."""

    tick: int
    time: float
    duration: float
    segment: str

    def pack(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def unpack(cls, text: str) -> Progress:
        return cls(**json.loads(text))
