"""The last gate."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros.core.act.gate import within_limits
from feelbert_ros.core.act.joints import Demand, torque_of
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.vectors import Vec3

from support.blocks import DT, standing

triples = st.builds(Vec3, *[st.floats(-1e3, 1e3)] * 3)


@given(triples, triples, triples, triples, triples)
def test_whatever_is_asked_keeps_to_the_urdf(go2, velocity, position, effort, gains, rates):
    state = standing(go2)
    shape, reading = state.shapes[0], state.encoders.legs[0]
    reading.rates = rates
    allowed = within_limits(
        Demand(velocity, position, effort, abs(gains), abs(gains)), shape, state.motors, reading, DT
    )
    assert (np.abs(torque_of(allowed, reading)) <= np.add(shape.max_torque, 1e-6)).all()
    assert (np.abs(allowed.velocity) <= shape.max_speed).all()
    for angles in (allowed.position, reading.angles + DT * allowed.velocity):
        assert clamp_each(angles, shape.lower, shape.upper) == angles
