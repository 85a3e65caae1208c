"""Before each tick: from the map and the last tick's plan to the tick's `Outlook`."""

import math

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.estimate.contact import is_planted
from feelbert_ros.core.estimate.ground import on_ground
from feelbert_ros.core.feet.foothold import foothold
from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.feet.schedule import partner_of
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, cross, dot, flat, norm, with_z
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.style import BALANCING
from feelbert_ros.core.sense.imu import has_fallen
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import is_on_feet
from feelbert_ros.sight.clearance import shape_swing
from feelbert_ros.sight.floor import VirtualFloor, fit_floor, smoothed_floor
from feelbert_ros.sight.footholds import FootholdSearch, choose_foothold, suit_slope
from feelbert_ros.sight.grid import SUNKEN, UNKNOWN, is_known
from feelbert_ros.sight.route import Pace, survey_route
from feelbert_ros.sight.state import Sight
from feelbert_ros.sight.timing import time_steps
from feelbert_ros.sight.trail import OLDEST, next_moment
from feelbert_ros.sight.trust import check_by_touch, find_floor

UP_STEP, DOWN_STEP, GAP = 0.78, 0.8, 0.8  # L: the most that a robot which feels will try
FLAT_FOOTED = 0.35  # L: the same for any other, which is about what the map can tell
BLUR = (0.15, 0.05)  # of its distance, by which a height may be wrong: in those others, and in it
SETTLED = 0.06  # seconds of stance, after which a foot shows the ground's height
FADING = 6.0  # √(L/g), for the gains of seen ground
HALTING = (
    0.1  # √(g·L), under which it names what it stops for. Stairs down look like a drop at first
)
RELEASE = 0.3  # L of free way, from which a robot that has stopped sets off again


@stage
def look(state: State, sight: Sight) -> None:
    outlook, supervisor = state.outlook, state.supervisor
    remember(state, sight, state.clock.elapsed)
    sight.lost = sight.lost or supervisor.carried or has_fallen(state.attitude)
    guided = outlook.guides and state.gait.reflexes.roughness > 0.0
    outlook.limits, outlook.guides, outlook.warnings, outlook.hazard = False, False, 0, 0
    outlook.waits, outlook.slower, outlook.lean = False, 0.0, ZERO
    fading = state.clock.dt / (FADING * state.trunk.natural_time)
    outlook.sure = max(outlook.sure - fading, 0.0)
    if not is_on_feet(supervisor):
        sight.seen = sight.trail.now
        return
    if sight.trail.now - sight.seen > OLDEST:
        outlook.warnings = ports.SIGHT_STALE
    if sight.lost:
        return
    _touch(state, sight)
    if sight.trust.lost:
        outlook.warnings |= ports.SIGHT_DOUBTED
        return
    feels = state.style == BALANCING and not state.motors.closed_by_tick and not state.clock.sparse
    _survey(state, sight, feels)
    outlook.guides = feels and (sight.route.step > 0.0 or guided)
    outlook.relief = min(sight.route.step / Pace.rough, 1.0)
    if outlook.guides:
        outlook.sure = 1.0
        _advise(state, sight)
    else:
        for leg in range(4):
            sight.timing.borne[leg] = ZERO


@stage
def remember(state: State, sight: Sight, elapsed: float) -> None:
    """The map is in the estimate's frame, and not in `odom`, which snaps to treads."""
    drift, trail, on_feet = state.treads.drift, sight.trail, is_on_feet(state.supervisor)
    if on_feet:
        find_floor(sight.trust, sight.grid, last_holds(state.feet), sight.resting)
        speeds = state.reference.speeds
        turning = abs(speeds.yaw) * state.trunk.stance_radius
        sight.grid.walked += state.clock.dt * (norm(flat(speeds)) + turning)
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


