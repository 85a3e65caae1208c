"""The second stage of a tick: the forces, the contacts, the body and the ground, in that order.

It reads the last tick's plan, and writes to none of it.
"""

import math

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.act.gate import law_sent
from feelbert_ros.core.estimate.contact import fuse, is_planted, odds_of_force, odds_of_schedule
from feelbert_ros.core.estimate.friction import note_slide, regain_grip
from feelbert_ros.core.estimate.ground import fit_ground, follow_floor
from feelbert_ros.core.estimate.momentum import learn_from_swing, observe_leg, weigh_robot
from feelbert_ros.core.estimate.outside import observe_outside
from feelbert_ros.core.estimate.state_estimator import (
    StateEstimator,
    correct_body,
    estimate_attitude,
    predict_body,
    roll_feet,
)
from feelbert_ros.core.estimate.treads import note_foothold
from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.feet.phased import is_light
from feelbert_ros.core.maths.scalars import GRAVITY, clamp, mix
from feelbert_ros.core.maths.vectors import NOTHING, ZERO, Spatial, norm
from feelbert_ros.core.model.style import BALANCING
from feelbert_ros.core.sense.switches import vote_of
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import is_on_feet


@stage
def estimate_state(state: State, dt: float) -> None:
    balancing = is_on_feet(state.supervisor) and state.style == BALANCING and state.attitude.valid
    if state.motors.takes_torque:
        _observe_forces(state, dt)
    if balancing:
        loads, readings, attitude = state.loads, state.encoders.legs, state.attitude
        observe_outside(state.outside, loads, readings, state.shapes, attitude, state.trunk, dt)
    else:
        state.outside.steady = state.outside.sudden = NOTHING
        state.outside.motion = Spatial(state.attitude.specific_force, state.attitude.spin_in_body)
    if is_on_feet(state.supervisor) and state.policies.estimated_body:
        _estimate_body(state, balancing, dt)
    if balancing:
        _estimate_ground(state, dt)


@stage
def _observe_forces(state: State, dt: float) -> None:
    loads = state.loads
    for leg in range(4):
        load, reading, foot = loads.legs[leg], state.encoders.legs[leg], state.feet[leg]
        law = law_sent(state.outputs, leg, reading)
        observe_leg(load, loads, law, reading, state.shapes[leg], dt)
        if state.gait.stepping and is_on_feet(state.supervisor) and 0.25 < foot.progress < 0.65:
            learn_from_swing(loads, load, dt)
    weigh_robot(loads, state.body.rotation.z, state.trunk, dt)


@stage
def _estimate_body(state: State, balancing: bool, dt: float) -> None:
    estimate, attitude, trunk, gait = state.estimate, state.attitude, state.trunk, state.gait
    readings, contacts, treads = state.encoders.legs, state.contacts, state.treads
    roll_feet(estimate, readings, trunk.foot_radius, dt)
    estimate_attitude(estimate, attitude, readings, contacts, state.body, gait.stepping, dt)
    predict_body(estimate, attitude, readings, trunk, dt)
    for leg in range(4):
        foot, felt = state.feet[leg], estimate.feet[leg]
        if foot.swinging and not contacts[leg].swinging:
            note_foothold(treads, foot.start, state.ground.slope, trunk.leg_length)
        odds = odds_of_schedule(contacts[leg], foot.swinging, foot.progress, dt)
        felt.force = estimate.rotation @ state.loads.legs[leg].force / (trunk.mass * GRAVITY)
        if balancing and not state.clock.sparse:
            odds += odds_of_force(felt.force, felt.velocity / trunk.natural_speed)
        elif not balancing and is_light(gait, state.feet, leg):
            odds = -math.inf
        fuse(contacts[leg], odds, vote_of(state.switches[leg]))
    correct_body(estimate, readings, contacts, attitude.valid, gait.haste, trunk, dt)
    treads.drift = mix(treads.drift, treads.found, min(3.0 * dt / trunk.natural_time, 1.0))
    _learn_rolling(state, balancing, dt)


@stage
def _learn_rolling(state: State, balancing: bool, dt: float) -> None:
    """Legs that give under the body carry it. Those of a kinematic simulator do not."""
    estimate, count, sag = state.estimate, 0, 0.0
    for foot, felt, contact in zip(state.feet, estimate.feet, state.contacts):
        if is_planted(contact):
            planned = foot.position.z + state.trunk.foot_radius - state.body.position.z
            count, sag = count + 1, sag + felt.arm.z - planned
    estimate.sag = sag / count if count > 0 else estimate.sag
    if balancing or not state.motors.reports:
        estimate.rolling = 1.0
    elif count > 0 and state.gait.stepping:
        sag = abs(estimate.sag) if state.gait.tuning.creeps else estimate.sag  # that trims it away
        gives = sag / (StateEstimator.sag * state.trunk.leg_length) - 0.5
        estimate.rolling = clamp(estimate.rolling + gives * dt, 0.0, 1.0)


@stage
def _estimate_ground(state: State, dt: float) -> None:
    """While a push is being caught, no foot is surely on it. In a run, any may seem to slide."""
    gait, trunk, estimate = state.gait, state.trunk, state.estimate
    trusted, speed = (1.0 - gait.reflexes.push) * dt, norm(estimate.velocity)
    swings = max(trusted, 0.1 * dt) / gait.tuning.swing_time  # a wrong plane can pass for a push
    holds, rough = last_holds(state.feet), gait.reflexes.roughness
    if state.outlook.guides:
        follow_floor(state.ground, state.outlook.floor, state.outlook.rate, dt)
    else:
        fit_ground(state.ground, holds, state.body.heading, rough, swings)
    regain_grip(state.grip, trunk, dt)
    trusted *= (1.0 - gait.haste) * (not gait.numb)
    for leg in range(4):
        if is_planted(state.contacts[leg]):
            note_slide(state.grip, leg, estimate.feet[leg], speed, trunk, trusted)
        else:
            state.grip.slides[leg] = ZERO
