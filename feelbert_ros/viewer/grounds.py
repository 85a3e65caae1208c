"""The grounds that a page can choose. Each lies just ahead, and is sized to the robot's legs."""

from __future__ import annotations

import math

from feelbert_ros.plants.conditions import Conditions, Terrain

GROUNDS = ("flat", "ramp", "steps", "playground")
SLOPE, STEEP = math.radians(10.0), math.radians(18.0)
START, WIDTH, RISE = 1.4, 6.0, 0.1  # leg lengths, as are the next
STAIR, TREAD, RUBBLE, GAP = 0.23, 0.7, 0.16, 3.0


def ground_for(ground: str, leg_length: float) -> Conditions:
    start, width = START * leg_length, WIDTH * leg_length
    if ground == "playground":
        return _playground(leg_length)
    profiles = {
        "flat": (),
        "ramp": Terrain.ramp(SLOPE, start, 3.5 * leg_length).profile,
        "steps": Terrain.steps(RISE * leg_length, 3, start, 2.0 * leg_length).profile,
    }
    return Conditions(terrain=Terrain(profiles[ground], width))


def _playground(length: float) -> Conditions:
    """Stairs, a ramp and rubble, one after the other."""
    stairs = Terrain.stairs(STAIR * length, TREAD * length, 2.0 * START * length, count=4)
    ramp = Terrain.ramp(STEEP, stairs.end + GAP * length, 3.0 * length)
    start, side = ramp.end + GAP * length, 0.5 * WIDTH * length
    return Conditions(
        terrain=Terrain(stairs.profile + ramp.profile, 2.0 * side),
        rubble=RUBBLE * length,
        rubble_area=(start, start + 2.0 * side, -side, side),
    )
