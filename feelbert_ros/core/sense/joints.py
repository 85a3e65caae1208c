"""Joint readings: checked, then turned into each foot's place and velocity on the body."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.kinematics import LegShape, Shapes, leg_pose
from feelbert_ros.core.maths.scalars import wrap
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.model.ports import Inputs, PerJoint
from feelbert_ros.core.sense.plausible import ABSURD, is_sane


class Reading(Record):
    """What one leg's encoders say."""

    angles: Vec3
    turns: Vec3  # whole revolutions, taken off the angles of continuous joints
    moved: Vec3  # the change of the angles since the last tick
    rates: Vec3
    centre: Vec3  # GE, in body axes
    centre_velocity: Vec3  # of E in the body frame
    shank_turn: Vec3  # the shank's rotation against the body since the last tick


Readings = Annotated[list[Reading], 4]


class Encoders(Record):
    legs: Readings
    heard: bool  # a usable reading has arrived
    silence: float  # seconds without one
    bad_joint: int  # why, or −1


@kernel
def read_encoders(encoders: Encoders, shapes: Shapes, inputs: Inputs, dt: float) -> bool:
    """Whether this tick's angles are usable. Missing joint velocities are differenced."""
    encoders.bad_joint = _first_bad_joint(shapes, inputs.angles)
    if encoders.bad_joint >= 0:
        encoders.silence += dt
        return False
    for leg in range(4):
        reading, shape, rates = encoders.legs[leg], shapes[leg], inputs.rates[leg]
        reading.turns = _whole_turns(shape, inputs.angles[leg])
        angles = inputs.angles[leg] - reading.turns
        reading.moved = angles - reading.angles if encoders.heard else ZERO
        reading.angles = angles
        measured = inputs.has_rates and is_sane(rates)
        reading.rates = rates if measured else reading.moved / (dt + encoders.silence)
        pose = leg_pose(shape, angles)
        reading.centre = pose.centre
        reading.centre_velocity = pose.columns.T @ reading.rates
        reading.shank_turn = pose.axes.T @ reading.moved
    encoders.silence, encoders.heard = 0.0, True
    return True


@kernel
def _first_bad_joint(shapes: Shapes, angles: PerJoint) -> int:
    """The first joint whose angle is no number, or half a turn past its limits; −1 for none."""
    for leg in range(4):
        for joint in range(3):
            angle = angles[leg][joint]
            low, high = shapes[leg].lower[joint] - math.pi, shapes[leg].upper[joint] + math.pi
            if not (low < angle < high and abs(angle) < ABSURD**2):
                return 3 * leg + joint
    return -1


@kernel
def _whole_turns(shape: LegShape, angles: Vec3) -> Vec3:
    offset, upper = angles - shape.stand_angles, shape.upper
    return Vec3(
        _turns_of(offset.x, upper.x), _turns_of(offset.y, upper.y), _turns_of(offset.z, upper.z)
    )


@kernel
def _turns_of(offset: float, upper: float) -> float:
    return 0.0 if upper < math.inf else offset - wrap(offset)
