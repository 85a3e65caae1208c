"""A leg's Jacobian and dynamics in the standing pose."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.robot.anatomy import Leg, Mass


def joint_rates(leg: Leg) -> Array:
    """J⁻¹: its columns are the joint rates that move the foot at 1 m/s along x, y and z."""
    return np.asarray(np.linalg.inv(np.cross(leg.axes, leg.foot - leg.pivots).T), dtype=float)


def joint_inertia(leg: Leg) -> Array:
    """Σ m·Jvᵀ·Jv + Jωᵀ·I·Jω over the links."""
    inertia = np.zeros((3, 3))
    for link, linear, angular in _link_jacobians(leg):
        inertia += link.mass * linear @ linear.T + angular @ link.inertia @ angular.T
    return inertia


def recoil(leg: Leg, centre: Array) -> Array:
    """(2, 3, 3): the force, and the moment about `centre`, per unit of the foot's acceleration."""
    force, moment = np.zeros((2, 3, 3))
    for link, linear, angular in _link_jacobians(leg):
        force += link.mass * linear
        moment += link.mass * np.cross(link.centre - centre, linear) + angular @ link.inertia
    return np.array([force.T, moment.T]) @ joint_rates(leg)


def _link_jacobians(leg: Leg) -> Iterator[tuple[Mass, Array, Array]]:
    """Each link, with the velocity of its centre and its spin per joint rate, a row a joint."""
    for index, link in enumerate(leg.links):
        angular = leg.axes * (np.arange(3) <= index)[:, None]
        yield link, np.cross(angular, link.centre - leg.pivots), angular
