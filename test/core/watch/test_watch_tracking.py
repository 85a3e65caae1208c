"""Fault detection from the angles."""

import math

import numpy as np
import pytest

from feelbert_ros.core.maths.vectors import UP, ZERO
from feelbert_ros.core.supervisor import WARN
from feelbert_ros.core.watch.tracking import Tracker, check_error, check_motion

from support.blocks import DT


def evidence_of(measure):
    tracker, worst = Tracker(), np.zeros(2)
    for time in np.arange(0.0, 1.0, DT).tolist():
        measured = measure(time) * UP
        check_error(tracker, plan(time) * UP, measured, ZERO, 0.2, DT)
        check_motion(tracker, measured, True, DT / 0.18)
        worst = np.maximum(worst, (tracker.astray.z, tracker.stuck.z))
    return worst


def plan(time):
    return 0.3 * math.sin(17.0 * max(time, 0.0))


@pytest.mark.parametrize("delay", [0.0, 0.02, 0.05])
def test_a_delay_is_no_fault(delay):
    assert evidence_of(lambda time: plan(time - delay)).max() < WARN


def test_a_joint_that_gives_way_is_astray_and_one_that_jams_is_stuck():
    assert evidence_of(lambda time: plan(time) + time)[0] == 1.0
    assert evidence_of(lambda time: plan(min(time, 0.4)))[1] == 1.0
