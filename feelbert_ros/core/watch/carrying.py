"""Whether the legs carry the robot: not in the air, and not if they are too weak."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.estimate.momentum import MomentumObserver
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.sense.switches import UNFELT, Switches

SUNK = 0.3  # of the hips' height


class LoadChecks(Parameters):
    """Lifted, or too weak."""

    lifted: float = tuned("weights", 0.1, 0.35, "under which it is lifted; twice that sets it down")
    longest_fall: float = tuned("√(L/g)", 0.6, 2.5, "to wait, if no IMU says that it is held up")
    give: float = tuned("L", 0.001, 0.008, "of legs that bear weight")
    strain_time: float = tuned("s", 0.3, 1.5, "for which the trunk may be far too low")


class Carrying(Record):
    contrary: float  # √(L/g) for which that has spoken against `aloft`
    aloft: bool
    untouched: float  # seconds for which no contact switch has felt the ground
    give: float  # the mean height of the feet above their plan
    sunk: float  # seconds for which the trunk has been far too low


@kernel
def check_aloft(carrying: Carrying, borne: float, held_up: bool, trunk: Trunk, dt: float) -> None:
    """`held_up` says that the accelerometer feels the weight, so that this is no leap."""
    contrary = borne < LoadChecks.lifted
    patience = MomentumObserver.weighing if held_up else LoadChecks.longest_fall
    if carrying.aloft:
        contrary, patience = borne > 2.0 * LoadChecks.lifted, 2.0 * MomentumObserver.weighing
    carrying.contrary = carrying.contrary + dt / trunk.natural_time if contrary else 0.0
    if carrying.contrary > patience:
        carrying.aloft, carrying.contrary = not carrying.aloft, 0.0


@kernel
def seems_aloft(
    carrying: Carrying,
    switches: Switches,
    plans: AllJoints,
    readings: Readings,
    leg_length: float,
    dt: float,
) -> bool:
    """All that motors without a torque can tell: no switch feels the ground, and no leg gives.

    Over a whole step, a delay adds nothing to the mean of a leg's error.
    """
    felt, give = False, 0.0
    for switch, plan, reading in zip(switches, plans, readings):
        felt = felt or switch.touching or not switch.fitted
        give += 0.25 * (reading.columns.T @ (reading.angles - plan.angles)).z
    carrying.give += dt / UNFELT * (give - carrying.give)
    carrying.untouched = 0.0 if felt else carrying.untouched + dt
    return carrying.untouched > UNFELT and carrying.give < LoadChecks.give * leg_length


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
