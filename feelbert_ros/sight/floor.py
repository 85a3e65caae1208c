"""The virtual floor (Jenelten and others, 2020): the smoothed ground that the trunk follows."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.estimate.ground import slope_through
from feelbert_ros.core.feet.gait import Feet, last_holds
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import mix, square
from feelbert_ros.core.maths.vectors import FourPoints, Vec3, flat, norm, with_z
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.sight.grid import HeightMap, index_of
from feelbert_ros.sight.route import Abilities

SAMPLES = 6  # each way


class VirtualFloor(Parameters):
    """The trunk's height and tilt over uneven ground."""

    span: float = tuned("L", 0.2, 0.9, "each way from a hip, over which the ground is averaged")
    lead: float = tuned("√(L/g)", 0.0, 1.5, "by which that looks ahead", off=0.0)
    tilt: float = tuned("1", 0.4, 1.2, "of the floor's slope that the trunk takes")
    rise: float = tuned("L", -0.1, 0.2, "of the trunk, over the steepest floor", off=0.0)
    stretch: float = tuned("1", 0.75, 1.1, "of its reach, to which a leg is let out")
    fold: float = tuned("L", 0.2, 0.6, "between a hip and its foot, at the least")
    release: float = tuned("swings", 0.1, 1.0, "after which a foot counts as at its foothold")


@kernel
def smoothed_floor(
    grid: HeightMap, place: Vec3, way: Vec3, hold: Vec3, able: Abilities, length: float
) -> Vec3:
    """The mean along `way`. Holes, walls and unseen ground count as the last ground before them."""
    total, step = 0.0, VirtualFloor.span * length / SAMPLES * way
    for side in (-1.0, 1.0):
        level = hold.z
        for sample in range(SAMPLES):
            found = grid.cells[index_of(grid, place + side * (sample + 0.5) * step)]
            height = found.surface + grid.corner.z
            usable = found.room > 0.0 and -able.down < height - level < able.up
            level = height if usable else level
            total += level
    return with_z(place, total / (2 * SAMPLES))


@kernel
def fit_floor(
    plane: PerJoint, floors: FourPoints, feet: Feet, shapes: Shapes, trunk: Trunk
) -> None:
    """Four points of a plane near those `floors`, from which each leg can reach its foot."""
    holds, length = last_holds(feet), trunk.leg_length
    highest = lowest = 0.0
    for pair in (0, 2):
        highest, lowest = math.inf, -math.inf
        for leg in range(pair, pair + 2):
            foot, ground = feet[leg], holds[leg].z
            if foot.swinging:
                share = min(foot.progress / VirtualFloor.release, 1.0)
                ground = mix(ground, foot.target.z, share)
            away = norm(flat(foot.position - foot.wheel))
            reach = VirtualFloor.stretch * shapes[leg].reach
            upright = math.sqrt(max(square(reach) - square(away), square(0.8 * trunk.hip_height)))
            highest = min(highest, ground + upright - trunk.hip_height)
            lowest = max(lowest, ground + VirtualFloor.fold * length - trunk.hip_height)
        mean = 0.5 * (floors[pair].z + floors[pair + 1].z)
        steepness = norm(slope_through(floors))
        wanted = min(max(mean + 2.0 * VirtualFloor.rise * length * steepness, lowest), highest)
        for leg in range(pair, pair + 2):
            plane[leg] = with_z(feet[leg].wheel, floors[leg].z + wanted - mean)
    middle = 0.25 * (plane[0] + plane[1] + plane[2] + plane[3])
    for leg in range(4):
        plane[leg] = with_z(plane[leg], mix(middle.z, plane[leg].z, VirtualFloor.tilt))
