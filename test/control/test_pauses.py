"""A loop that is held up: its joints are not blamed for that, and a failed one still is."""

import numpy as np
import pytest

from feelbert_ros import Command, Config

from support.faults import PAUSES, dead_link, late_command, late_tick
from support.loops import Loop, blamed, states

WALK = Command(vx=0.3)
RL_THIGH, RL_KNEE = 7, 8


def walk_through_pauses(loop, pause, ticks):
    loop.run(1.0, WALK)
    for seconds in (0.07, 0.33, 0.18, 0.41):
        loop.run(seconds, WALK)
        pause(loop, WALK, ticks)
    loop.run(2.0, WALK)


@pytest.mark.parametrize("pause", PAUSES)
@pytest.mark.parametrize(
    ("actuation", "ideal", "ticks"),
    [
        ("velocity", True, 8),
        ("velocity", False, 4),
        ("impedance", False, 8),
        ("position", False, 8),
    ],
)
def test_it_walks_on_through_pauses(go2, actuation, ideal, ticks, pause):
    loop = Loop(go2, Config(actuation=actuation), ideal=ideal)
    walk_through_pauses(loop, pause, ticks)
    assert states(loop.results)[-1] == "walking" and not loop.results[-1].warnings
    assert np.hypot(*loop.speed()) == pytest.approx(WALK.vx, rel=0.2)
    loop.assert_sound()


@pytest.mark.parametrize("pause", [late_command, dead_link])
def test_joints_that_ran_on_in_a_pause_are_brought_back_to_their_plan(go2, pause):
    def misses(seconds):
        planned = [result.position for result in loop.run(seconds, WALK)]
        return np.abs(planned - loop.true("joint_positions", seconds)).max(axis=1)

    loop, worst = Loop(go2, ideal=True), 0.0
    for seconds in np.arange(0.6, 0.75, 0.02):
        loop.run(seconds, WALK)
        pause(loop, WALK, 8)
        after = misses(0.3)
        worst = max(worst, after[0])
        assert after[-1] < 0.12
    assert worst > 2 * 0.12


@pytest.mark.parametrize("flaws", range(6))
def test_a_limp_knee_is_named_within_two_seconds_between_long_stalls(go2, flaws):
    loop = Loop(go2, Config(actuation="impedance"), flaws=flaws)
    loop.run(1.2, WALK)
    loop.plant.fail(RL_KNEE, "limp")
    for _ in range(5):
        late_tick(loop, WALK, 10)
        loop.run(0.29, WALK)
    assert RL_KNEE in {blamed(result) for result in loop.results}


@pytest.mark.parametrize("how", ["limp", "reversed", "frozen encoder"])
@pytest.mark.parametrize("pause", PAUSES)
def test_a_failed_joint_is_named_though_the_pauses_go_on(go2, pause, how):
    loop, joint = Loop(go2), RL_THIGH if how == "reversed" else RL_KNEE
    loop.run(1.2, WALK)
    if how == "frozen encoder":
        loop.plant.fail(joint, "frozen")
    else:
        loop.plant.fail(joint, how)
    for _ in range(5):
        pause(loop, WALK, 3)
        loop.run(0.2, WALK)
    assert blamed(loop.results[-1]) == joint
