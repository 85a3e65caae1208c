"""What comes out of a tick."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.compiler.record import layout_of
from feelbert_ros.core.model import ports
from feelbert_ros.robot.anatomy import LEG_NAMES

_LAYOUT = layout_of(ports.Outputs)
_FIELDS: Any = _LAYOUT.fields
_PLACES = {name: (kind.itemsize // 8, start) for name, (kind, start) in _FIELDS.items()}
_FLOAT = np.dtype(np.float64)
NUMBERS = _LAYOUT.itemsize // 8

_STATES = {
    ports.WAITING: ("waiting", "there are no joint angles yet"),
    ports.STANDING_UP: ("standing_up", "moving to the standing pose"),
    ports.STANDING: ("standing", "no motion is commanded"),
    ports.WALKING: ("walking", "following the command"),
    ports.LYING_DOWN: ("lying_down", "asked to lie down"),
    ports.HALTED: ("halted", ""),
}
_CAUSES = {
    ports.BAD_JOINT: "the angle of {joint} is missing, not finite, or far outside its limits",
    ports.STOPPED: "stopped on request; `stand` restarts",
    ports.FALLEN: "the IMU says that the robot has fallen over; set it upright, and call `stand`",
    ports.DIVERGED: "the body model has toppled or diverged; `stand` restarts",
    ports.DAMPED: "damped on request; `stand` restarts",
    ports.UNASKED: "`wait_for_stand` is set: call `stand` to get up",
    ports.AT_REST: "lying down; `stand` gets up",
}
_WARNINGS = {
    ports.SPEED_LIMITED: "the command is faster than the robot's limits, and was scaled down",
    ports.POSTURE_LIMITED: "the height or tilt is beyond the legs' reach, and was limited",
    ports.COMMAND_IGNORED: "the command is not finite, and was ignored",
    ports.IMU_IGNORED: "the IMU is frozen, not finite or without orientation, and was ignored",
    ports.IMU_WANTED: "there is no IMU, so the robot walks without balancing",
    ports.NOT_FOLLOWING: "a joint does not follow its velocity command",
    **{
        ports.CONTACT_IGNORED << index: f"the {leg} contact sensor is implausible, and was ignored"
        for index, leg in enumerate(LEG_NAMES)
    },
}


class Result:
    """One tick's outputs. It never changes, and each array read from it is a fresh copy."""

    __slots__ = ("_bytes", "_joint_names")

    def __init__(self, outputs: bytes, joint_names: Sequence[str]) -> None:
        self._bytes = outputs
        self._joint_names = joint_names

    def _numbers(self, name: str) -> Array:
        count, start = _PLACES[name]
        return np.frombuffer(self._bytes, _FLOAT, count, start).copy()

    def _code(self, name: str) -> int:
        return int(memoryview(self._bytes).cast("q")[_PLACES[name][1] // 8])

    @property
    def velocity(self) -> Array:
        """(12,) joint velocities."""
        return self._numbers("velocity")

    @property
    def position(self) -> Array:
        """(12,) joint angles at the end of this tick, or `servo_lag` later for a servo."""
        return self._numbers("position")

    @property
    def effort(self) -> Array:
        """(12,) torques: fed forward with impedance actuation, whole with effort, or else zero."""
        return self._numbers("effort")

    @property
    def stiffness(self) -> Array:
        """(12,) gains on the position error; zero except with impedance actuation."""
        return self._numbers("stiffness")

    @property
    def damping(self) -> Array:
        """(12,) gains on the velocity error; zero except with impedance actuation."""
        return self._numbers("damping")

    @property
    def pose(self) -> Array:
        """x, y, z, roll, pitch, yaw of the root link in `odom`. The yaw is not wrapped."""
        return self._numbers("pose")

    @property
    def twist(self) -> Array:
        """The root link's linear and angular velocity, in its own frame."""
        return self._numbers("twist")

    @property
    def ground_height(self) -> float:
        """z in `odom` of the ground under the trunk."""
        return float(self._numbers("ground_height")[0])

    @property
    def state(self) -> str:
        """waiting, standing_up, standing, walking, lying_down or halted."""
        return _STATES[self._code("mode")][0]

    @property
    def reason(self) -> str:
        """Why the controller is in that state."""
        text = _CAUSES.get(self._code("cause"), _STATES[self._code("mode")][1])
        return text.format(joint=self._joint_names[self._code("bad_joint")])

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was limited or ignored in this tick."""
        flags = self._code("warnings")
        return tuple(text for flag, text in _WARNINGS.items() if flags & flag) if flags else ()

    def __repr__(self) -> str:
        return f"Result(state={self.state!r}, pose={np.round(self.pose, 3).tolist()})"


def bytes_of(result: Result) -> bytes:
    """All its `NUMBERS`, as `Result` takes them."""
    return result._bytes


def without(result: Result, *names: str) -> Result:
    """A copy in which those arrays are zero."""
    numbers = bytearray(result._bytes)
    for count, start in map(_PLACES.__getitem__, names):
        numbers[start : start + 8 * count] = bytes(8 * count)
    return Result(bytes(numbers), result._joint_names)


def weakened(result: Result, share: float) -> Result:
    """A copy with that share of the effort."""
    (count, start), numbers = _PLACES["effort"], bytearray(result._bytes)
    numbers[start : start + 8 * count] = (share * result.effort).tobytes()
    return Result(bytes(numbers), result._joint_names)
