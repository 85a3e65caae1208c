"""One robot's try at one obstacle."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result, codes_of
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.model.ports import DROP_AHEAD, GAP_AHEAD, HALTED, WALKING, WALL_AHEAD
from feelbert_ros.course.run import tick
from feelbert_ros.plants.eyes import Cloud
from feelbert_ros.plants.hardware.coupling import OTHER, TRUNK
from feelbert_ros.plants.plant import FALLEN_TILT, Truth
from feelbert_ros.trials.ground import PATIENCE
from feelbert_ros.trials.ground_table import GRIP
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.sight.grounds import Draw, Obstacle

if TYPE_CHECKING:
    from feelbert_ros.plants.physical import MujocoPlant

CLEAR = 0.6  # m past the last edge, by when a Go2's rear feet are over
NOSE = 0.2  # m from its middle to its front feet
SLOWEST = 0.3  # m/s that it is given time for
HAZARDS = DROP_AHEAD | GAP_AHEAD | WALL_AHEAD  # at which the operator no longer steers
EVERY = 4  # ticks between two looks at the truth


@dataclass(frozen=True)
class Passage:
    crossed: bool
    fallen: bool  # or its trunk touched the ground, or it halted
    stands: bool
    short: float  # m from its middle to the first edge, at the end
    done: float  # the share of the way
    pace: float  # over the command, from when its front feet reach the first edge
    warnings: int  # of any tick
    last_warnings: int
    wobble: float  # the mean square of its rates of roll and yaw
    scraped: float  # the share of the time in which its trunk touched the ground
    grazed: float  # and in which a leg did, above its foot


class Walker:
    """A controller, a plant and its sensor in a loop."""

    def __init__(self, rig: Rig, obstacle: Obstacle) -> None:
        area = (obstacle.start, obstacle.end, -1.5 * obstacle.start, 1.5 * obstacle.start)
        rig = rig.facing(terrain=obstacle.terrain, least_friction=GRIP)
        self.rig = rig = rig.facing(rubble=obstacle.rubble, rubble_area=area)
        self.obstacle = obstacle
        self.controller, plant = rig.start()
        self.eye, self.plant = rig.eye_on(plant), cast("MujocoPlant", plant)
        self.spoil: Callable[[Cloud], Cloud] = lambda cloud: cloud

    @classmethod
    def drawn(cls, draw: Draw, rig: Rig) -> Walker:
        return cls(rig, draw(rig.conditions.chance(4)).scaled(rig.size.length))

    def tick(self, command: Command) -> Result:
        cloud = None if self.eye is None else self.eye.look()
        _, result = tick(self.controller, self.plant, command)
        if cloud is not None:
            cloud = self.spoil(cloud)
            self.controller.see(cloud.points, origin=cloud.origin, age=cloud.age)
        return result

    def cross(self, lenient: bool = False, note: Callable[[Truth], None] | None = None) -> Passage:
        """Until it is over, has fallen, or has stood for a second.

        If it is `lenient`, a trunk that touches the ground goes on, and only counts as `scraped`.
        """
        obstacle, size, rate = self.obstacle, self.rig.size, self.rig.config.rate
        goal, edge = obstacle.end + CLEAR * size.length, obstacle.start - NOSE * size.length
        time = PATIENCE * goal / min(obstacle.speed, SLOWEST * size.speed)
        truth, warnings, last, walked, reached = self.plant.truth(), 0, 0, 0, 0
        touching, sums = self.plant.hardware.touching, np.zeros(3)
        for index in range(0, round(time * rate), EVERY):
            command = Command(obstacle.speed) if last & HAZARDS else _steered(truth, obstacle)
            for _ in range(EVERY):
                codes = codes_of(self.tick(command))
                warnings |= (last := codes.warnings)
            truth = self.plant.truth()
            if note is not None:
                note(truth)
            excused = lenient and np.abs(truth.pose[3:5]).max() < FALLEN_TILT and touching[TRUNK]
            x, fallen = float(truth.pose[0]), (truth.fallen and not excused) or codes.mode == HALTED
            sums += truth.twist[3] ** 2 + truth.twist[5] ** 2, touching[TRUNK], touching[OTHER]
            walked = index if codes.mode == WALKING else walked
            reached = index if x < edge else reached
            if fallen or x > goal or index - walked > rate:
                break
        speed = (x - edge) / max(index - reached, 1) * rate / math.cos(obstacle.heading)
        wobble, scraped, grazed = (EVERY / max(index - reached, rate) * sums).tolist()
        return Passage(
            crossed=x > goal and not fallen,
            fallen=fallen,
            stands=index - walked > rate and not fallen,
            short=obstacle.start - x,
            done=clamp((x - edge) / (goal - edge), 0.0, 1.0),
            pace=speed / obstacle.speed,
            warnings=warnings,
            last_warnings=last,
            wobble=wobble,
            scraped=scraped,
            grazed=grazed,
        )


def _steered(truth: Truth, obstacle: Obstacle) -> Command:
    """Along a line at the obstacle's heading, as an operator would."""
    heading, yaw = obstacle.heading, float(truth.pose[5])
    aside = float(np.dot(truth.pose[:2], (-math.sin(heading), math.cos(heading))))
    turn = clamp(1.5 * (heading - yaw), -0.6, 0.6)
    return Command(obstacle.speed, clamp(-0.5 * aside, -0.1, 0.1), turn)
