"""A convex MPC of the same robot, to time the tick against. It does not drive anything.

The model is that of Di Carlo et al., "Dynamic Locomotion in the MIT Cheetah 3 Through Convex
Model-Predictive Control": one rigid body, small roll and pitch, and a force at each foot inside a
friction pyramid. The problem is kept sparse, set up once, and warm-started. Only OSQP's own update
and solve are timed: building the matrices in Python is left out, as compiled code would be quick.
"""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np
import osqp
from scipy import sparse

from feelbert_ros.bench.ticks import Tick
from feelbert_ros.common.arrays import Array
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.robot.anatomy import Anatomy

STEPS = 10
STEP_TIME = 0.03
FRICTION = 0.6
STATE_COST = (25.0, 25.0, 10.0, 2.0, 2.0, 50.0, 0.1, 0.1, 0.3, 0.2, 0.2, 0.1)  # φ, p, ω, v
FORCE_COST = 0.01  # with forces in units of the robot's weight
SIZE = 12 * STEPS  # of all the states, and of all the forces

_PYRAMID = np.array(
    [[1, 0, FRICTION], [-1, 0, FRICTION], [0, 1, FRICTION], [0, -1, FRICTION], [0, 0, 1]]
)


class ConvexMpc:
    def __init__(self, anatomy: Anatomy) -> None:
        self._anatomy = anatomy
        self._cost = np.concatenate([np.tile(STATE_COST, STEPS), np.full(SIZE, FORCE_COST)])
        generic = self._constraints(0.3, np.random.default_rng(0).normal(size=(STEPS, 4, 3)))
        pattern = sparse.csc_matrix(generic)
        self._columns, self._rows = np.nonzero(generic.T)
        self._solver = osqp.OSQP()
        bound = np.ones(len(generic))
        self._solver.setup(
            sparse.diags(self._cost, format="csc"),
            0 * self._cost,
            pattern,
            -bound,
            bound,
            verbose=False,
        )

    def solve(self, horizon: Sequence[Tick]) -> tuple[Array, float]:
        """The first (4, 3) forces and the microseconds taken, given a tick for each step."""
        truth, command = horizon[0].truth, horizon[0].command
        whole, yaw = self._anatomy.whole, truth.pose[5]
        rotation = np.array(from_euler(tuple(truth.pose[3:].tolist())))
        velocity, spin = truth.twist.reshape(2, 3) @ rotation.T
        centre = truth.pose[:3] + rotation @ whole.centre
        state = np.concatenate([truth.pose[3:], centre, spin, velocity])

        travel = np.array(from_euler((0.0, 0.0, yaw))) @ (command.vx, command.vy, 0.0)
        height = self._anatomy.stand_height if command.height is None else command.height
        pose = np.array([command.roll, command.pitch, yaw, *centre[:2], height + whole.centre[2]])
        rates = np.array([0.0, 0.0, command.yaw_rate, *travel])
        wanted = np.array([[*(pose + rates * STEP_TIME * (k + 1)), *rates] for k in range(STEPS)])

        arms = np.array([tick.truth.feet - tick.truth.pose[:3] for tick in horizon])
        matrix = self._constraints(yaw, arms - rotation @ whole.centre)
        given = np.zeros((STEPS, 12))
        given[:, 11] = -GRAVITY * STEP_TIME
        given[0] += self._transition(yaw) @ state
        most = np.full((STEPS, 4, 5), np.inf)
        most[:, :, 4] = [1.5 * tick.truth.contacts for tick in horizon]
        update = {
            "q": -self._cost * np.concatenate([wanted.ravel(), np.zeros(SIZE)]),
            "l": np.concatenate([given.ravel(), np.zeros(most.size)]),
            "u": np.concatenate([given.ravel(), most.ravel()]),
            "Ax": matrix[self._rows, self._columns],
        }
        start = time.perf_counter_ns()
        self._solver.update(**update)
        solution = self._solver.solve(raise_error=False).x
        microseconds = (time.perf_counter_ns() - start) / 1e3
        return whole.mass * GRAVITY * solution[SIZE : SIZE + 12].reshape(4, 3), microseconds

    @staticmethod
    def _transition(yaw: float) -> Array:
        transition = np.eye(12)
        transition[0:3, 6:9] = STEP_TIME * np.array(from_euler((0.0, 0.0, -yaw)))
        transition[3:6, 9:12] = STEP_TIME * np.eye(3)
        return transition

    def _constraints(self, yaw: float, arms: Array) -> Array:
        """Rows for x[k+1] − A·x[k] − B[k]·f[k], and then for the pyramids."""
        whole = self._anatomy.whole
        heading = np.array(from_euler((0.0, 0.0, yaw)))
        inverse_inertia = np.linalg.inv(heading @ whole.inertia @ heading.T)
        matrix = np.zeros((SIZE + 20 * STEPS, 2 * SIZE))
        matrix[:SIZE, :SIZE] = np.eye(SIZE) - np.kron(np.eye(STEPS, k=-1), self._transition(yaw))
        for step in range(STEPS):
            turning = [inverse_inertia @ np.cross(np.eye(3), arm) for arm in arms[step]]
            effect = np.vstack([whole.mass * np.hstack(turning), np.tile(np.eye(3), 4)])
            rows, column = slice(12 * step + 6, 12 * step + 12), SIZE + 12 * step
            matrix[rows, column : column + 12] = -STEP_TIME * GRAVITY * effect
        matrix[SIZE:, SIZE:] = np.kron(np.eye(4 * STEPS), _PYRAMID)
        return matrix


def horizons(run: Sequence[Tick], rate: float) -> list[Sequence[Tick]]:
    """What `solve` takes at each tick of `run`: its true contacts serve as the schedule."""
    stride = max(round(STEP_TIME * rate), 1)
    starts = range(len(run) - STEPS * stride)
    return [run[start : start + STEPS * stride : stride] for start in starts]
