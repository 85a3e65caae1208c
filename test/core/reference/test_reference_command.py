"""The command's limits."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros import Config
from feelbert_ros.core.maths.vectors import ZERO, Vec3, cross, dot, norm
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.style import EVEN
from feelbert_ros.core.reference import command as core

from support.blocks import IMPEDANCE, standing
from support.loops import core_state

speeds = st.builds(Vec3, *[st.floats(-8.0, 8.0)] * 3)


def limited(limits, asked):
    command = core.Command(speeds=asked)
    return core.limit_speeds(command, limits, True, False), command.speeds


@given(speeds)
def test_a_limited_command_keeps_its_direction_and_needs_no_more_limiting(go2, asked):
    limits = core_state(go2, IMPEDANCE).limits
    warning, allowed = limited(limits, asked)
    assert cross(asked, allowed) == pytest.approx(ZERO, abs=1e-9) and dot(asked, allowed) >= 0.0
    assert bool(warning) == (norm(allowed) < norm(asked) - 0.002) or norm(asked - allowed) <= 0.002
    assert limited(limits, allowed) == (0, allowed)


@pytest.mark.parametrize(
    ("actuation", "least"), [("impedance", 2.5), ("effort", 1.5), ("velocity", 1.0)]
)
def test_each_axis_reaches_its_limit_alone_and_no_two_together(go2, actuation, least):
    limits = core_state(go2, Config(actuation=actuation)).limits
    axes = np.diag([limits.forward_speed, limits.sideways_speed, limits.yaw_rate])
    assert limits.forward_speed >= least
    assert not any(limited(limits, Vec3(*axis))[0] for axis in axes)
    assert all(
        limited(limits, Vec3(*(one + two)))[0] for one, two in itertools.combinations(axes, 2)
    )


def test_the_tilt_allowed_shrinks_with_the_speed(go2):
    def tilt_at(speed):
        state, speeds = standing(go2), Vec3(speed, 0.0, 0.0)
        command = core.Command(speeds=speeds, posture=(1.0, 0.0, state.trunk.stand_height))
        parts = state.limits, state.trunk, state.shapes, state.styles[EVEN]
        assert core.limit_posture(command, *parts, speeds, True) == ports.POSTURE_LIMITED
        return command.posture.roll

    assert tilt_at(2.5) < 0.6 * tilt_at(0.3)
