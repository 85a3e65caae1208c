"""A leg's Jacobian and dynamics in the standing pose."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.robot.anatomy import Anatomy, Leg, Mass

_kept = lru_cache(maxsize=32)  # each controller asks many times. No caller changes a result


@_kept
def joint_rates(leg: Leg) -> Array:
    """J⁻¹: its columns are the joint rates that move the foot at 1 m/s along x, y and z."""
    return np.asarray(np.linalg.inv(_levers(leg).T), dtype=float)


def torque_reserve(anatomy: Anatomy) -> float:
    """How many times over the weakest motor can bear the robot on two feet."""
    half = 0.5 * anatomy.whole.mass * GRAVITY
    loads = [half * _levers(leg)[:, 2] / leg.max_torque for leg in anatomy.legs]
    return 1.0 / max(float(np.abs(loads).max()), 1e-9)


def _levers(leg: Leg) -> Array:
    """Jᵀ: its rows are the foot's velocity for 1 rad/s of each joint."""
    return np.cross(leg.axes, leg.foot - leg.pivots)


def foot_speeds(anatomy: Anatomy) -> list[float]:
    """The slowest foot's top speed along x, y and z."""
    slowness = [np.abs(joint_rates(leg)) / leg.max_speed[:, None] for leg in anatomy.legs]
    return [1.0 / float(most) for most in np.max(slowness, axis=(0, 1))]


class Room(NamedTuple):
    """How far every foot can go from standing within the working ranges, to first order."""

    lengthwise: float  # m, either way
    sideways: float
    outwards: float
    tilt: float  # rad of the trunk's roll or pitch, over feet that stay put


@_kept
def room_of(anatomy: Anatomy) -> Room:
    def room(leg: Leg, *ways: Array) -> float:
        rates = np.array(ways) @ joint_rates(leg).T
        ends = np.where(rates > 0.0, leg.working_upper, leg.working_lower) - leg.stand_angles
        return float((np.abs(ends) / np.maximum(np.abs(rates), 1e-9)).min())

    x, y, _ = np.eye(3)
    each = []
    for leg in anatomy.legs:
        arm = leg.foot - anatomy.whole.centre
        roll, pitch = -arm[2] * y, -arm[2] * x  # what a hip's rise takes is limited as a height is
        tilt = room(leg, roll, -roll, pitch, -pitch)
        each.append((room(leg, x, -x), room(leg, y, -y), room(leg, np.sign(arm[1]) * y), tilt))
    return Room(*np.min(each, axis=0).tolist())


@_kept
def joint_inertia(leg: Leg) -> Array:
    """Σ m·Jvᵀ·Jv + Jωᵀ·I·Jω over the links."""
    inertia = np.zeros((3, 3))
    for link, linear, angular in _link_jacobians(leg):
        inertia += link.mass * linear @ linear.T + angular @ link.inertia @ angular.T
    return inertia


@_kept
def floating_inertia(anatomy: Anatomy) -> Array:
    """(12, 12): what the joints feel while the trunk is free to give way."""
    whole, inertia = anatomy.whole, np.zeros((12, 12))
    for index, leg in enumerate(anatomy.legs):
        inertia[3 * index : 3 * index + 3, 3 * index : 3 * index + 3] = joint_inertia(leg)
    force, moment = np.concatenate([_momenta(leg, whole.centre) for leg in anatomy.legs], axis=2)
    yielded = force.T @ force / whole.mass + moment.T @ np.linalg.solve(whole.inertia, moment)
    return np.asarray(inertia - yielded, dtype=float)


def recoil(leg: Leg, centre: Array) -> Array:
    """(2, 3, 3): the force, and the moment about `centre`, per unit of the foot's acceleration."""
    return _momenta(leg, centre) @ joint_rates(leg)


def _momenta(leg: Leg, centre: Array) -> Array:
    """(2, 3, 3): the linear momentum, and the angular one about `centre`, per joint rate."""
    force, moment = np.zeros((2, 3, 3))
    for link, linear, angular in _link_jacobians(leg):
        force += link.mass * linear
        moment += link.mass * np.cross(link.centre - centre, linear) + angular @ link.inertia
    return np.array([force.T, moment.T])


def _link_jacobians(leg: Leg) -> Iterator[tuple[Mass, Array, Array]]:
    """Each link, with the velocity of its centre and its spin per joint rate, a row a joint."""
    for index, link in enumerate(leg.links):
        angular = leg.axes * (np.arange(3) <= index)[:, None]
        yield link, np.cross(angular, link.centre - leg.pivots), angular
