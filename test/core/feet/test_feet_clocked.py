"""The paper's clocked feet."""

import numpy as np

from feelbert_ros.core.feet import wheels
from feelbert_ros.core.feet.clocked import move_clocked_feet
from feelbert_ros.core.maths.vectors import flat, norm

from support.blocks import rolling


def test_each_foot_swings_once_in_a_cycle_and_keeps_up_with_its_wheel(go2):
    state, lifts = rolling(go2, (0.1, 0.0, 0.0), yaw=0.0), np.zeros(4)
    state.clock.dt, speeds = state.clock.period, state.reference.speeds
    for foot in state.feet:
        foot.position = foot.wheel
    for _ in range(round(2.0 / state.clock.dt)):
        before = np.array([foot.swinging for foot in state.feet])
        wheels.roll_tilting_wheels(state.feet, state.shapes, state.body, speeds)
        move_clocked_feet(
            state.gait, state.feet, state.shapes, state.switches, state.body, speeds, state.clock
        )
        state.body.position += state.clock.dt * speeds
        lifts += np.array([foot.swinging for foot in state.feet]) & ~before
    assert lifts.tolist() == [2, 2, 2, 2]
    assert max(norm(flat(foot.position - foot.wheel)) for foot in state.feet) < 0.02
