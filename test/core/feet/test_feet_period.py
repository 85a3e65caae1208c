"""The gait period."""

import pytest

from feelbert_ros import Config
from feelbert_ros.core.feet import period
from feelbert_ros.core.model.style import BLIND, EVEN

from support.blocks import DT, rolling, standing


def workspace_period(state):
    return period.workspace_period(state.gait, state.feet, state.shapes, state.body)


def test_the_period_takes_the_first_wheel_to_the_edge_of_its_workspace(go2):
    room = min(abs(shape.wheel.x) for shape in rolling(go2, (0, 0, 0)).shapes) - 0.05
    assert workspace_period(rolling(go2, (0, 0, 0))) == pytest.approx(1.0)
    assert workspace_period(rolling(go2, (0.05, 0, 0))) == pytest.approx(1.0)
    assert workspace_period(rolling(go2, (room / 0.6, 0, 0))) == pytest.approx(0.6, abs=1e-4)
    assert workspace_period(rolling(go2, (2.0, 0, 0))) == pytest.approx(0.4)
    later = rolling(go2, (room / 0.6, 0, 0))
    later.gait.clock = 0.25
    assert workspace_period(later) == pytest.approx(0.85, abs=1e-4)


def test_the_period_shortens_at_once_and_lengthens_gradually(go2):
    gait = standing(go2).gait
    gait.stepping, gait.period = True, 1.0
    period.follow_speed(gait, 2.0, DT)
    assert gait.period == pytest.approx(2.0 * gait.swing_time)
    period.follow_speed(gait, 0.01, DT)
    assert 0.0 < gait.period - 2.0 * gait.swing_time < 0.02


@pytest.mark.parametrize(
    ("style", "froude", "duty", "flies"),
    [
        (EVEN, 1.2, None, True),
        (EVEN, 0.3, None, False),
        (BLIND, 1.2, None, False),
        (EVEN, 1.2, 0.55, False),
    ],
)
def test_only_a_run_that_balances_has_a_flight_phase(go2, style, froude, duty, flies):
    state = standing(go2, Config(actuation="impedance", min_duty_factor=duty))
    period.size_steps(state.gait, state.styles[style], froude, DT, True)
    assert (state.gait.flight > 0.0) == flies
    assert state.gait.swing_time / DT == pytest.approx(round(state.gait.swing_time / DT))
