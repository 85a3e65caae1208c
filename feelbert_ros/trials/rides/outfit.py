"""What stays the same throughout one ride: the flaws, the rate, the load, the ground, the start."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.plants.conditions import Conditions, Terrain
from feelbert_ros.plants.eyes import EYES
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.gains import delay_of, gain_limits
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.rides import promises
from feelbert_ros.trials.rides.promises import PROMISES
from feelbert_ros.trials.size import Size

FLOORS = ("any", "level", "rough")
SIGHTS = ("any", "none", *EYES)
GRIP = 0.7  # the least friction of rough ground
SLOWEST_READINGS = 0.04  # s between them
EFFORT_DELAY = 0.004  # s, which the controller is told

# The shares of rides that have each.
ROUGH, LOADED, SLOW_BUS, FAULTY, SIGHTED = 0.4, 0.2, 0.15, 0.12, 0.25


@dataclass(frozen=True)
class Subject:
    """The robot that is ridden."""

    robot: Robot
    config: Config
    keeps_rate: bool = False  # it is the user's, and is not drawn
    model: Path | None = None
    floor: str = "any"
    seconds: float = 60.0  # after which no situation begins
    situations: tuple[str, ...] = ()  # by name; none for all
    export: str | None = None  # as a `Rig`'s
    eye: str = "any"

    def __post_init__(self) -> None:
        if self.config.preset == "paper":
            raise ValueError("the paper's preset falls under physics, and is not ridden")
        if self.floor == "rough" and not PROMISES[self.config.actuation].climbs:
            raise ValueError(f"{self.config.actuation} actuation is for level floors only")
        if self.export is not None and self.eye in EYES:
            raise ValueError("an export has no sight")


@dataclass(frozen=True)
class Outfit:
    rig: Rig
    ground: str  # level, stairs, ramp or rubble
    far_side: float  # x at which rough ground has ended
    start: str  # standing, lying or sprawled
    faulty: bool  # a joint is to fail
    notes: tuple[str, ...]  # what sets it apart, for people


def draw_outfit(subject: Subject, chance: np.random.Generator) -> Outfit:
    config = _draw_config(subject, chance)
    anatomy, promise = anatomy_of(subject.robot, config), PROMISES[config.actuation]
    size, kind, notes = Size.of(anatomy), MOTOR_KINDS[config.actuation], [f"{config.rate:g} Hz"]
    flaws, noise = chance.integers(2**31, size=2).tolist()
    drawn: dict[str, Any] = {"flaws": flaws, "seed": noise, "imu": chance.random() < promise.imu}
    if kind.closed_by_tick:
        drawn["delays"] = (0.5 * delay_of(config), 0.5 * delay_of(config))
    is_rough = (
        chance.random() < {"any": ROUGH * promise.climbs, "level": 0, "rough": 1}[subject.floor]
    )
    ground, far_side = "level", 0.0
    if is_rough:
        ground, far_side, note = _draw_ground(drawn, size, chance)
        notes.append(note)
    elif chance.random() < LOADED:
        place = np.array(
            [np.clip(chance.uniform(-0.3, 0.3), -0.2, 0.2), chance.uniform(-0.03, 0.03), 0.15]
        )
        drawn["payload"] = size.mass * promise.payload * min(chance.uniform(0.6, 1.3), 1.0)
        drawn["payload_place"] = anatomy.hips + size.length * place
        notes.append(f"a payload of {drawn['payload']:.2g} kg")
    elif chance.random() < SLOW_BUS and config.joint_feedback and not kind.closed_by_tick:
        drawn["reading_every"] = every = min(4, math.floor(SLOWEST_READINGS * config.rate))
        drawn["staggered"] = chance.random() < 0.6
        notes.append(f"{'staggered ' * drawn['staggered']}readings at {config.rate / every:g} Hz")
    start = str(chance.choice(["standing", "standing", "lying", "sprawled"]))
    if not config.joint_feedback:
        start = config.start_pose
    elif start != "standing":
        drawn["angles"] = _lying(anatomy, start == "sprawled", chance)
    faulty = chance.random() < FAULTY and config.joint_feedback and not is_rough
    eye = subject.eye if subject.eye in EYES else None
    if subject.eye == "any" and subject.export is None and chance.random() < SIGHTED:
        eye = str(chance.choice(EYES))
    notes += [f"a {eye}"] * (eye is not None)
    conditions = Conditions(model=subject.model, **drawn)
    rig = Rig(subject.robot, config, conditions, export=subject.export, eye=eye)
    return Outfit(rig, ground, far_side, start, faulty, tuple(notes))


def _draw_config(subject: Subject, chance: np.random.Generator) -> Config:
    config = replace(subject.config, wait_for_stand=True)
    rate = float(chance.choice(PROMISES[config.actuation].rates))
    if subject.keeps_rate:
        return config
    if not MOTOR_KINDS[config.actuation].closed_by_tick:
        return replace(config, rate=rate)
    late = replace(config, rate=rate, sensor_delay=EFFORT_DELAY)
    try:
        gain_limits(anatomy_of(subject.robot, late), late)
    except ValueError:  # light legs need the quickest loop
        return replace(config, rate=1000.0, sensor_delay=0.001)
    return late


def _draw_ground(
    drawn: dict[str, Any], size: Size, chance: np.random.Generator
) -> tuple[str, float, str]:
    """It varies along x, from a little way ahead, and is wide enough to be crossed at any angle."""
    ground, length = str(chance.choice(["stairs", "ramp", "rubble"])), size.length
    start, drawn["least_friction"] = max(length, 1.0) * chance.uniform(1.0, 1.3), GRIP
    if ground == "rubble":
        drawn["rubble"] = height = length * chance.uniform(*promises.RUBBLE)
        drawn["rubble_area"] = (start, start + 2.5 * length, -3.0 * length, 3.0 * length)
        return ground, start + 2.5 * length, f"rubble of {100 * height:.0f} cm"
    if ground == "stairs":
        rise, tread = length * chance.uniform(*promises.STAIRS), length * chance.uniform(0.27, 0.36)
        terrain, note = Terrain.stairs(rise, tread, start, 5), f"stairs of {100 * rise:.0f} cm"
    else:
        angle = chance.uniform(*promises.RAMP)
        terrain, note = (
            Terrain.ridge(angle, start, 2.5 * length),
            f"a ramp of {math.degrees(angle):.0f}°",
        )
    drawn["terrain"] = replace(terrain, width=60.0 * length)
    return ground, terrain.end, note


def _lying(anatomy: Anatomy, sprawled: bool, chance: np.random.Generator) -> Array:
    """Folded, and perhaps with one thigh swung out of the way."""
    angles = [leg.rest_angles.copy() for leg in anatomy.legs]
    if sprawled:
        index = int(chance.integers(4))
        leg = anatomy.legs[index]
        angles[index][1] += chance.choice([-1.0, 1.0]) * chance.uniform(0.6, 1.3)
        angles[index] = angles[index].clip(leg.working_lower, leg.working_upper)
    return np.concatenate(angles)
