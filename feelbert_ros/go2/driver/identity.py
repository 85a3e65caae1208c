"""Whether the URDF, and the robot that answers, are both a Go2."""

from __future__ import annotations

from functools import cache

import numpy as np

from feelbert_ros.go2.wire.layout import MOTORS
from feelbert_ros.go2.wire.state import StateReader, battery_of, has_more_motors
from feelbert_ros.robot.robot import Robot, anatomy_of

ALIKE = 0.015  # m by which the distance between two feet may differ from a Go2's
BEYOND = 0.3  # rad past a limit. A robot that lies on its legs presses them past theirs
HIGHEST_VOLTAGE = 36.0  # a Go2's eight cells give 33.6 at the most

ONLY_GO2 = "this driver is for the Go2 with feet, and for no other robot"

# Far from every symmetry, so that a wrong sign or zero moves a foot.
_TRIAL_POSE = np.linspace((-0.5, 0.2, -1.0), (0.4, 1.6, -2.2), 4).ravel()

shipped_go2 = cache(Robot.go2)


def check_urdf(robot: Robot) -> None:
    """Its masses and limits may be the owner's. Its joints' names, signs and zeros may not."""
    advice = "give a Go2's URDF, or none for the one that is shipped"
    if missing := [name for name in MOTORS if name not in robot.joint_names]:
        raise ValueError(f"the URDF's legs have no joint {missing[0]}: {advice}")
    go2 = shipped_go2()
    if robot.joint_names != go2.joint_names:
        raise ValueError(f"the URDF's legs are not where a Go2's of those names are: {advice}")
    feet = np.array([each.foot_positions(_TRIAL_POSE) for each in (robot, go2)])
    theirs, ours = np.linalg.norm(feet[:, :, None] - feet[:, None], axis=3)
    if (miss := np.abs(theirs - ours).max()) > ALIKE:
        raise ValueError(f"the URDF puts the feet {100 * miss:.0f} cm from a Go2's: {advice}")


def strangeness(robot: Robot, reader: StateReader, state: bytes) -> str | None:
    """Why the robot that sent `state` is not that of the URDF, if that shows."""
    if has_more_motors(state):
        return f"the robot has more than twelve motors, as one with wheels has: {ONLY_GO2}"
    if (volts := battery_of(state).volts or 0.0) > HIGHEST_VOLTAGE:
        return f"the robot's battery gives {volts:.0f} V, which no Go2's does: {ONLY_GO2}"
    limits = np.hstack([(leg.lower, leg.upper) for leg in anatomy_of(robot).legs]).T
    for name, angle, (low, high) in zip(reader.names, reader.motion(state)[0], limits, strict=True):
        if not low - BEYOND <= angle <= high + BEYOND:
            return (
                f"{name} reads {angle:.2f} rad, where the URDF allows {low:.2f} to {high:.2f}: "
                "this is another robot, or a Go2 that was switched on with its legs out of place. "
                "Fold them as its manual shows, and switch it on again"
            )
    return None
