"""Before each tick: from the map and the last tick's plan to the tick's `Outlook`."""

import math

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.estimate.contact import is_planted
from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, clamp
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, flat, norm, with_z
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.style import BALANCING
from feelbert_ros.core.sense.imu import has_fallen
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import is_on_feet
from feelbert_ros.sight.advising import advise
from feelbert_ros.sight.map.matching import note_travel
from feelbert_ros.sight.map.trail import OLDEST, next_moment
from feelbert_ros.sight.map.trust import check_aim, check_by_touch, check_sinking, find_floor
from feelbert_ros.sight.plan.route import Pace, direction_of, judge_abilities, survey_route
from feelbert_ros.sight.state import Sight

FORWARD = Vec3(1.0, 0.0, 0.0)
MISAIM = 0.085  # a slope: about 5°
FLIGHT = 0.3  # a slope on which the height drifts too much to judge that
SETTLED = 0.06  # seconds of stance, after which a foot shows the ground's height
HALTING = 0.1  # √(g·L), under which it names a hazard: from afar, stairs down look like a drop
RELEASE = 0.3  # L of free way, from which a robot that has stopped sets off again


@stage
def look(state: State, sight: Sight) -> None:
    outlook, supervisor, reflexes = state.outlook, state.supervisor, state.gait.reflexes
    remember(state, sight, state.clock.elapsed)
    sight.lost = sight.lost or supervisor.carried or has_fallen(state.attitude)
    guided = outlook.guides
    if not outlook.limits:
        sight.route.surveyed = ZERO
    outlook.limits, outlook.guides, outlook.warnings, outlook.hazard = False, False, 0, 0
    outlook.lean = ZERO
    if not is_on_feet(supervisor):
        sight.seen, sight.trust.watching = sight.trail.now, False
        return
    if sight.trail.now - sight.seen > OLDEST:
        outlook.warnings = ports.SIGHT_STALE
    if sight.lost:
        return
    _touch(state, sight)
    sight.trust.watching = sight.trust.watching and norm(state.ground.slope) < FLIGHT
    check_aim(sight.trust, sight.grid, state.body.position, state.body.heading @ FORWARD)
    if sight.trust.lost or abs(sight.trust.misaim) > MISAIM * (
        1.0 if state.attitude.valid else 2.0
    ):
        outlook.warnings |= ports.SIGHT_DOUBTED
        return
    feels = state.style == BALANCING and not state.motors.closed_by_tick and not state.clock.sparse
    _survey(state, sight, feels)
    # It guides until the gait has calmed down, unless the feet have found what it does not show.
    calming = guided and reflexes.roughness > 0.0 and reflexes.kept == 0.0
    outlook.guides = feels and outlook.warnings == 0 and (sight.route.found.step > 0.0 or calming)
    if outlook.guides:
        outlook.relief = min(sight.route.found.step / Pace.rough, 1.0)
        advise(state, sight, not guided)


@stage
def remember(state: State, sight: Sight, elapsed: float) -> None:
    """The map is in the estimate's frame, and not in `odom`, which snaps to treads."""
    drift, trail, on_feet = state.treads.drift, sight.trail, is_on_feet(state.supervisor)
    if on_feet:
        find_floor(sight.trust, sight.grid, last_holds(state.feet), sight.resting)
        speeds, dt = state.reference.speeds, state.clock.dt
        turning = abs(speeds.yaw) * state.trunk.stance_radius
        sight.grid.walked += dt * (norm(flat(speeds)) + turning)
        note_travel(sight.matching, dt * state.reference.travel, state.ground.slope, dt * turning)
    trail.count, sight.resting = trail.count * (not sight.resting), not on_feet
    moment, sight.drift = trail.moments[next_moment(trail, elapsed)], drift
    moment.place, moment.angles = state.outputs.pose.linear + drift * UP, state.outputs.pose.angular
    for leg in range(4):
        measured = state.encoders.legs[leg].angles
        moment.joints[leg] = measured if state.motors.reports else state.joints[leg].angles


@stage
def _touch(state: State, sight: Sight) -> None:
    for leg in range(4):
        foot, contact = state.feet[leg], state.contacts[leg]
        if foot.swinging:
            sight.trust.judged[leg] = False
        elif is_planted(contact) and contact.since > SETTLED and not sight.trust.judged[leg]:
            sight.trust.judged[leg] = True
            check_by_touch(sight.trust, sight.grid, leg, foot.position)
        elif not sight.trust.judged[leg]:
            check_sinking(sight.trust, sight.grid, foot.position)


@stage
def _survey(state: State, sight: Sight, feels: bool) -> None:
    outlook, route, able, length = state.outlook, sight.route, sight.able, state.trunk.leg_length
    judge_abilities(able, feels, length)
    asked = state.body.heading @ flat(outlook.asked)
    if asked != ZERO or route.way == ZERO:
        route.way = direction_of(asked)
    holds = last_holds(state.feet)
    for leg in range(4):
        wheel = state.body.position + state.body.heading @ state.shapes[leg].wheel
        sight.wheels[leg] = with_z(wheel, holds[leg].z)
    speed = max(norm(asked), norm(state.reference.travel))
    braking = Pace.braking * clamp(state.limits.acceleration, TINY, GRAVITY)
    survey_route(route, sight.grid, sight.wheels, able, state.trunk, speed, braking, state.clock.dt)
    room = route.found.free - Pace.standoff * length
    sight.held = room < RELEASE * length * sight.held
    stopping = 0.0 if sight.held else math.sqrt(2.0 * braking * room)
    outlook.limits = True
    outlook.top_speed = min(stopping, route.found.speed if feels else math.inf)
    halting = stopping < HALTING * state.trunk.natural_speed
    outlook.hazard = route.found.hazard if halting else ports.UNEVEN_AHEAD
