"""A body over scattered feet, and the paper's constraint matrix in dense numpy."""

import itertools

import numpy as np

from feelbert_ros.core.body import constraints, law, ldq
from feelbert_ros.core.maths.vectors import Spatial, Vec3
from feelbert_ros.core.model import body as dynamics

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
