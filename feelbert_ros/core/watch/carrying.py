"""Whether the legs carry the robot: not in the air, and not if they are too weak."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.contacts import Contacts
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.sense.loads import Loads

AVERAGING = 0.25  # √(L/g)
LIFTED, SET_DOWN = 0.3, 0.55  # of the weight
PATIENCE, LONGEST_FALL = 0.25, 1.2  # √(L/g), with an IMU that feels no fall, and otherwise
SETTLING = 0.6  # √(L/g) after being set down
UNTOUCHED, RINGING, LATE = 0.4, 0.06, 0.02  # seconds
GIVE = 0.003  # L
PULL = 0.05  # of the weight: no foot pulls, but a motor at its top speed makes it seem so
SUNK = 0.3  # of the hips' height
STRAIN = 0.7  # seconds


class Carrying(Record):
    borne: float  # the share of the weight that is on the feet
    contrary: float  # √(L/g) for which that has spoken against `aloft`
    aloft: bool
    untouched: float  # seconds for which no contact sensor has felt the ground
    give: float  # the mean height of the stance feet above their plan
    sunk: float  # seconds for which the trunk has been far too low


@kernel
def weigh_robot(carrying: Carrying, loads: Loads, up: Vec3, trunk: Trunk, dt: float) -> None:
    total = 0.0
    for load in loads.legs:
        total += max(dot(up, load.felt), -PULL * GRAVITY * trunk.mass)
    step = dt * trunk.natural_speed / trunk.leg_length
    share = clamp(total / (trunk.mass * GRAVITY), -1.0, 3.0)
    carrying.borne += step / (step + AVERAGING) * (share - carrying.borne)


@kernel
def check_aloft(carrying: Carrying, held_up: bool, trunk: Trunk, dt: float) -> None:
    """`held_up` says that the accelerometer feels the weight, so that this is no leap."""
    step = dt * trunk.natural_speed / trunk.leg_length
    contrary = carrying.borne > SET_DOWN if carrying.aloft else carrying.borne < LIFTED
    carrying.contrary = carrying.contrary + step if contrary else 0.0
    if carrying.contrary > (SETTLING if carrying.aloft else PATIENCE if held_up else LONGEST_FALL):
        carrying.aloft, carrying.contrary = not carrying.aloft, 0.0


@kernel
def seems_aloft(
    carrying: Carrying,
    contacts: Contacts,
    plans: AllJoints,
    readings: Readings,
    leg_length: float,
    dt: float,
) -> bool:
    """All that motors without a torque can tell: no sensor feels the ground, and no leg gives."""
    felt = False
    for leg in range(4):
        contact, reading, plan = contacts[leg], readings[leg], plans[leg]
        felt = felt or contact.touching or not contact.sensed
        if contact.stance_time > RINGING:
            miss = reading.angles - plan.angles + LATE * plan.rates
            carrying.give += dt / UNTOUCHED * ((reading.columns.T @ miss).z - carrying.give)
    carrying.untouched = 0.0 if felt else carrying.untouched + dt
    return carrying.untouched > UNTOUCHED and carrying.give < GIVE * leg_length


@kernel
def height_on_legs(readings: Readings, feet: Feet, trunk: Trunk, otherwise: float) -> float:
    """Of the root link, over the feet that are down."""
    count, depth = 0, 0.0
    for leg in range(4):
        if not feet[leg].swinging:
            count, depth = count + 1, depth - readings[leg].centre.z
    return depth / count + trunk.foot_radius - trunk.centre.z if count > 0 else otherwise


@kernel
def has_sunk(
    carrying: Carrying, readings: Readings, feet: Feet, height: float, trunk: Trunk, dt: float
) -> bool:
    """Whether the root link has stayed far under the `height` that the legs are to hold it at."""
    low = height - height_on_legs(readings, feet, trunk, height) > SUNK * trunk.hip_height
    carrying.sunk = carrying.sunk + dt if low else 0.0
    return carrying.sunk > STRAIN


@kernel
def all_give_way(readings: Readings, feet: Feet, height: float, trunk: Trunk) -> bool:
    """One failed joint lowers one corner. Weak motors lower all four."""
    low = True
    for leg in range(4):
        held = trunk.foot_radius - readings[leg].centre.z - trunk.centre.z
        low = low and not feet[leg].swinging and height - held > SUNK / 3.0 * trunk.hip_height
    return low
