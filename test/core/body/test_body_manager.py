"""The Body Manager as a whole, against the paper's 18×18 system."""

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.core.body.manager import move_body
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import NOTHING
from feelbert_ros.core.model.style import IMAGINED

from support.bodies import PATTERNS, constraint_matrix, posed, skew


def twist_jacobian(angles):
    """The paper's J: from the rates of x, y, z, roll, pitch, yaw to the twist in the body frame."""
    roll, pitch = np.array(from_euler((angles[0], 0, 0))), np.array(from_euler((0, angles[1], 0)))
    jacobian = np.zeros((6, 6))
    jacobian[:3, :3] = np.transpose(from_euler(angles))
    jacobian[3:, 3:] = np.column_stack([[1, 0, 0], roll.T[:, 1], (roll.T @ pitch.T)[:, 2]])
    return jacobian


def paper_acceleration(state):
    """q̈₀ by the letter: the law's u_V, put into the 18×18 system in the body frame."""
    body, reference, trunk, gains = state.body, state.reference, state.trunk, state.manager.law
    rotation, rates = np.array(body.rotation), np.array([*body.velocity, *body.rates])
    jacobian, nudge = twist_jacobian(body.angles), 1e-6 * rates[3:]
    drift = (
        (twist_jacobian(nudge + body.angles) - twist_jacobian(-nudge + body.angles)) @ rates / 2e-6
    )
    twist, mass, adjoint = jacobian @ rates, np.zeros((6, 6)), np.zeros((6, 6))
    mass[:3, :3], mass[3:, 3:] = trunk.mass * np.eye(3), trunk.inertia
    adjoint[:3, :3] = adjoint[3:, 3:] = skew(twist[3:])
    adjoint[3:, :3] = skew(twist[:3])
    bias = np.array([*(-trunk.mass * GRAVITY * rotation[2]), 0, 0, 0]) - adjoint @ mass @ twist
    matrix = constraint_matrix(state, rotation)
    system = np.block([[mass, -matrix.T], [-matrix, np.zeros((12, 12))]])
    foot_terms = np.random.default_rng(5).normal(size=12)  # h₁:₄, which the law must cancel

    def model(foot_accelerations):
        given = np.concatenate([bias, foot_terms + foot_accelerations])
        return np.linalg.lstsq(system, given, rcond=1e-10)[0][:6]

    left, values, right = np.linalg.svd(matrix.T, full_matrices=False)
    rank = state.manager.factors.rank
    error = np.subtract([*reference.position, *reference.angles], [*body.position, *body.angles])
    wanted = gains.kp * error + gains.kd * ([*reference.velocity, *reference.rates] - rates)
    control = -(left * values)[:, :rank].T @ (jacobian @ wanted + drift - model(np.zeros(12)))
    return np.linalg.solve(jacobian, model(right[:rank].T @ control) - drift), wanted


def accelerate(state):
    before = np.array([*state.body.velocity, *state.body.rates])
    parts = state.manager, state.body, state.reference, state.feet, state.shapes, state.trunk
    move_body(*parts, state.styles[IMAGINED], NOTHING, 0.01)
    return ([*state.body.velocity, *state.body.rates] - before) / 0.01


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("seed", range(3))
def test_the_law_and_the_model_are_the_papers(go2, pattern, seed):
    state = posed(go2, Config.paper(), pattern, seed)
    expected, wanted = paper_acceleration(state)
    assert accelerate(state) == pytest.approx(expected, abs=1e-5)
    assert np.allclose(expected, wanted, atol=1e-5) == (sum(pattern) >= 3)
