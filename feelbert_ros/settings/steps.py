"""The step that a robot's joints can take, and whether it trots with that or only creeps."""

from __future__ import annotations

import math
from typing import NamedTuple

from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.settings.config import Config

CHOSEN_TROT = 1.5  # √(L/g): a swing that the user sets is trotted up to this length

FEWEST_TICKS = 8  # in a swing, or one lost command would throw the foot

STRIDE_ROOM = 0.6  # of the room in the joints' ranges; the rest is for posture and corrections

CREEP_DUTY, LEAST_CREEP_DUTY = 0.85, 0.8
CREEP_HEIGHT = 0.14  # L. Stiff legs give nearly half of it away, as the others take the load.
CREEP_LIFT = 0.75
CREEP_STRIDE = 0.4  # L
CREEP_SIDESTEP = 0.6  # of that
CREEP_SWAY = 0.15  # L
LONGEST_SWING = 10.0  # s


class Step(NamedTuple):
    height: float
    swing_time: float
    min_duty: float
    max_duty: float
    vigour: float  # the share of its top speed that a laboured trot keeps


def step_for(config: Config, length: float, upward: float) -> Step:
    """For legs of `length`, whose feet can rise at the speed `upward`. A lift peaks at π·h/Tsw.

    Slower joints work harder, then take a lower step, then a longer one. On two feet a body
    topples within about √(L/g), so beyond that they creep.
    """
    pace, time = MOTOR_KINDS[config.actuation].pace, math.sqrt(length / GRAVITY)
    rise = pace.lift * upward / math.pi
    usual = _usual_swing(config, length)
    easy = min(rise, 0.99 * pace.easy_lift * upward / math.pi) * usual
    lowered = min(pace.step_height * length, max(easy, pace.least_step * length))
    height = config.step_height or lowered
    swing_time = config.swing_time or max(usual, height / rise)

    longest = max(pace.longest_trot, CHOSEN_TROT if config.swing_time else 0.0) * time
    trots = swing_time <= max(longest, usual)
    laboured = math.pi * height > pace.easy_lift * upward * usual
    # A swing that is drawn out leaves less room in the stride for an overlap.
    overlap = pace.overlap * min(1.0, pace.swing_time * time / swing_time)
    trot_duty = pace.duties[0] + overlap
    min_duty = config.min_duty_factor or (trot_duty if trots else CREEP_DUTY)
    max_duty = config.max_duty_factor or max(pace.duties[0 if laboured else 1], min_duty)
    min_duty = min(min_duty, max_duty)
    if not trots and min_duty >= LEAST_CREEP_DUTY:
        height = config.step_height or CREEP_HEIGHT * length
        lifted = math.pi * height / (CREEP_LIFT * upward)
        swing_time = config.swing_time or max(lifted, pace.shortest_creep * time)
    vigour = min(1.0, pace.swing_time * time / swing_time) if laboured and trots else 1.0
    return Step(height, swing_time, min_duty, max_duty, vigour)


def creeps(config: Config, length: float) -> bool:
    """`config` is resolved."""
    slow = (config.swing_time or 0.0) > 0.99 * CHOSEN_TROT * math.sqrt(length / GRAVITY)
    return config.preset != "paper" and slow and (config.min_duty_factor or 0.0) >= LEAST_CREEP_DUTY


def trots_freely(config: Config, length: float) -> bool:
    """Whether its joints' speed leaves a resolved `config` the usual swing."""
    return (config.swing_time or 0.0) <= 1.05 * _usual_swing(config, length)


def _usual_swing(config: Config, length: float) -> float:
    pace, ticks = MOTOR_KINDS[config.actuation].pace, FEWEST_TICKS / config.rate
    return max(pace.swing_time * math.sqrt(length / GRAVITY), pace.shortest_swing, ticks)
