"""Imaginary wheels: the corners of the body's shadow, which the feet keep up with."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.core.feet.gait import Feet, Foot
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.vectors import UP, Vec3, cross, flat
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.reference.pose import Reference


@formula
def wheel_speed(speeds: Vec3, lever: Vec3) -> Vec3:
    """v★ + ψ̇★·k × KW, in the shadow frame."""
    return flat(speeds) + speeds.yaw * cross(UP, lever)


@kernel
def _roll(foot: Foot, shadow: Vec3, lever: Vec3, heading: Turn, speeds: Vec3) -> None:
    """OW = OK + KW, and its commanded velocity, in the world frame."""
    foot.wheel = shadow + lever
    foot.wheel_velocity = wheel_speed(heading @ speeds, lever)


@kernel
def roll_tilting_wheels(feet: Feet, shapes: Shapes, body: Body, speeds: Vec3) -> None:
    """The paper's are fixed to the body at the height of G, so tilting draws them in a little."""
    for leg in range(4):
        lever = flat(body.rotation @ flat(shapes[leg].wheel))
        _roll(feet[leg], flat(body.position), lever, body.heading, speeds)


@kernel
def roll_level_wheels(feet: Feet, shapes: Shapes, body: Body, reference: Reference) -> None:
    """Latched feet keep their places on the ground, whatever the body's tilt and sway."""
    shadow = flat(body.position - reference.sway)
    for leg in range(4):
        lever = body.heading @ flat(shapes[leg].wheel)
        _roll(feet[leg], shadow, lever, body.heading, reference.speeds)
