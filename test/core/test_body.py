"""The Body Manager and the Body Reference, against the paper's equations in dense numpy."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros import Config
from feelbert_ros.core.body import constraints, forces, law, ldq, zmp
from feelbert_ros.core.body.manager import move_body
from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.maths import polygon
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import NOTHING, UP, ZERO, Spatial, Vec3
from feelbert_ros.core.model import body as dynamics
from feelbert_ros.core.model.style import IMAGINED
from feelbert_ros.core.sense import ground

from support.loops import core_state

PATTERNS = list(itertools.product((False, True), repeat=4))


def skew(a):
    return np.cross(np.eye(3), a)


def posed(robot, config, pattern, seed=0):
    """A moving, tilted body over scattered feet, some way from its reference."""
    random, state = np.random.default_rng(seed), core_state(robot, config)

    def some(size, around=0.0):
        return Vec3(*(around + random.uniform(-size, size, 3)).tolist())

    body, reference = state.body, state.reference
    body.position, body.velocity, body.rates = some(0.03, np.array([0, 0, 0.3])), some(1), some(2)
    dynamics.orient(body, some(0.4))
    reference.position, reference.velocity = some(0.05, np.array(body.position)), some(1)
    reference.angles, reference.rates = some(0.4), some(1)
    for foot, shape, down in zip(state.feet, state.shapes, pattern, strict=True):
        foot.position, foot.grounded = some(0.05, np.add(shape.wheel, (0, 0, 0.3))), down
    factorise(state)
    return state


def factorise(state):
    supports, factors = state.manager.supports, state.manager.factors
    for support, foot in zip(supports, state.feet, strict=True):
        support.arm, support.bearing = foot.position - state.body.position, foot.grounded
    factors.rank = constraints.build_constraints(factors.gram, supports)
    ldq.decompose(factors)


def attainable(state, force, moment):
    wanted, manager = Spatial(Vec3(*force), Vec3(*moment)), state.manager
    return law.attainable_wrench(
        manager.factors, wanted, state.trunk, state.body.rotation, manager.law.drift_cost
    )


def constraint_matrix(state, rotation=None):
    """A, in the frame whose axes are the columns of `rotation`."""
    rotation = np.eye(3) if rotation is None else rotation
    arms = [rotation.T @ np.subtract(foot.position, state.body.position) for foot in state.feet]
    blocks = [np.hstack([np.eye(3), -skew(arm)]) for arm in arms]
    return np.vstack([foot.grounded * a for foot, a in zip(state.feet, blocks, strict=True)])


@pytest.mark.parametrize("pattern", PATTERNS)
def test_ldq_factors_the_constraint_matrix(go2, pattern):
    state = posed(go2, Config.paper(), pattern)
    factors, matrix = state.manager.factors, constraint_matrix(state)
    rank = factors.rank
    assert rank == np.linalg.matrix_rank(matrix)
    basis, diagonal = np.array(factors.basis)[:rank].T, np.sqrt(factors.squares[:rank])
    lower = basis[factors.pivots]
    assert np.triu(lower) == pytest.approx(np.eye(6, rank))
    assert (np.diff(diagonal) <= 1e-12).all()
    rows = np.zeros((rank, 12))
    for row in range(rank):
        factors.weights[:] = np.eye(6)[row] * diagonal[row]
        ldq.spread_weights(factors)
        rows[row] = matrix @ factors.twist
    assert rows @ rows.T == pytest.approx(np.eye(rank), abs=1e-9)
    assert basis * diagonal @ rows == pytest.approx(matrix.T, abs=1e-9)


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


@pytest.mark.parametrize("pattern", PATTERNS)
def test_forces_are_the_least_norm_ones_inside_their_cones(go2, pattern):
    state = posed(go2, Config(actuation="impedance"), pattern)
    weight = state.trunk.mass * GRAVITY
    wrench = attainable(state, (20.0, -10.0, weight), (1.0, 2.0, -1.0))
    matrix = constraint_matrix(state)
    expected = (np.linalg.pinv(matrix.T, 1e-10) @ np.ravel(wrench)).reshape(4, 3)
    assert matrix.T @ expected.ravel() == pytest.approx(np.ravel(wrench), abs=1e-6)
    supports, friction = state.manager.supports, state.manager.law.friction
    puller = forces.share_wrench(supports, state.manager.factors, state.trunk.mass, friction)
    assert puller == (expected[:, 2].argmin() if expected[:, 2].min() < -1e-9 else -1)
    for support, force in zip(supports, expected, strict=True):
        found = support.force
        assert np.hypot(*found[:2]) <= friction * found[2] + 1e-9
        if (
            np.hypot(*force[:2])
            <= friction * force[2]
            <= friction * forces.ForceLimits.heaviest * weight
        ):
            assert found == pytest.approx(force, abs=1e-6)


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


points = st.builds(Vec3, st.floats(-1, 1), st.floats(-1, 1), st.just(0.0))


@given(points, st.lists(points, min_size=1, max_size=4))
def test_the_nearest_supported_point_is_the_projection_onto_the_hull(point, feet):
    optimize = pytest.importorskip("scipy.optimize")
    nearest = np.array(polygon.nearest_in_hull(point, tuple((feet * 4)[:4])))
    in_hull = np.vstack([np.transpose(feet), np.ones(len(feet))])
    assert optimize.nnls(in_hull, [*nearest, 1.0])[1] < 1e-5
    assert ((np.array(feet) - nearest) @ (np.array(point) - nearest) < 1e-5).all()


def test_there_is_no_tipping_moment_about_the_zmp():
    centre, force, moment = Vec3(0.3, -0.2, 0.28), Vec3(12.0, -30.0, 150.0), Vec3(2.0, -3.0, 1.0)
    point = zmp.zero_moment_point(centre, centre[2], force, moment)
    assert point[2] == 0.0
    assert (np.array(moment) + np.cross(np.subtract(centre, point), force))[:2] == pytest.approx(
        [0, 0], abs=1e-9
    )


def test_the_ground_is_the_least_squares_plane_of_the_feet(go2):
    state = posed(go2, Config(), (True,) * 4)
    for _ in range(500):
        ground.fit_ground(state.ground, last_holds(state.feet), state.body.heading, 0.0, 0.2, 0.01)
    feet = np.array([foot.position for foot in state.feet])
    fit = np.linalg.lstsq(np.column_stack([feet[:, :2], np.ones(4)]), feet[:, 2], rcond=None)[0]
    assert ground.height_at(state.ground, Vec3(0.7, -0.4, 0.0)) == pytest.approx(
        fit @ (0.7, -0.4, 1)
    )