@stage
def _survey(state: State, sight: Sight, feels: bool) -> None:
    outlook, route, able, length = state.outlook, sight.route, sight.able, state.trunk.leg_length
    able.up = (UP_STEP if feels else FLAT_FOOTED) * length
    able.down = (DOWN_STEP if feels else FLAT_FOOTED) * length
    able.gap = (GAP if feels else FLAT_FOOTED) * length
    able.sunken, able.blur = (SUNKEN if feels else FLAT_FOOTED) * length, BLUR[int(feels)]
    asked = state.body.heading @ flat(outlook.asked)
    if asked != ZERO or route.way == ZERO:
        route.way = _unit(asked, state.body.heading @ Vec3(1.0, 0.0, 0.0))
    holds = last_holds(state.feet)
    for leg in range(4):
        wheel = state.body.position + state.body.heading @ state.shapes[leg].wheel
        sight.wheels[leg] = with_z(wheel, holds[leg].z)
    speed = max(norm(asked), norm(state.reference.travel))
    braking = Pace.braking * state.limits.acceleration
    survey_route(route, sight.grid, sight.wheels, able, state.trunk, speed, braking)
    room = route.free - Pace.standoff * length
    sight.held = room < RELEASE * length * sight.held
    stopping = 0.0 if sight.held else math.sqrt(2.0 * braking * room)
    outlook.limits, outlook.top_speed = True, min(stopping, route.speed if feels else math.inf)
    halting = stopping < HALTING * state.trunk.natural_speed
    outlook.hazard = route.hazard if halting else ports.UNEVEN_AHEAD


@stage
def _advise(state: State, sight: Sight) -> None:
    outlook, feet, trunk, holds = state.outlook, state.feet, state.trunk, last_holds(state.feet)
    grid, able, way, length = sight.grid, sight.able, sight.route.way, trunk.leg_length
    lead = VirtualFloor.lead * trunk.natural_time * state.reference.travel
    floors = (
        smoothed_floor(grid, feet[0].wheel + lead, way, holds[0], able, length),
        smoothed_floor(grid, feet[1].wheel + lead, way, holds[1], able, length),
        smoothed_floor(grid, feet[2].wheel + lead, way, holds[2], able, length),
        smoothed_floor(grid, feet[3].wheel + lead, way, holds[3], able, length),
    )
    outlook.rate = VirtualFloor.rate / trunk.natural_time
    fit_floor(outlook.floor, floors, grid, lead, feet, state.body, state.shapes, able, trunk)
    for leg in range(4):
        _advise_foot(state, sight, leg)
    step = sight.route.step
    time_steps(outlook, sight.timing, state.gait, feet, way, step, trunk, state.clock.dt)


@stage
def _advise_foot(state: State, sight: Sight, leg: int) -> None:
    """A foot that stands is advised as if it lifted now."""
    foot, shape, advice = state.feet[leg], state.shapes[leg], state.outlook.feet[leg]
    search, body, style = sight.search, state.body, state.styles[state.style]
    search.progress = foot.progress if foot.swinging else 0.0
    search.start = last_holds(state.feet)[leg]
    nominal = foothold(
        shape, search.progress, state.gait, body, state.reference, state.trunk, style
    )
    slope = state.ground.slope
    nominal = suit_slope(nominal, shape.wheel, body.heading, slope, state.trunk.leg_length)
    search.nominal, search.chosen = on_ground(state.ground, nominal), advice.place
    gait, travel = state.gait, state.reference.travel
    hip = body.position + body.rotation @ (shape.base + shape.segments.x)
    rising = with_z(travel, dot(slope, travel))
    search.hip = hip + (1.0 - search.progress) * gait.swing_time * rising
    search.sweep = (gait.period - gait.swing_time) * rising
    diagonal = foot.wheel - state.feet[partner_of(leg)].wheel
    search.across = _unit(cross(UP, diagonal), ZERO)
    search.knee = _unit(body.heading @ flat(-shape.segments.z), ZERO)
    search.offset = -FootholdSearch.balance * dot(
        sight.timing.shifts[partner_of(leg)], search.across
    )
    ahead = state.outlook.feet[partner_of(leg)].place
    search.partner = (
        ahead.z - on_ground(state.ground, ahead - sight.timing.shifts[partner_of(leg)]).z
        if leg >= 2
        else UNKNOWN
    )
    advice.place = choose_foothold(sight.grid, search, sight.able)
    sight.timing.shifts[leg] = flat(advice.place - nominal)
    advice.seen = is_known(advice.place.z)
    if advice.seen and search.progress < 0.25:
        shape_swing(advice, sight.grid, search.start, advice.place, sight.able.up)


@stage
def _unit(vector: Vec3, otherwise: Vec3) -> Vec3:
    return vector / norm(vector) if norm(vector) > TINY else otherwise
