"""Situations that come from the command: from docking nudges to every stick at its end."""

from __future__ import annotations

import cmath
import math

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.model import ports
from feelbert_ros.trials.rides.rider import Rider

NUDGES, NUDGE_SPEED, NUDGE_TIME = 5, 0.2, 0.2  # m/s and s
ASLANT = 0.6  # rad, at which rough ground may be met
STEERING = 0.1  # s between two commands


def cruise(rider: Rider) -> None:
    """One command within the limits."""
    shares = rider.chance.uniform(0.15, 1.0, 3) * (rider.chance.random(3) < (0.85, 0.3, 0.5))
    shares[0] += 0.4 * (not shares.any())
    limits = np.where(rider.chance.random(3) < (0.8, 0.5, 0.5), rider.most, rider.least)
    rider.take_up(Command(*(shares / max(math.hypot(*shares), 1.0) * limits).tolist()))
    start = rider.time
    rider.loop.wait(max(rider.between(2.0, 4.0), 3.0 * rider.cycle))
    rider.judge.keeps_speed(start, rider.radius)
    rider.judge.knows_its_way(start)


def sticks(rider: Rider) -> None:
    """Quick changes, up to and beyond the limits, with height and tilt."""
    for _ in range(int(rider.chance.integers(3, 6))):
        shares = rider.chance.choice([-1.2, -1.0, -0.5, 0.0, 0.0, 0.5, 1.0, 1.2], 6)
        shares[0] = abs(shares[0]) if rider.happens(0.4) else shares[0]
        shares[3:] *= rider.happens(0.4)
        vx, vy, turn = (shares[:3] * np.where(shares[:3] > 0.0, rider.most, -rider.least)).tolist()
        height = rider.anatomy.stand_height + 0.2 * shares[3] * rider.anatomy.leg_length
        command = Command(vx, vy, turn, height, *(rider.tilt * shares[4:]).tolist())
        rider.go(command, rider.between(0.2, 2.2) * rider.size.speed)


def nudges(rider: Rider) -> None:
    """As in docking."""
    rider.come_to_rest()
    bearing = rider.chance.choice([0.0, 0.0, math.pi, 0.5 * math.pi, -0.5 * math.pi])
    speed = cmath.rect(min(NUDGE_SPEED * rider.size.speed, 0.8 * rider.most[1]), bearing)
    start, time = (
        rider.time,
        round(NUDGE_TIME * rider.size.speed * rider.loop.rate) / rider.loop.rate,
    )
    for _ in range(NUDGES):
        rider.go(Command(speed.real, speed.imag), time)
        rider.go(Command(), rider.between(0.6, 1.2) * rider.size.speed)
    rider.come_to_rest()
    rider.judge.goes(start, NUDGES * time * speed)


def stalls(rider: Rider) -> None:
    """A busy computer, or a poor link."""
    rider.take_up(Command(min(rider.between(0.3, 1.0) * rider.size.speed, 0.7 * rider.most[0])))
    link_only = rider.happens(0.3)
    longest = min(rider.promise.stall, 0.08 if link_only else math.inf)
    for _ in range(int(rider.chance.integers(1, 3))):
        rider.loop.stall(rider.up_to(longest), link_only)
        rider.loop.wait(rider.between(0.4, 1.2))
    rider.loop.wait(1.0)


def traverse(rider: Rider) -> None:
    """Over the rough ground, or back over it, aslant and at times backwards."""
    outfit, now = rider.outfit, rider.now
    outwards = math.cos(now.yaw) > 0.0 if 0.0 < now.x < outfit.far_side else now.x <= 0.0
    bearing = (0.0 if outwards else math.pi) + rider.between(-ASLANT, ASLANT) * rider.happens(0.7)
    if outfit.ground == "rubble" and abs(now.y) > rider.size.length:
        bearing = math.atan2(-0.5 * now.y, (1.0 if outwards else -1.0) * rider.size.length * 2.0)
    speed = rider.between(0.6, 1.0) * rider.walk
    if outfit.ground != "stairs" and rider.happens(0.15):
        bearing, speed = bearing + math.pi, max(-speed, 0.8 * rider.least[0])
    _steer(rider, bearing, speed, rider.between(4.0, 9.0))


def contour(rider: Rider) -> None:
    """Across the fall of a ramp, and then on."""
    bearing = math.copysign(0.5 * math.pi, math.sin(rider.now.yaw))
    _steer(rider, bearing, 0.0, 2.5)
    start, before = rider.time, rider.now.x
    _steer(rider, bearing, rider.between(0.6, 1.0) * rider.walk, 4.0)
    rider.judge.holds_line(start, abs(rider.now.x - before))
    _steer(rider, math.pi * rider.happens(0.5), 0.0, 2.5)


def _steer(rider: Rider, bearing: float, speed: float, seconds: float) -> None:
    """As an operator would: turn first, and let go of the stick when it says that it is blocked."""
    end, turning = rider.time + seconds * rider.size.speed, 0.3 * rider.most[2]
    while rider.time < end:
        miss = math.remainder(bearing - rider.now.yaw, math.tau)
        turn = clamp(1.5 * miss / rider.size.speed, -turning, turning)
        rider.go(Command(speed * (abs(miss) < 0.5), 0.0, turn), STEERING)
        if rider.now.warnings & ports.BLOCKED:
            rider.go(Command(), 1.0)
