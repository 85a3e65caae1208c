"""The feedback-linearizing law."""

import math

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.core.body import law
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3
from feelbert_ros.core.model import body as dynamics
from feelbert_ros.core.model.style import EVEN

from support.blocks import DT, standing
from support.bodies import attainable, factorise, posed


def test_on_two_feet_the_default_gives_way_sideways_and_the_paper_falls(go2):
    def untouched(config):
        state = posed(go2, config, (True, False, False, True))
        state.body.velocity = state.body.rates = ZERO
        dynamics.orient(state.body, ZERO)
        state.body.position = Vec3(0.05, -0.05, 0.3)
        factorise(state)
        wrench = attainable(state, state.trunk.mass * GRAVITY * UP, ZERO)
        return np.linalg.norm(dynamics.acceleration_under(state.trunk, state.body, wrench)[1])

    assert untouched(Config()) < 0.1 * untouched(Config.paper())


def test_a_late_loop_gets_gains_that_it_can_bear(go2):
    state = standing(go2)
    state.reference.velocity, gains = UP, state.manager.law
    state.reference.position, state.reference.sway = state.body.position, ZERO
    for most, dt, expected in ((math.inf, DT, gains.kd), (5.0, DT, 5.0), (math.inf, 0.1, 8.0)):
        gains.most_kd, state.body.velocity = most, ZERO
        parts = gains, state.body, state.reference, state.styles[EVEN]
        assert law.wanted_acceleration(*parts, dt).linear.z == pytest.approx(expected)
