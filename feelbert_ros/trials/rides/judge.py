"""What counts as an incident. Every verdict comes from MuJoCo's true state, and from codes."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

from feelbert_ros.control.result import with_warnings
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.model import ports
from feelbert_ros.plants.plant import FALLEN_HEIGHT, FALLEN_TILT
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.trials.rides.loop import Loop, Sample
from feelbert_ros.trials.rides.outfit import Outfit

FALL, FALSE_ALARM, SPEED_LOSS, VIOLENCE = "fall", "false_alarm", "speed_loss", "violence"
DRIFT, ODOMETRY, MISSED_FAULT = "drift", "odometry", "missed_fault"
KINDS = (FALL, FALSE_ALARM, SPEED_LOSS, VIOLENCE, DRIFT, ODOMETRY, MISSED_FAULT)

FALLING = 0.7  # s before a fall, in which a check is right to speak
SETTLED = 0.5  # s on its feet, after which a trunk that is low has fallen
LEAST_SPEED, NUDGE_ERROR = 0.8, 0.25  # shares of what was asked
VIOLENT = 4.0  # √(g/L) of any joint. A Go2's quickest steps reach 3.5, which is 17 rad/s
HEIGHT_ERROR = 0.12  # L, on a level floor
TRAVEL_ERROR, TRAVEL_SLACK = 0.15, 0.25  # of the way, and L
ASIDE = 0.2  # of the way
STUCK_TIME, STUCK = 2.0, 0.5  # s, and the share of the speed under which "blocked" is true

_EXPLAINED = ports.SPEED_LIMITED | ports.BLOCKED  # rough ground is no excuse on a level floor
_HARMLESS = ports.SPEED_LIMITED | ports.POSTURE_LIMITED | ports.SLOWED
_ASKED_FOR = (ports.NO_CAUSE, ports.STOPPED, ports.DAMPED, ports.UNASKED, ports.AT_REST)
_BLAMES = (ports.JOINT_FAILED, ports.TOO_WEAK)
_ON_FEET = (ports.STANDING, ports.WALKING)


@dataclass(frozen=True)
class Incident:
    kind: str
    time: float
    situation: str
    what: str


class RideOver(Exception):
    """The robot is down."""


class Judge:
    """It watches each sample by itself. A situation asks it for the other verdicts."""

    def __init__(self, loop: Loop, outfit: Outfit) -> None:
        self._loop, self._outfit, loop.on_sample = loop, outfit, self._watch
        self._anatomy = anatomy = anatomy_of(outfit.rig.robot, outfit.rig.config)
        self._lowest = FALLEN_HEIGHT * (anatomy.stand_height + anatomy.hips[2]) - anatomy.hips[2]
        self._level, self._sensed = outfit.ground == "level", outfit.rig.config.joint_feedback
        self._tipped = math.cos(FALLEN_TILT + (0.0 if self._level else 0.3))
        self.samples: list[Sample] = []
        self.incidents: list[Incident] = []
        self.situation, self.excused = "", False  # it is, once a joint has truly failed
        self.speed_errors: list[float] = []  # shares of what was asked, in each steady spell
        self._alarms, self._off_feet, self._height_is_off = 0, 0.0, False

    def note(self, kind: str, what: str) -> None:
        self.incidents.append(Incident(kind, round(self._loop.time, 3), self.situation, what))

    def since(self, time: float) -> list[Sample]:
        count = round((self._loop.time - time) / self.samples[0].time) + 1
        return self.samples[-max(count, 2) :]

    def keeps_speed(self, start: float, radius: float) -> float:
        """Returns the share of a steady command. A turn counts as the feet's speed, at `radius`."""
        samples = self.since(start)
        last, made, turn = samples[-1], *_mean_speeds(samples)
        asked = complex(last.vx, last.vy)
        wanted = abs(asked) ** 2 + (radius * last.yaw_rate) ** 2
        share = ((made * asked.conjugate()).real + radius**2 * turn * last.yaw_rate) / wanted
        if any(sample.warnings & _EXPLAINED for sample in samples):
            return share
        self.speed_errors.append(abs(share - 1.0))
        if share < LEAST_SPEED:
            speeds = f"({last.vx:.2f}, {last.vy:.2f}, {last.yaw_rate:.2f})"
            self.note(SPEED_LOSS, f"it made {share:.0%} of {speeds}, for no good reason")
        return share

    def goes(self, start: float, way: complex) -> None:
        """So far, in its frame as it was at the start."""
        samples = self.since(start)
        share = (_moved(samples[0], samples[-1]) / way).real
        self.speed_errors.append(abs(share - 1.0))
        if abs(share - 1.0) > NUDGE_ERROR and not any(
            each.warnings & _EXPLAINED for each in samples
        ):
            self.note(SPEED_LOSS, f"it went {share:.0%} of {abs(way):.2f} m, for no good reason")

    def is_calm(self, start: float, cause: str) -> None:
        fastest = max(sample.fastest for sample in self.since(start))
        if fastest > VIOLENT * math.sqrt(GRAVITY / self._anatomy.leg_length):
            self.note(VIOLENCE, f"{cause} made a joint turn at {fastest:.0f} rad/s")

    def stays(self, start: float, within: float, cause: str) -> None:
        samples = self.since(start)
        away = max(abs(_moved(samples[0], sample)) for sample in samples)
        if away > within and not any(sample.warnings & ~_HARMLESS for sample in samples):
            self.note(DRIFT, f"{cause} moved it by {away:.2f} m, with no warning")

    def holds_line(self, start: float, aside: float) -> None:
        """It was steered straight on, and has moved `aside`."""
        samples = self.since(start)
        way = abs(_moved(samples[0], samples[-1]))
        if aside > ASIDE * way + TRAVEL_SLACK * self._anatomy.leg_length:
            self.note(
                DRIFT, f"it went {aside:.2f} m down the slope in {way:.1f} m, with no warning"
            )

    def knows_its_way(self, start: float) -> None:
        """Joints that report nothing promise only dead reckoning."""
        samples = self.since(start)
        first, last = samples[0], samples[-1]
        believed = complex(last.odom_x - first.odom_x, last.odom_y - first.odom_y)
        error = abs(believed * cmath.rect(1.0, -first.odom_yaw) - _moved(first, last))
        way = sum(abs(_moved(*pair)) for pair in zip(samples, samples[1:], strict=False))
        if self._sensed and error > TRAVEL_ERROR * way + TRAVEL_SLACK * self._anatomy.leg_length:
            self.note(ODOMETRY, f"odom was {error:.2f} m off after {way:.1f} m")

    def _watch(self, sample: Sample) -> None:
        self.samples.append(sample)
        if self.excused:
            return
        if sample.mode not in _ON_FEET:
            self._off_feet = sample.time
        settled = sample.time - self._off_feet > SETTLED
        if sample.cause not in _ASKED_FOR or sample.warnings & ~_HARMLESS & ~self._alarms:
            self._hear(sample)
        self._alarms = sample.warnings
        ground = 0.0 if self._level else self._outfit.rig.conditions.height_at(sample.x, sample.y)
        if not sample.upright > self._tipped:
            self._fall("it tipped over")
        if settled and sample.z - ground < self._lowest:
            self._fall("its trunk sank to the ground")
        if settled and self._level and self._sensed and not self._height_is_off:
            error = sample.odom_z - sample.z
            self._height_is_off = abs(error) > HEIGHT_ERROR * self._anatomy.leg_length
            if self._height_is_off:
                self.note(ODOMETRY, f"its height was {error:+.2f} m off, on a level floor")

    def _hear(self, sample: Sample) -> None:
        result, new = self._loop.result, sample.warnings & ~_HARMLESS & ~self._alarms
        if sample.cause == ports.FALLEN:
            self._fall("it tipped over")
        if sample.cause in _BLAMES or (
            sample.mode == ports.HALTED and sample.cause not in _ASKED_FOR
        ):
            self.note(FALSE_ALARM, f"it came down: {result.reason}")
            raise RideOver
        if not self._level:
            new &= ~ports.UNEVEN_AHEAD
        if new & ports.BLOCKED and not self._level and self._is_stuck():
            new &= ~ports.BLOCKED
        said = {each.what for each in self.incidents if each.situation == self.situation}
        for text in sorted(set(with_warnings(result, new).warnings) - said):
            self.note(FALSE_ALARM, text)

    def _is_stuck(self) -> bool:
        samples = self.since(self._loop.time - STUCK_TIME)
        asked = complex(samples[-1].vx, samples[-1].vy)
        return (_mean_speeds(samples)[0] * asked.conjugate()).real <= STUCK * abs(asked) ** 2

    def _fall(self, what: str) -> None:
        since = self._loop.time - FALLING
        self.incidents[:] = [each for each in self.incidents if each.time < since]
        self.note(FALL, what)
        raise RideOver


def _moved(before: Sample, after: Sample) -> complex:
    return complex(after.x - before.x, after.y - before.y) * cmath.rect(1.0, -before.yaw)


def _mean_speeds(samples: list[Sample]) -> tuple[complex, float]:
    """Forward and sideways in the heading's frame, and the yaw rate."""
    pairs = zip(samples, samples[1:], strict=False)
    way = sum(_moved(one, two) * cmath.rect(1.0, 0.5 * (one.yaw - two.yaw)) for one, two in pairs)
    time = samples[-1].time - samples[0].time
    return way / time, (samples[-1].yaw - samples[0].yaw) / time
