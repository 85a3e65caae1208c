"""The body's estimate, against MuJoCo's truth."""

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.core.estimate.state_estimator import correct_body, predict_body
from feelbert_ros.core.maths.vectors import Vec3

from support.blocks import DT, standing
from support.loops import Loop


@pytest.mark.parametrize(("imu", "most"), [(True, 0.06), (False, 0.15)])
def test_it_follows_the_true_velocity_through_a_curve(go2, imu, most):
    loop = Loop(go2, Config(actuation="impedance" if imu else "velocity"), flaws=4)
    twists = [result.twist[:2] for result in loop.run(4.0, Command(0.6, 0.1, 0.5))]
    assert np.sqrt(np.mean(np.square(twists - loop.true("twist")[:, :2]))) < most
    assert loop.results[-1].pose[:3] == pytest.approx(loop.truths[-1].pose[:3], abs=4.0 * most)


def test_a_foot_that_slips_counts_for_less_than_those_that_hold(go2):
    state = standing(go2)
    estimate, readings = state.estimate, state.encoders.legs
    readings[0].centre_velocity = slip = Vec3(1.0, 0.0, 0.0)
    for _ in range(20):
        readings[0].centre += DT * slip
        predict_body(estimate, state.attitude, readings, state.trunk, DT)
        for contact in state.contacts:
            contact.firm = 1.0
        correct_body(estimate, readings, state.contacts, True, 0.0, state.trunk, DT)
    assert abs(estimate.velocity.x) < 0.05  # the mean of the four feet is 0.25


def test_one_reading_of_an_impact_does_not_outweigh_feet_that_stay_put(go2):
    state, tick = standing(go2), 0.02
    estimate, readings, attitude = state.estimate, state.encoders.legs, state.attitude
    for felt in [1.0] * 20 + [6.0, 1.0]:
        attitude.specific_force = Vec3(0.0, 0.0, 9.81 * felt)
        predict_body(estimate, attitude, readings, state.trunk, tick)
        for contact in state.contacts:
            contact.firm, contact.since = 1.0, 1.0
        correct_body(estimate, readings, state.contacts, True, 0.0, state.trunk, tick)
    assert abs(estimate.velocity.z) < 0.2  # that reading adds 1 m/s
