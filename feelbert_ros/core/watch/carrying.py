"""Whether the legs carry the robot: not in the air, and not if they are too weak."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.contacts import Contacts
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.sense.loads import Loads

SUNK = 0.3  # of the hips' height


class LoadChecks(Parameters):
    """Lifted, or too weak."""

    averaging: float = tuned("√(L/g)", 0.1, 0.6, "of the weight on the feet")
    lifted: float = tuned("weights", 0.1, 0.45, "under which it is lifted")
    set_down: float = tuned("weights", 0.45, 0.8, "over which it is set down")
    patience: float = tuned("√(L/g)", 0.1, 1.0, "to be lifted, with an IMU that feels no fall")
    longest_fall: float = tuned("√(L/g)", 0.6, 2.5, "and otherwise")
    settling: float = tuned("√(L/g)", 0.2, 1.5, "after being set down")
    untouched: float = tuned("s", 0.2, 1.0, "without contact, for motors that take no torque")
    ringing: float = tuned("s", 0.02, 0.15, "of stance, before a leg's give is read")
    lag: float = tuned("s", 0.005, 0.05, "of the joints")
    give: float = tuned("L", 0.001, 0.008, "of legs that bear weight")
    pull: float = tuned("weights", 0.0, 0.15, "that a motor at its top speed may seem to pull")
    strain_time: float = tuned("s", 0.3, 1.5, "for which the trunk may be far too low")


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
        total += max(dot(up, load.felt), -LoadChecks.pull * GRAVITY * trunk.mass)
    step = dt * trunk.natural_speed / trunk.leg_length
    share = clamp(total / (trunk.mass * GRAVITY), -1.0, 3.0)
    carrying.borne += step / (step + LoadChecks.averaging) * (share - carrying.borne)


@kernel
def check_aloft(carrying: Carrying, held_up: bool, trunk: Trunk, dt: float) -> None:
    """`held_up` says that the accelerometer feels the weight, so that this is no leap."""
    step = dt * trunk.natural_speed / trunk.leg_length
    contrary = (
        carrying.borne > LoadChecks.set_down
        if carrying.aloft
        else carrying.borne < LoadChecks.lifted
    )
    carrying.contrary = carrying.contrary + step if contrary else 0.0
    if carrying.contrary > (
        LoadChecks.settling
        if carrying.aloft
        else LoadChecks.patience
        if held_up
        else LoadChecks.longest_fall
    ):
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
        if contact.stance_time > LoadChecks.ringing:
            miss = reading.angles - plan.angles + LoadChecks.lag * plan.rates
            carrying.give += (
                dt / LoadChecks.untouched * ((reading.columns.T @ miss).z - carrying.give)
            )
    carrying.untouched = 0.0 if felt else carrying.untouched + dt
    return (
        carrying.untouched > LoadChecks.untouched and carrying.give < LoadChecks.give * leg_length
    )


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
    return carrying.sunk > LoadChecks.strain_time


@kernel
def all_give_way(readings: Readings, feet: Feet, height: float, trunk: Trunk) -> bool:
    """One failed joint lowers one corner. Weak motors lower all four."""
    low = True
    for leg in range(4):
        held = trunk.foot_radius - readings[leg].centre.z - trunk.centre.z
        low = low and not feet[leg].swinging and height - held > SUNK / 3.0 * trunk.hip_height
    return low
