"""The trials, their targets, and how each is run."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.course.log import Log
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.settings.config import Config
from feelbert_ros.trials import measures
from feelbert_ros.trials.alarms import rough_ride
from feelbert_ros.trials.measures import Rig

STRAIGHT = 8.0  # s
PHASES = 12  # moments of the gait at which a push is tried, from each side
PHASE_STEP = 0.03  # s: together they span a whole trot cycle
APPROACHES = 4  # distances from which an obstacle is met
ROBOTS = 30  # on which false alarms are looked for

Outcome = tuple[str, bool]  # the figure reached, and whether it meets the target
Run = Callable[[Rig], Outcome]


@dataclass(frozen=True)
class Trial:
    name: str
    target: str
    run: Run
    plants: tuple[str, ...] = ("mujoco", "gazebo")


def setups(actuation: str) -> dict[str, Config]:
    """The settings under which its trials are run, by title."""
    if actuation == "position":
        servos = Config(actuation=actuation, joint_feedback=False, rate=50.0, max_joint_speed=8.0)
        return {"position plant, no feedback": servos}
    if actuation == "effort":
        return {
            f"effort plant, {rate} Hz, {1e3 * late:g} ms late": Config(
                actuation=actuation, rate=rate, sensor_delay=late
            )
            for rate, late in ((100, 0.0), (250, 0.004), (500, 0.002))
        }
    return {f"{actuation} plant": Config(actuation=actuation)}


def trials(actuation: str) -> list[Trial]:
    tables = {
        "velocity": _velocity,
        "impedance": _impedance,
        "position": _position,
        "effort": _effort,
    }
    return list(tables[actuation]())


def alarms(seed: int) -> list[Trial]:
    """Each seed has other robots."""

    def run(flaws: int, rig: Rig) -> Outcome:
        ride = rough_ride(rig, flaws, 60.0)
        said = "; ".join(sorted(ride.alarms)) or "none"
        return said + (f"; fell at {ride.duration:.0f} s" if ride.fallen else ""), not ride.alarms

    robots = range(ROBOTS * seed, ROBOTS * (seed + 1))
    return [Trial(f"flawed robot {n}, 60 s", "no alarm", partial(run, n)) for n in robots]


def _position() -> Iterator[Trial]:
    def heading(rig: Rig) -> Outcome:
        error = measures.heading_error(measures.walk(rig, Command(vx=0.2), 6.0))
        return _shown(error, "{:.3f} rad"), error <= 0.3

    def level(rig: Rig) -> Outcome:
        ways = ((0.2, 0.0), (0.0, 0.2), (-0.14, -0.14))
        tilt = max(measures.tilt_on_floor(rig.facing(imu=True), *way) for way in ways)
        return _shown(tilt, "{:.3f} rad"), tilt <= 0.05

    yield _speed(0, 0.2, 0.15)
    yield Trial("heading after 6 s straight", "0.3 rad", heading)
    yield Trial("floor tilted 0.2 rad, with IMU", "0.05 rad", level, plants=("mujoco",))
    yield Trial("slow course", "no fall", _dead_reckoning)


def _dead_reckoning(rig: Rig) -> Outcome:
    score = measures.walk_course(rig, "slow", open_loop=False)
    off, yaw = max(score.error_max["x"], score.error_max["y"]), score.error_p95["yaw"]
    return ("fell", False) if score.fallen else (f"{off:.2f} m, {yaw:.3f} rad", True)


def _effort() -> Iterator[Trial]:
    yield Trial("standing for 30 s", "no step, 5 mm", _standing)
    for speed in (0.2, 0.5, 0.8, 1.2):
        yield _speed(0, speed, 0.10)
    yield Trial("sideways push of 20 N·s", "no fall", partial(_pushes, 20.0))
    yield _path("slow", 0.3, 0.1)


def _velocity() -> Iterator[Trial]:
    for speed in (0.2, 0.5, 1.0):
        yield _speed(0, speed, 0.10)
    yield _speed(0, 1.5, math.inf)
    yield from (_speed(0, -0.5, 0.15), _speed(1, 0.4, 0.15), _speed(2, 2.0, 0.15))
    yield from _common((0.2, 0.5, 1.0), heading=0.1, odometry=0.10, push=15.0, payload=2.0)
    for speed_name in ("slow", "fast"):
        yield Trial(f"{speed_name} script", "no fall", partial(_course, speed_name, False))
    yield _path("fast", 0.35, 0.3)


def _impedance() -> Iterator[Trial]:
    for speed in (0.2, 0.5, 1.0, 1.5, 2.0):
        yield _speed(0, speed, 0.05)
    yield from (_speed(0, -1.0, 0.10), _speed(1, 0.6, 0.10), _speed(2, 2.4, 0.10))
    yield from _common((0.2, 0.5, 1.0, 1.5), heading=0.03, odometry=0.03, push=25.0, payload=4.0)
    for speed_name in ("slow", "fast"):
        target = "95%: 2 cm, 0.06 rad"
        yield Trial(f"{speed_name} script", target, partial(_course, speed_name, True))
    yield from (_path("slow", 0.10, 0.05), _path("fast", 0.10, 0.15, longest=45.0))
    ramp, step = partial(Terrain.ramp, math.radians(10.0)), partial(Terrain.steps, 0.04, 1)
    yield Trial("10° ramp up and down", "crossed", partial(_obstacle, ramp))
    yield Trial("4 cm step up and down", "crossed", partial(_obstacle, step))


def _common(
    speeds: tuple[float, ...], *, heading: float, odometry: float, push: float, payload: float
) -> Iterator[Trial]:
    worst = partial(_worst_straight, speeds)
    yield Trial(
        "heading after 8 s straight",
        f"{heading} rad",
        partial(worst, measures.heading_error, heading, "{:.3f} rad"),
    )
    yield Trial(
        "odometry error",
        f"{odometry:.0%}",
        partial(worst, measures.odometry_error, odometry, "{:.1%}"),
    )
    yield Trial(f"sideways push of {push:g} N·s", "no fall", partial(_pushes, push))
    yield Trial("standing for 30 s", "no step, 5 mm", _standing)
    yield Trial("full forward to full backward", "no fall", _reversals)
    yield Trial("friction 0.4", "no fall", partial(_despite, friction=0.4))
    yield Trial(f"{payload:g} kg payload", "no fall", partial(_despite, payload=payload))
    yield Trial("sensors 2 ticks late", "no fall", partial(_despite, delay=2))


def _speed(axis: int, wanted: float, tolerance: float) -> Trial:
    unit = "rad/s" if axis == 2 else "m/s"
    way = ("forward" if wanted > 0.0 else "backward", "sideways", "turning")[axis]

    def run(rig: Rig) -> Outcome:
        command = Command(*(wanted * np.eye(3)[axis]).tolist())
        reached = measures.speeds_reached(measures.walk(rig, command, STRAIGHT))[axis]
        return _shown(abs(reached), "{:.3f} " + unit), bool(abs(reached / wanted - 1) <= tolerance)

    target = "no fall" if math.isinf(tolerance) else f"within {tolerance:.0%}"
    return Trial(f"{way} {abs(wanted):.1f} {unit}", target, run)


def _worst_straight(
    speeds: tuple[float, ...], measure: Callable[[Log], float], limit: float, form: str, rig: Rig
) -> Outcome:
    worst = float(np.max([measure(measures.walk(rig, Command(vx), STRAIGHT)) for vx in speeds]))
    return _shown(worst, form), worst <= limit


def _pushes(impulse: float, rig: Rig) -> Outcome:
    return _tally(
        [
            measures.survives_push(rig, side * impulse, phase * PHASE_STEP)
            for phase in range(PHASES)
            for side in (-1.0, 1.0)
        ]
    )


def _reversals(rig: Rig) -> Outcome:
    return _tally([measures.survives_reversal(rig, 3 * phase * PHASE_STEP) for phase in range(4)])


def _standing(rig: Rig) -> Outcome:
    steps, drift = measures.stand(rig, 30.0)
    return f"{steps} steps, " + _shown(1e3 * drift, "{:.1f} mm"), steps == 0 and drift < 0.005


def _despite(rig: Rig, **conditions: float) -> Outcome:
    log = measures.walk(rig.facing(**conditions), Command(vx=0.5), STRAIGHT)
    return _shown(measures.speeds_reached(log)[0], "{:.3f} m/s"), not log.fallen


def _course(speed: str, level: bool, rig: Rig) -> Outcome:
    score = measures.walk_course(rig, speed, open_loop=True)
    height, tilt = score.error_p95["z"], max(score.error_p95["roll"], score.error_p95["pitch"])
    if score.fallen:
        return "fell", False
    return f"{100 * height:.1f} cm, {tilt:.3f} rad", not level or (height <= 0.02 and tilt <= 0.06)


def _path(speed: str, way: float, turn: float, longest: float = math.inf) -> Trial:
    """No joint may pass its speed limit by over a tenth, or reach an end stop."""

    def run(rig: Rig) -> Outcome:
        score = measures.walk_course(rig, speed, open_loop=False)
        off, yaw = max(score.error_max["x"], score.error_max["y"]), score.error_p95["yaw"]
        if score.fallen:
            return "fell", False
        if score.joint_speed_ratio > 1.1:
            return f"joint speed {score.joint_speed_ratio:.0%}", False
        if score.joint_limit_margin <= 0.0:
            return "an end stop", False
        met = off <= way and yaw <= turn and score.duration <= longest
        return f"{off:.2f} m, {yaw:.3f} rad", met

    return Trial(f"{speed} course", f"{way:.2f} m, {turn} rad", run)


def _obstacle(terrain_from: Callable[[float], Terrain], rig: Rig) -> Outcome:
    crossed = []
    for approach in range(APPROACHES):
        terrain = terrain_from(1.0 + 0.045 * approach)
        beyond = terrain.profile[-1][0] + 0.5
        log = measures.walk(rig.facing(terrain=terrain), Command(vx=0.5), beyond / 0.5 + 2.0)
        crossed.append(not log.fallen and log.poses[-1, 0] > beyond)
    return _tally(crossed)


def _tally(passes: list[bool]) -> Outcome:
    return f"{sum(passes)} of {len(passes)}", all(passes)


def _shown(value: float, form: str) -> str:
    return "fell" if math.isnan(value) else form.format(value)
