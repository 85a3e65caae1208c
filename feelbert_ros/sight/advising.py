"""A part of `looking.py`: the trunk's floor, and each foot's foothold and swing."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.estimate.ground import height_at, on_ground
from feelbert_ros.core.feet.foothold import foothold
from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.feet.schedule import RL, partner_of
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, cross, dot, flat, with_z
from feelbert_ros.core.state import State
from feelbert_ros.sight.map.grid import UNKNOWN, is_known
from feelbert_ros.sight.plan.clearance import shape_swing
from feelbert_ros.sight.plan.floor import VirtualFloor, bank_slowly, fit_floor, smoothed_floor
from feelbert_ros.sight.plan.footholds import FootholdSearch, choose_foothold, suit_slope
from feelbert_ros.sight.plan.route import direction_of
from feelbert_ros.sight.state import Sight

SHAPED, LANDING = 0.25, 0.85  # of a swing, after which its shape and its foothold are settled


@stage
def advise(state: State, sight: Sight, afresh: bool) -> None:
    """A foot that stands is advised once the others are about to land, as if it lifted now."""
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
    bank_slowly(outlook.floor, state.ground, state.body.heading)
    due, last = True, LANDING - state.clock.dt / state.gait.swing_time
    for foot in feet:
        due = due and (not foot.swinging or foot.progress >= last)
    for leg in range(4):
        foot = feet[leg]
        if afresh:
            outlook.feet[leg].place, sight.borne[leg] = foot.target, ZERO
        waiting = state.gait.partner_waiting and leg == partner_of(state.gait.leader)
        if afresh or (foot.progress < LANDING if foot.swinging else due or waiting):
            _advise_foot(state, sight, leg)
        sight.borne[leg] = sight.shifts[leg] if foot.swinging else sight.borne[leg]
        outlook.lean += 0.25 * FootholdSearch.lean * sight.borne[leg]


@stage
def _advise_foot(state: State, sight: Sight, leg: int) -> None:
    foot, shape, advice = state.feet[leg], state.shapes[leg], state.outlook.feet[leg]
    search, body, gait, trunk = sight.search, state.body, state.gait, state.trunk
    search.progress = foot.progress if foot.swinging else 0.0
    search.start, search.chosen = last_holds(state.feet)[leg], advice.place
    style, slope, travel = state.styles[state.style], state.ground.slope, state.reference.travel
    nominal = foothold(shape, search.progress, gait, body, state.reference, trunk, style)
    nominal = suit_slope(nominal, shape.wheel, body.heading, slope, trunk.leg_length)
    search.nominal = on_ground(state.ground, nominal)

    hip = body.position + body.rotation @ (shape.base + shape.segments.x)
    rising = with_z(travel, dot(slope, travel))
    search.hip = hip + (1.0 - search.progress) * gait.swing_time * rising
    search.sweep = (gait.period - gait.swing_time) * rising
    search.knee = direction_of(body.heading @ flat(-shape.segments.z))
    _suit_partner(state, sight, leg, foot.wheel)

    advice.place = choose_foothold(sight.grid, search, sight.able)
    sight.shifts[leg] = flat(advice.place - nominal)
    advice.seen = is_known(advice.place.z)
    if advice.seen and search.progress < SHAPED:
        shape_swing(advice, sight.grid, search.start, advice.place, sight.able.up)


@stage
def _suit_partner(state: State, sight: Sight, leg: int, wheel: Vec3) -> None:
    """The foot diagonally opposite bears the body with this one. The front one chooses first."""
    search, partner = sight.search, partner_of(leg)
    shift, place = sight.shifts[partner], state.outlook.feet[partner].place
    search.across = direction_of(cross(UP, wheel - state.feet[partner].wheel))
    search.offset = -FootholdSearch.balance * dot(shift, search.across) / state.trunk.leg_length
    search.partner = UNKNOWN
    if leg >= RL and is_known(place.z):
        search.partner = place.z - height_at(state.ground, flat(place) - shift)
