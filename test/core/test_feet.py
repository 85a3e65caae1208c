"""The Feet Manager's blocks, against the paper's tables and finite differences."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros import Config
from feelbert_ros.core.feet import period, schedule, swing, wheels
from feelbert_ros.core.maths.vectors import UP, Vec3
from feelbert_ros.core.model.body import orient

from support.loops import core_state

START, END, HEIGHT, DURATION = Vec3(0.1, -0.2, 0.0), Vec3(0.4, 0.1, 0.02), 0.05, 0.2
NAMES = ("FL", "FR", "RL", "RR")


def rolling(robot, speeds, yaw=0.7):
    state = core_state(robot, Config.paper())
    state.body.position, state.reference.speeds = Vec3(1.0, -2.0, 0.3), Vec3(*speeds)
    orient(state.body, yaw * UP)
    wheels.roll_tilting_wheels(state.feet, state.shapes, state.body, state.reference.speeds)
    return state


def workspace_period(state):
    return period.workspace_period(state.gait, state.feet, state.shapes, state.body)


def test_wheel_velocities_are_the_rates_of_their_positions(go2):
    speeds, step = (0.4, -0.3, 1.1), 1e-6
    now, later = rolling(go2, speeds), rolling(go2, speeds, 0.7 + speeds[2] * step)
    travel = complex(*speeds[:2]) * complex(math.cos(0.7), math.sin(0.7))
    for foot, moved in zip(now.feet, later.feet, strict=True):
        turning = np.subtract(moved.wheel, foot.wheel) / step
        assert foot.wheel_velocity == pytest.approx(
            turning + (travel.real, travel.imag, 0), abs=1e-5
        )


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


def test_the_period_takes_the_first_wheel_to_the_edge_of_its_workspace(go2):
    room = min(abs(shape.wheel.x) for shape in rolling(go2, (0, 0, 0)).shapes) - 0.05
    assert workspace_period(rolling(go2, (0, 0, 0))) == pytest.approx(1.0)
    assert workspace_period(rolling(go2, (0.05, 0, 0))) == pytest.approx(1.0)
    assert workspace_period(rolling(go2, (room / 0.6, 0, 0))) == pytest.approx(0.6, abs=1e-4)
    assert workspace_period(rolling(go2, (2.0, 0, 0))) == pytest.approx(0.4)
    later = rolling(go2, (room / 0.6, 0, 0))
    later.gait.clock = 0.25
    assert workspace_period(later) == pytest.approx(0.85, abs=1e-4)


def paper_swing(progress):
    return swing.arc_motion(START, END, HEIGHT, swing.eased(progress, DURATION))


def walking_swing(progress):
    return swing.running_motion(START, END, HEIGHT, progress, DURATION, 0.0)


def running_swing(progress):
    return swing.running_motion(START, END, HEIGHT, progress, DURATION, 0.8)


SWINGS = (paper_swing, walking_swing, running_swing)


@given(st.sampled_from(SWINGS), st.floats(0.01, 0.99))
def test_a_swings_rates_match_finite_differences(motion, progress):
    step = 1e-6
    change = np.subtract(motion(progress + step), motion(progress - step)) / (2 * step * DURATION)
    assert np.array(motion(progress)[1:]) == pytest.approx(change[:2], abs=1e-4)


@pytest.mark.parametrize("motion", SWINGS)
def test_a_swing_joins_its_footholds_at_rest(motion):
    for progress, place in ((0.0, START), (1.0, END)):
        assert np.array(motion(progress)[:2]) == pytest.approx(
            np.array([place, (0, 0, 0)]), abs=1e-12
        )
    assert motion(0.5)[0][2] == pytest.approx(HEIGHT + 0.01)


def test_the_papers_swing_starts_and_ends_without_acceleration():
    for progress in (1e-6, 1 - 1e-6):
        assert paper_swing(progress)[2] == pytest.approx((0, 0, 0), abs=1e-5)
