"""The course as a path to keep to: paced to the robot's limits, and steered from its odometry."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.assembly import command_limits
from feelbert_ros.control.messages import Command
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.core.maths.scalars import GRAVITY, wrap
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.reference.command import CommandLimits
from feelbert_ros.course.pacing import Pace, within
from feelbert_ros.course.script import Course, turned
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve
from feelbert_ros.settings.steps import creeps

LONGEST = 300.0  # s; a robot that would take longer gets a smaller course
GAIN = 0.25  # of the correction, in √(g/L)
CREEP_GAIN = 0.4  # the same, in 1/cycle
WAVE = 4.5  # √(L/g): the quickest wave of posture that a robot with all of its agility follows
SWAY = 0.25  # leg lengths of error for which a slow robot is asked for its whole sideways speed


class Shares(NamedTuple):
    """Of the robot's limits, for the plan. The rest is left for corrections."""

    straight: float
    sideways: float
    turning: float
    acceleration: float


BALANCING = Shares(0.8, 0.55, 0.8, 0.5)
BLIND = Shares(0.6, 0.6, 0.45, 0.3)  # its feet slip more, which the odometry cannot see


def _planning_limits(limits: CommandLimits, balancing: bool) -> CommandLimits:
    shares = BALANCING if balancing else BLIND
    return CommandLimits(
        forward_speed=shares.straight * min(limits.forward_speed, limits.blind_speed),
        blind_speed=limits.blind_speed,
        backward_speed=shares.straight * limits.backward_speed,
        sideways_speed=shares.sideways * limits.sideways_speed,
        yaw_rate=shares.turning * limits.yaw_rate,
        acceleration=shares.acceleration * limits.acceleration,
        turning_acceleration=shares.turning**2 * limits.turning_acceleration,
        turning_speed=limits.turning_speed,
    )


class FollowedCourse(Course):
    """Its timing is fixed beforehand: it does not wait for a robot that falls behind."""

    follows_odometry = True

    def __init__(self, speed: str, anatomy: Anatomy, config: Config, extent: float = 1.0) -> None:
        config = resolve(config, anatomy)
        self._limits = command_limits(anatomy, config)
        self._radius = max(
            math.hypot(*(leg.foot - anatomy.whole.centre)[:2]) for leg in anatomy.legs
        )
        self._planned = _planning_limits(self._limits, MOTOR_KINDS[config.actuation].takes_torque)
        self._paces: dict[int, Pace] = {}
        length = anatomy.leg_length
        self._gain = min(
            GAIN * math.sqrt(GRAVITY / length), self._limits.sideways_speed / (SWAY * length)
        )
        # A creep sways farther than it strays, so its errors are averaged over a cycle.
        self._memory = 0.0
        if creeps(config, length):
            self._memory = self._limits.swing_time / (1.0 - (config.min_duty_factor or 0.0))
            self._gain = CREEP_GAIN / self._memory
        self._misses: deque[tuple[float, complex]] = deque()
        self._missed = 0j
        self._wave_time = WAVE * math.sqrt(length / GRAVITY) / self._limits.agility
        super().__init__(speed, anatomy, 1.0 / config.rate, extent=extent)

    def steer(self, time: float, odometry: Array) -> Command:
        """The path's own velocity, and a pull towards the path. A pause is spent standing."""
        planned = self.command(time)
        if self._index(time) not in self._paces:
            return planned
        place, _, _, _, yaw = self._pose(time)
        x, y, _, _, _, heading = odometry.tolist()
        turn = wrap(yaw - heading)
        velocity = complex(planned.vx, planned.vy) * turned(turn)
        velocity += self._gain * self._mean_miss(time, place - complex(x, y)) * turned(-heading)
        wanted = Vec3(velocity.real, velocity.imag, planned.yaw_rate + self._gain * turn)
        vx, vy, yaw_rate = within(self._limits, wanted)
        return replace(planned, vx=vx, vy=vy, yaw_rate=yaw_rate)

    def _mean_miss(self, time: float, miss: complex) -> complex:
        while self._misses and not time - self._memory < self._misses[0][0] < time:
            self._missed -= self._misses.popleft()[1]
        self._misses.append((time, miss))
        self._missed += miss
        return self._missed / len(self._misses)

    def _time_for(self, index: int, scripted: float) -> float:
        if self._moves[index].pause:
            return max(scripted, self._wave_time if any(self._moves[index].waves) else 0.0)
        place = partial(self._place, index)
        self._paces[index] = Pace(place, self.extent * scripted, self._planned, self._radius)
        return self._paces[index].duration

    def _share(self, index: int, time_share: float) -> float:
        return self._paces[index].share(time_share) if index in self._paces else time_share


def course_for(speed: str, anatomy: Anatomy, config: Config, open_loop: bool = False) -> Course:
    """The paper's preset is always given the script."""
    if open_loop or config.preset == "paper":
        return Course(speed, anatomy, 1.0 / config.rate)
    course = FollowedCourse(speed, anatomy, config)
    while course.duration > LONGEST:
        course = FollowedCourse(
            speed, anatomy, config, 0.95 * course.extent * LONGEST / course.duration
        )
    return course


def seen_from(origin: Array, pose: Array) -> Array:
    """`pose` in the level frame at the place and heading of the pose `origin`."""
    place = complex(*(pose[:2] - origin[:2])) * turned(-origin[5])
    return np.array([place.real, place.imag, *pose[2:5], wrap(pose[5] - origin[5])])
