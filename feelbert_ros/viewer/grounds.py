"""The grounds that a page can choose. Each lies just ahead, and is sized to the robot's legs."""

from __future__ import annotations

import math

from feelbert_ros.plants.conditions import Conditions, Terrain

GROUNDS = ("flat", "ramp", "steps", "playground", "gap", "high step", "ledge")
SLOPE, STEEP = math.radians(10.0), math.radians(18.0)
START, WIDTH, RISE = 1.4, 6.0, 0.1  # leg lengths, as are the next
STAIR, TREAD, RUBBLE, APART = 0.23, 0.7, 0.16, 3.0
GAP, HIGH_STEP, LEDGE = 0.47, 0.587, 1.41  # for a Go2: 20, 25 and 60 cm
RUN_UP = 4.0


def ground_for(ground: str, leg_length: float) -> Conditions:
    start, width = START * leg_length, WIDTH * leg_length
    if ground == "playground":
        return _playground(leg_length)
    run_up, ledge = RUN_UP * leg_length, LEDGE * leg_length
    profiles = {
        "flat": (),
        "ramp": Terrain.ramp(SLOPE, start, 3.5 * leg_length).profile,
        "steps": Terrain.steps(RISE * leg_length, 3, start, 2.0 * leg_length).profile,
        "gap": Terrain.gaps(GAP * leg_length, start=run_up, depth=ledge).profile,
        "high step": Terrain.steps(HIGH_STEP * leg_length, 1, run_up, run_up).profile,
        "ledge": Terrain.drop(ledge, run_up).profile,
    }
    return Conditions(terrain=Terrain(profiles[ground], width))


def _playground(length: float) -> Conditions:
    """Stairs, a ramp, rubble, a high step, a gap and a ledge, one after the other."""
    stairs = Terrain.stairs(STAIR * length, TREAD * length, 2.0 * START * length, count=4)
    ramp = Terrain.ramp(STEEP, stairs.end + APART * length, 3.0 * length)
    start, side = ramp.end + APART * length, 0.5 * WIDTH * length
    heights = _heights(start + 2.0 * side + APART * length, length)
    return Conditions(
        terrain=Terrain(stairs.profile + ramp.profile + heights, 2.0 * side),
        rubble=RUBBLE * length,
        rubble_area=(start, start + 2.0 * side, -side, side),
    )


def _heights(start: float, length: float) -> tuple[tuple[float, float], ...]:
    """The high step, a slope on up to the ledge's height, the gap, and the ledge."""
    slope = APART + (LEDGE - HIGH_STEP) / math.tan(STEEP)
    near, far = slope + RUN_UP, slope + RUN_UP + GAP
    step = ((0.0, 0.0), (0.0, HIGH_STEP), (APART, HIGH_STEP), (slope, LEDGE))
    gap = ((near, LEDGE), (near, 0.0), (far, 0.0), (far, LEDGE))
    ledge = ((far + 2.0 * RUN_UP, LEDGE), (far + 2.0 * RUN_UP, 0.0))
    return tuple((start + x * length, z * length) for x, z in (*step, *gap, *ledge))
