"""The Gait Scheduler, against the paper's tables."""

import pytest

from feelbert_ros.core.feet import schedule
from feelbert_ros.core.maths.vectors import Vec3

from support.blocks import rolling

NAMES = ("FL", "FR", "RL", "RR")


@pytest.mark.parametrize(
    ("speeds", "order"),
    [
        ((0.3, 0, 0), "FL RR FR RL"),
        ((-0.3, 0, 0), "FL RL FR RR"),
        ((0, 0.3, 0), "FL RR RL FR"),
        ((0, -0.3, 0), "FL FR RL RR"),
        ((0, 0, 0.5), "FL RL RR FR"),
        ((0, 0, -0.5), "FL FR RR RL"),
        ((0, 0, 0), "FL FR RR RL"),
        ((0.3, 0.1, 0.2), "FL RR FR RL"),
        ((0.1, 0.3, 0.2), "FL RR RL FR"),
        ((0.05, 0, 1.0), "FL RL RR FR"),
    ],
)
def test_the_lifting_order_follows_the_predominant_motion(go2, speeds, order):
    state = rolling(go2, speeds)
    motion = schedule.predominant_motion(state.feet, state.shapes, Vec3(*speeds))
    assert " ".join(NAMES[foot] for foot in schedule.ORDERS[motion]) == order


@pytest.mark.parametrize("motion", range(4))
def test_diagonal_pairs_give_the_four_travelling_orders(motion):
    first = schedule.next_leader(motion, schedule.FR)
    second = schedule.next_leader(motion, first)
    cycle = [first, schedule.partner_of(first), second, schedule.partner_of(second)]
    start = cycle.index(schedule.FL)
    assert tuple(cycle[start:] + cycle[:start]) == schedule.ORDERS[motion]


def test_lift_off_times_are_the_wave_gaits():
    times = [schedule.lift_off_time(place, 1.0, 0.2) for place in range(4)]
    assert times == pytest.approx([0.0, 0.3, 0.5, 0.8])
