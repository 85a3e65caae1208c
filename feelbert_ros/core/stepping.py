"""The default's Feet Manager, joined up: a part of `walking.py`."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.feeling import advance_feeling, begin_swing, keep_under_hip
from feelbert_ros.core.feet.foothold import foothold, off_support
from feelbert_ros.core.feet.latched import advance_foot, aim_foot, is_on_arc
from feelbert_ros.core.feet.phased import lift_feet
from feelbert_ros.core.feet.touchdown import Touch, feel_footing, feel_ground, land_on_time
from feelbert_ros.core.feet.wariness import calm_down
from feelbert_ros.core.feet.wheels import roll_level_wheels
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, cross, norm
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.sense.grip import note_slide, regain_grip
from feelbert_ros.core.sense.levels import note_foothold
from feelbert_ros.core.state import State


class Stepping(Parameters):
    """Between the blocks of the feet."""

    press: float = tuned("L", 0.0, 0.02, "below the ground, for a foot to be felt on time", off=0.0)
    edges: float = tuned(
        "1", 0.0, 1.0, "of the slides on rough ground, which are from edges", off=0.0
    )


@stage
def move_latched_feet(state: State, style: Style, dt: float) -> None:
    gait, feet, shapes, trunk = state.gait, state.feet, state.shapes, state.trunk
    body, reference, ground = state.body, state.reference, state.ground
    roll_level_wheels(feet, shapes, body, reference)
    calm_down(gait.wary, reference.travel, body.velocity, trunk, dt)
    regain_grip(state.grip, trunk, dt)
    for leg in range(4):
        if style.feels_ground and not gait.numb:
            _feel(state, leg, dt)
        else:
            land_on_time(feet[leg], state.contacts[leg], style)
    lift_feet(gait, feet, shapes, body, reference, state.command.speeds, trunk, style, state.clock)
    falling = off_support(feet, body.position, gait.caution)
    for leg in range(4):
        foot, shape = feet[leg], shapes[leg]
        if is_on_arc(foot):
            hold = foothold(
                shape, foot.progress, falling, gait, body, reference, ground, trunk, style
            )
            aim_foot(
                foot, hold - style.feels_ground * Stepping.press * trunk.leg_length * UP, gait, dt
            )
            if foot.progress == 0.0:
                begin_swing(foot, gait)
            if foot.progress == 0.0 and style.feels_ground:
                rough = gait.wary.level
                note_foothold(state.levels, foot.start, ground.slope, rough, trunk.leg_length)
        if not style.feels_ground:
            advance_foot(foot, gait, style, dt)
            continue
        advance_feeling(foot, gait, reference.travel, dt)
        if foot.swinging:
            keep_under_hip(foot, gait, shape, body, trunk)


@stage
def _feel(state: State, leg: int, dt: float) -> None:
    estimate, trunk = state.estimate, state.trunk
    foot, contact = state.feet[leg], state.contacts[leg]
    arm, rotation = estimate.arms[leg], estimate.rotation
    carried = estimate.velocity + cross(estimate.spin, arm)
    touch = Touch(
        rotation @ state.loads.legs[leg].felt / (trunk.mass * GRAVITY),
        estimate.position + arm - trunk.foot_radius * UP,
        carried + rotation @ state.encoders.legs[leg].centre_velocity,
    )
    if foot.swinging:
        feel_ground(foot, state.gait, touch, contact, state.ground.slope, trunk.leg_length)
        return
    feel_footing(foot, state.gait, touch, state.ground.slope, trunk.leg_length, dt)
    if contact.planted:
        wary = state.gait.wary  # in a run, a foot that rolls is hard to tell from one that slides
        weight = dt * wary.calm * (1.0 - Stepping.edges * wary.level) * (1.0 - state.gait.haste)
        note_slide(state.grip, touch.force, touch.velocity, norm(estimate.velocity), trunk, weight)
