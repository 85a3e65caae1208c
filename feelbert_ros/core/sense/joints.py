"""Joint readings: checked, then turned into each foot's place and velocity on the body."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.kinematics import LegShape, Shapes, leg_pose
from feelbert_ros.core.maths.scalars import square, wrap
from feelbert_ros.core.maths.vectors import Mat3, Vec3, lerp
from feelbert_ros.core.model.ports import Inputs, PerJoint
from feelbert_ros.core.sense.plausible import ABSURD, is_sane
from feelbert_ros.core.sense.rates import RateCheck, check_rates

LONGEST_CHECKED = 0.065  # seconds between readings that still say something of a velocity
TAKING_UP = 0.03  # seconds in which a soft joint takes up its command


class Reading(Record):
    """What one leg's encoders say."""

    angles: Vec3
    measured: Vec3  # the last that were not presumed
    age: float  # seconds since then
    interval: float  # between this tick's and the one before; 0 if this tick's is presumed
    turns: Vec3  # whole revolutions, taken off the angles of continuous joints
    moved: Vec3  # the change of the angles since the last tick
    rates: Vec3
    check: RateCheck
    columns: Mat3  # of the Jacobian
    centre: Vec3  # GE, in body axes
    centre_velocity: Vec3  # of E in the body frame
    shank_turn: Vec3  # the shank's rotation against the body since the last tick


Readings = Annotated[list[Reading], 4]


class Encoders(Record):
    legs: Readings
    heard: bool  # a usable reading has arrived
    silence: float  # seconds without one
    since: float  # seconds since one was taken up
    interval: float  # between this tick's and the one before; 0 if this tick's is presumed
    bad_joint: int  # why, or −1


@kernel
def read_leg(
    reading: Reading, shape: LegShape, inputs: Inputs, leg: int, heard: bool, age: float
) -> None:
    """Take up angles that are `age` seconds newer. Missing or wrong velocities are differenced."""
    reading.turns = _whole_turns(shape, inputs.angles[leg])
    angles, given = inputs.angles[leg] - reading.turns, inputs.rates[leg]
    if not heard:
        reading.angles = reading.measured = angles
    rates = (angles - reading.measured) / age
    if inputs.has_rates and is_sane(given):
        if age < LONGEST_CHECKED:
            check_rates(reading.check, given, rates, age)
        if not reading.check.doubted:
            rates = given
    reading.measured = angles
    _place(reading, shape, angles, rates)


@kernel
def is_late(reading: Reading, inputs: Inputs, leg: int, moving: bool) -> bool:
    """A bus may read the legs in turn. A `moving` leg gives the very same angles meanwhile."""
    same = inputs.angles[leg] - reading.turns == reading.measured
    return moving and same and reading.age < LONGEST_CHECKED


@kernel
def presume_leg(reading: Reading, shape: LegShape, sent: Vec3, soft: bool, dt: float) -> None:
    """Between two readings, joints move as they were told. `soft` ones take that up gradually."""
    rates = lerp(reading.rates, sent, dt / (dt + soft * TAKING_UP))
    _place(reading, shape, reading.angles + dt * rates, rates)


@formula
def _place(reading: Reading, shape: LegShape, angles: Vec3, rates: Vec3) -> None:
    pose = leg_pose(shape, angles)
    reading.moved, reading.angles, reading.rates = angles - reading.angles, angles, rates
    reading.centre, reading.columns = pose.centre, pose.columns
    reading.centre_velocity = pose.columns.T @ rates
    reading.shank_turn = pose.axes.T @ reading.moved


@kernel
def first_bad_joint(shapes: Shapes, angles: PerJoint) -> int:
    """The first joint whose angle is no number, or half a turn past its limits; −1 for none."""
    for leg in range(4):
        for joint in range(3):
            angle = angles[leg][joint]
            low, high = shapes[leg].lower[joint] - math.pi, shapes[leg].upper[joint] + math.pi
            if not (low < angle < high and abs(angle) < square(ABSURD)):
                return 3 * leg + joint
    return -1


@kernel
def _whole_turns(shape: LegShape, angles: Vec3) -> Vec3:
    (x, y, z), upper = angles - shape.stand_angles, shape.upper
    return Vec3(_turns_of(x, upper.x), _turns_of(y, upper.y), _turns_of(z, upper.z))


@kernel
def _turns_of(offset: float, upper: float) -> float:
    return 0.0 if upper < math.inf else offset - wrap(offset)
