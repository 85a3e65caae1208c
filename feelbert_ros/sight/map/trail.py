"""Where the trunk and the legs have lately been, as a cloud is older than the last tick."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, lerp
from feelbert_ros.core.model.ports import PerJoint

KEPT = 128
SPACING = 0.0045  # seconds between moments, at the least
OLDEST = 0.5  # seconds: an older cloud is stale


class Moment(Record):
    time: float
    place: Vec3  # of the root link, in the world
    angles: Vec3
    joints: PerJoint


class Trail(Record):
    now: float
    newest: int
    count: int
    moments: Annotated[list[Moment], KEPT]


@kernel
def next_moment(trail: Trail, elapsed: float) -> int:
    """The index of the moment to fill in. It replaces one that came too soon after another."""
    trail.now += elapsed
    before = trail.moments[(trail.newest + KEPT - 1) % KEPT].time
    if trail.count < 2 or trail.moments[trail.newest].time - before >= SPACING:
        trail.newest, trail.count = (trail.newest + 1) % KEPT, min(trail.count + 1, KEPT)
    trail.moments[trail.newest].time = trail.now
    return trail.newest


@kernel
def recall(trail: Trail, age: float, found: Moment) -> bool:
    """Interpolate. False if the trail does not go back that far: `found` is then its oldest."""
    found.time, later, earlier = trail.now - age, trail.newest, trail.newest
    for back in range(1, trail.count):
        if trail.moments[earlier].time <= found.time:
            break
        later, earlier = earlier, (trail.newest + KEPT - back) % KEPT
    one, other = trail.moments[earlier], trail.moments[later]
    share = clamp((found.time - one.time) / max(other.time - one.time, TINY), 0.0, 1.0)
    found.place = lerp(one.place, other.place, share)
    found.angles = lerp(one.angles, other.angles, share)
    for leg in range(4):
        found.joints[leg] = lerp(one.joints[leg], other.joints[leg], share)
    return one.time <= found.time + SPACING
