"""The ground's friction, from feet that slide on it: those feel all the friction that there is."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import Vec3, flat, norm
from feelbert_ros.core.model.trunk import Trunk

SLIDING = 0.09  # the Froude number of a foot, beyond the share `BLUR` of the body's speed
BLUR = 0.25
LOADED = 0.15  # of the weight
MARGIN = 0.7  # of the friction felt, that may be used
LEAST = 0.1
LEARNING = 0.3  # √(L/g) of sliding
FORGETTING = 0.006  # of friction, in each √(L/g)
USUAL = 0.7


class Grip(Record):
    lost: float  # of the usual friction


@kernel
def note_slide(
    grip: Grip, force: Vec3, velocity: Vec3, speed: float, trunk: Trunk, dt: float
) -> None:
    """A planted foot has this `force`, in weights, and `velocity`, under a body at `speed`."""
    if force.z > LOADED and norm(flat(velocity)) > SLIDING * trunk.natural_speed + BLUR * speed:
        lost = USUAL - max(MARGIN * norm(flat(force)) / force.z, LEAST)
        step = dt * trunk.natural_speed / trunk.leg_length
        grip.lost += step / (step + LEARNING) * (max(lost, 0.0) - grip.lost)


@kernel
def regain_grip(grip: Grip, trunk: Trunk, dt: float) -> None:
    grip.lost = max(grip.lost - FORGETTING * dt * trunk.natural_speed / trunk.leg_length, 0.0)


@kernel
def share_of_grip(grip: Grip) -> float:
    return 1.0 - grip.lost / USUAL
