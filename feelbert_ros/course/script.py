"""The paper's course, as commands and as the path that they describe."""

from __future__ import annotations

import bisect
import math
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.messages import Command
from feelbert_ros.robot.anatomy import Anatomy

SPEEDS = {"slow": (0.2, 0.15 * math.pi), "fast": (1.0, 0.75 * math.pi)}  # m/s, rad/s
DRAWN_FOR = 0.426  # m: the leg length of the paper's robot, which the figures below are for
CORNER = (1.0, 0.7)  # m: the front-left one, of the rectangle
RISE, TILT = 0.04, 0.15  # m, rad
GRID = 0.02  # s: every segment lasts a whole number of these


@dataclass(frozen=True)
class _Move:
    """One segment. Its height and tilt leave zero and come back to it."""

    name: str
    to: tuple[float, float] | None = None
    turn: float = 0.0
    semicircle: bool = False  # clockwise
    waves: tuple[float, float, float] = (0.0, 0.0, 0.0)  # height, roll, pitch: one full sine
    swell: float = 0.0  # height: one hump
    pause: float = 0.0  # s, when there is neither a way to go nor a turn


def _moves(front: float, left: float, wave_time: float) -> tuple[_Move, ...]:
    return (
        _Move("settle", pause=0.5),
        _Move("up and down", waves=(RISE, 0.0, 0.0), pause=wave_time),
        _Move("nose up and down", waves=(0.0, 0.0, -TILT), pause=wave_time),
        _Move("side to side", waves=(0.0, TILT, 0.0), pause=wave_time),
        _Move("to the corner", (front, left)),
        _Move("backwards", (-front, left)),
        _Move("rightwards", (-front, -left)),
        _Move("forwards", (front, -left)),
        _Move("leftwards", (front, left)),
        _Move("turn left", turn=math.pi),
        _Move("turn right", turn=-math.pi),
        _Move("semicircle, turning", (front, -left), -1.5 * math.pi, semicircle=True),
        _Move("diagonal, rising", (0.0, left), math.pi, swell=RISE),
        _Move("diagonal, crouching", (-front, -left), math.pi, swell=-RISE),
        _Move(
            "semicircle, tilting",
            (-front, left),
            -math.pi,
            semicircle=True,
            waves=(0.0, TILT, TILT),
            swell=-RISE,
        ),
        _Move("home", (0.0, 0.0), 0.5 * math.pi, waves=(0.5 * RISE, -0.5 * TILT, 0.5 * TILT)),
        _Move("rest", pause=1.5),
    )


class Course:
    """The script, which nothing corrects.

    Lengths scale with the robot's legs, and times with the square root of that. An `extent` under
    1 shrinks its ways and its turns alike.
    """

    follows_odometry = False

    def __init__(
        self,
        speed: str,
        anatomy: Anatomy,
        period: float = 0.01,
        corner: tuple[float, float] = CORNER,
        extent: float = 1.0,
    ) -> None:
        if speed not in SPEEDS:
            raise ValueError(f"speed must be one of {', '.join(SPEEDS)}, not {speed!r}")
        self.extent = extent
        self._size = anatomy.leg_length / DRAWN_FOR
        self._stand_height = anatomy.stand_height
        self._period = period
        top_speed, top_rate = SPEEDS[speed]
        self._moves = _moves(*corner, 4.0 if speed == "slow" else 2.0)
        self._times = [0.0]
        self._starts: list[tuple[complex, float]] = []
        place, yaw = 0j, 0.0
        for index, move in enumerate(self._moves):
            self._starts.append((place, yaw))
            end = place if move.to is None else complex(*move.to)
            way = abs(end - place) * (0.5 * math.pi if move.semicircle else 1.0)
            time = max(way / top_speed, abs(move.turn) / top_rate, move.pause)
            steps = math.ceil(self._time_for(index, time * math.sqrt(self._size)) / GRID - 1e-6)
            self._times.append(self._times[-1] + steps * GRID)
            place, yaw = end, yaw + move.turn
        self.duration = self._times[-1]

    def segment(self, time: float) -> str:
        return self._moves[self._index(time)].name

    def reference(self, time: float) -> Array:
        """x, y, z, roll, pitch, yaw of the root link."""
        place, height, roll, pitch, yaw = self._pose(time)
        return np.array([place.real, place.imag, height, roll, pitch, yaw])

    def command(self, time: float) -> Command:
        """What takes the reference from `time` to one tick later."""
        start, _, _, _, yaw = self._pose(time)
        end, height, roll, pitch, end_yaw = self._pose(time + self._period)
        velocity = (end - start) / self._period * turned(-0.5 * (yaw + end_yaw))
        speeds = (velocity.real, velocity.imag, (end_yaw - yaw) / self._period)
        vx, vy, yaw_rate = (round(speed, 9) for speed in speeds)
        return Command(vx, vy, yaw_rate, height, roll, pitch)

    def steer(self, time: float, odometry: Array) -> Command:
        """The command for a robot that believes itself to be at the pose `odometry`."""
        return self.command(time)

    def _time_for(self, index: int, scripted: float) -> float:
        """How long a segment takes."""
        return scripted

    def _share(self, index: int, time_share: float) -> float:
        """How much of a segment is done after that share of its time."""
        return time_share

    def _index(self, time: float) -> int:
        return min(max(bisect.bisect_right(self._times, time) - 1, 0), len(self._moves) - 1)

    def _pose(self, time: float) -> tuple[complex, float, float, float, float]:
        index = self._index(time)
        move, (begins, ends) = self._moves[index], self._times[index : index + 2]
        share = self._share(index, min(max((time - begins) / (ends - begins), 0.0), 1.0))
        place, yaw = self._place(index, share)
        wave = math.sin(math.tau * share)
        rise = move.waves[0] * wave + move.swell * math.sin(math.pi * share) ** 2
        height = self._stand_height + rise * self._size
        return place, height, move.waves[1] * wave, move.waves[2] * wave, yaw

    def _place(self, index: int, share: float) -> tuple[complex, float]:
        """x + iy and the yaw, that share of the way through a segment."""
        move, (start, yaw) = self._moves[index], self._starts[index]
        chord = 0j if move.to is None else complex(*move.to) - start
        along = 0.5 - 0.5 * turned(-math.pi * share) if move.semicircle else share
        place = (start + chord * along) * self._size
        return place * self.extent, (yaw + move.turn * share) * self.extent


def turned(angle: float) -> complex:
    return complex(math.cos(angle), math.sin(angle))
