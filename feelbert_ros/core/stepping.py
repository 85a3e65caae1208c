"""The default's Feet Manager, joined up: a part of `walking.py`."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.estimate.ground import on_ground
from feelbert_ros.core.feet.foothold import foothold
from feelbert_ros.core.feet.phased import lift_feet
from feelbert_ros.core.feet.spline import advance_foot, aim_swing, suit_apex, take_advice
from feelbert_ros.core.feet.touchdown import avoid_stumble, end_swing, note_ground
from feelbert_ros.core.feet.wheels import roll_level_wheels
from feelbert_ros.core.maths.vectors import UP
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.state import State


@stage
def move_latched_feet(state: State, style: Style, dt: float) -> None:
    gait, feet, shapes, trunk = state.gait, state.feet, state.shapes, state.trunk
    body, reference, ground = state.body, state.reference, state.ground
    roll_level_wheels(feet, shapes, body, reference)
    for foot, felt, contact in zip(feet, state.estimate.feet, state.contacts):
        end_swing(foot, contact, style.balances)
        sole = state.estimate.position + felt.arm - trunk.foot_radius * UP
        if gait.numb or not style.balances:
            foot.dropping = False
        elif foot.swinging:
            avoid_stumble(foot, gait, felt, sole, trunk.leg_length, state.clock.coarse)
        else:
            note_ground(foot, gait, contact, sole, ground.slope, trunk.leg_length)
    lift_feet(gait, feet, shapes, body, reference, state.command.speeds, trunk, style, state.clock)
    for foot, shape, advice in zip(feet, shapes, state.outlook.feet):
        if foot.swinging:
            seen, hold = state.outlook.guides and advice.seen, advice.place
            if not seen:
                hold = foothold(shape, foot.progress, gait, body, reference, trunk, style)
                hold = on_ground(ground, hold)
            aim_swing(foot, hold, gait, dt)
            if seen and not foot.stubbed and (foot.guided or foot.progress == 0.0):
                take_advice(foot, advice)
            elif style.balances:
                suit_apex(foot, gait, shape, body, trunk.leg_length)
        advance_foot(foot, advice, gait, style, dt)
