"""Whether the joint readings are new."""

import pytest

from feelbert_ros.core.maths.vectors import UP
from feelbert_ros.core.model.ports import Inputs
from feelbert_ros.core.sense.freshness import Freshness, is_stuck, judge_freshness

from support.blocks import DT


def fed(every, ticks, moving=True):
    fresh, inputs = Freshness(slowest=0.065), Inputs()
    for index in range(ticks):
        inputs.angles[0] = (index // every + 1) * UP
        judge_freshness(fresh, inputs, True, moving, 5.0 * moving, DT)
    return fresh


@pytest.mark.parametrize(("every", "slow"), [(1, False), (5, False), (10, True), (40, True)])
def test_it_tells_a_slow_stream_and_its_rate(every, slow):
    fresh = fed(every, 200)
    assert fresh.slow == slow and not is_stuck(fresh)
    assert fresh.rate == pytest.approx(slow / (every * DT))


@pytest.mark.parametrize("moving", [False, True])
def test_one_reading_may_last_only_while_the_legs_rest(moving):
    assert is_stuck(fed(1000, 30, moving)) == moving


@pytest.mark.parametrize("wait", [8, 19, 45])
def test_the_wait_for_the_first_reading_is_no_interval(wait):
    fresh, inputs = Freshness(slowest=0.065), Inputs()
    for _ in range(wait):
        judge_freshness(fresh, inputs, False, False, 0.0, DT)
    for index in range(29):
        assert not fresh.slow
        inputs.angles[0] = (index // 14 + 1) * UP
        judge_freshness(fresh, inputs, index % 14 == 0, False, 0.0, DT)
    assert fresh.slow and fresh.rate == pytest.approx(1.0 / (14 * DT))
