"""Works out a robot's `Anatomy` from its `Description`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Protocol

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import frozen, norm
from feelbert_ros.common.text import listed
from feelbert_ros.robot.anatomy import Anatomy, Leg
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.dissection.estimates import with_estimates
from feelbert_ros.robot.dissection.facing import facing_advice, root_mount, side_notes, turned
from feelbert_ros.robot.dissection.feet import foot_depth
from feelbert_ros.robot.dissection.imu import find_imu
from feelbert_ros.robot.dissection.knees import choose_postures, zero_pose_notes
from feelbert_ros.robot.dissection.legs import find_legs, with_toes_fixed
from feelbert_ros.robot.dissection.limits import (
    limit_notes,
    max_speeds,
    max_torques,
    with_ratings,
    without_seizure,
    working_range,
)
from feelbert_ros.robot.dissection.masses import Bodies, weigh
from feelbert_ros.robot.dissection.stance import Pose, Stance

_ASSUMED_FOOT = 0.04  # of the leg's length
_POINT_FOOT = 0.005
_TOP_HEAVY = 0.1  # leg lengths from the hips up to the centre of mass


class RobotSettings(Protocol):
    """The settings that bear on the anatomy. `Config` has them; None means from the URDF."""

    @property
    def feet(self) -> Sequence[str] | None: ...
    @property
    def imu_link(self) -> str | None: ...
    @property
    def knees(self) -> str | None: ...
    @property
    def stand_height(self) -> float | None: ...
    @property
    def stance_width(self) -> float | None: ...
    @property
    def foot_radius(self) -> float | None: ...
    @property
    def max_joint_speed(self) -> float | None: ...
    @property
    def max_joint_torque(self) -> float | None: ...
    @property
    def root_rpy(self) -> Sequence[float] | None: ...
    @property
    def xacro_args(self) -> Sequence[str] | None: ...


@dataclass(frozen=True)
class Overrides:
    """`RobotSettings` as a value."""

    feet: tuple[str, ...] | None = None
    imu_link: str | None = None
    knees: str | None = None
    stand_height: float | None = None
    stance_width: float | None = None
    foot_radius: float | None = None
    max_joint_speed: float | None = None
    max_joint_torque: float | None = None
    root_rpy: tuple[float, ...] | None = None
    xacro_args: tuple[str, ...] | None = None

    def updated(self, settings: RobotSettings | None) -> Overrides:
        """These, but for those that `settings` gives."""
        if settings is None:
            return self
        given = {field.name: getattr(settings, field.name) for field in fields(self)}
        return Overrides(**vars(self) | {k: v for k, v in given.items() if v is not None})


def dissect(description: Description, overrides: Overrides) -> tuple[Description, Anatomy]:
    """The robot as it is taken to be, with what was turned, estimated or left out, and its anatomy.

    A `ValueError` says in one sentence why the robot cannot walk.
    """
    description, toe_notes = with_toes_fixed(turned(description, overrides.root_rpy))
    chains, leg_notes = find_legs(description, overrides.feet)
    chains = [
        with_ratings(c, overrides.max_joint_speed, overrides.max_joint_torque) for c in chains
    ]
    description, mass_notes = with_estimates(description, chains)
    bodies = weigh(description, chains)
    description, friction_notes = without_seizure(description, chains, bodies.mass)
    advice = facing_advice(description, chains)
    facing_notes = side_notes(chains) if advice is None else [f"B{advice[1:]}."]
    notes = [*facing_notes, *description.notes, *toe_notes, *leg_notes, *mass_notes]
    try:
        return description, _anatomy(description, chains, bodies, overrides, notes + friction_notes)
    except ValueError as error:
        raise ValueError(f"{error}; {advice}" if advice else str(error)) from None


def _anatomy(
    description: Description,
    chains: Sequence[Chain],
    bodies: Bodies,
    overrides: Overrides,
    notes: list[str],
) -> Anatomy:
    imu_link, imu_notes = find_imu(description, overrides.imu_link)
    if imu_link is None and (mount := root_mount(description)):
        imu_link = mount.child
    postures, knee_notes = choose_postures(
        chains, bodies, description.initial_positions, overrides.knees
    )
    stance = Stance(chains, postures, bodies, overrides.stance_width)
    standing, radius, foot_notes = _stand(description, chains, stance, overrides)
    resting = stance.resting(standing)
    legs = tuple(_leg(i, chains[i], bodies, standing[i], resting[i]) for i in range(4))
    imu_pose = description.link_poses()[imu_link or description.root_link]
    notes = [
        *notes,
        *foot_notes,
        *knee_notes,
        *zero_pose_notes(chains, standing),
        *_idle_notes(description, chains),
        *limit_notes(chains, bodies.mass),
        *_stance_notes(chains, bodies, stance, standing),
        *imu_notes,
    ]
    return Anatomy(
        name=description.name,
        root_link=description.root_link,
        legs=legs,
        whole=bodies.whole(chains, standing),
        stand_height=radius - float(np.mean([leg.foot[2] for leg in legs])),
        foot_radius=radius,
        imu_link=imu_link,
        imu_position=frozen(imu_pose[:3, 3]),
        imu_rotation=frozen(imu_pose[:3, :3]),
        notes=tuple(dict.fromkeys(notes)),
    )


def _stand(
    description: Description, chains: Sequence[Chain], stance: Stance, overrides: Overrides
) -> tuple[Pose, float, list[str]]:
    """The standing pose, the foot's radius, and notes."""
    width = overrides.stance_width
    cause = "" if width is None else f" with a 'stance_width' of {width:g} m"
    try:
        pose = stance.best()
    except ValueError as error:
        raise ValueError(f"{error}{cause}") from None
    radius = overrides.foot_radius
    notes: list[str] = []
    if radius is None:
        radius, notes = _foot_radius(description, chains, pose)
    if overrides.stand_height is not None:
        usual = radius - stance.feet(pose)[0, 2]
        cause += f" at a 'stand_height' of {overrides.stand_height:g} m (unset, {usual:.3f} m)"
        wanted = stance.at(radius - overrides.stand_height)
        if wanted is None or overrides.stand_height < usual - _depth(chains[0], pose[0]):
            raise ValueError(f"the legs do not reach the ground{cause}")
        pose = wanted
    if strain := stance.strain(pose, pose):
        raise ValueError(f"the robot cannot stand{cause}: {strain}")
    return pose, radius, notes


def _depth(chain: Chain, angles: Array) -> float:
    """How far the foot is below the thigh's pivot."""
    _, pivots, foot = chain.posed(angles)
    return float(pivots[1, 2] - foot[2])


def _foot_radius(
    description: Description, chains: Sequence[Chain], pose: Pose
) -> tuple[float, list[str]]:
    joints = [joint.name for chain in chains for joint in chain.joints]
    poses = description.link_poses(dict(zip(joints, np.concatenate(pose), strict=True)))
    depths = [foot_depth(description, chain, poses) for chain in chains]
    if measured := [depth for depth in depths if depth is not None]:
        radius = float(np.median(measured))
        if radius > _POINT_FOOT * chains[0].length:
            return radius, []
        return radius, [
            f"The feet's shapes end at their origins, so each foot is taken to be a point, with a "
            f"radius of {radius:.3f} m; 'foot_radius' changes that."
        ]
    radius = _ASSUMED_FOOT * min(chain.length for chain in chains)
    return radius, [
        f"The feet have no shape that can be read (a mesh needs trimesh), so their radius is "
        f"assumed to be {radius:.3f} m; 'foot_radius' changes that."
    ]


def _leg(index: int, chain: Chain, bodies: Bodies, standing: Array, resting: Array) -> Leg:
    axes, pivots, foot = chain.posed(standing)
    working_lower, working_upper = working_range(chain, standing)
    return Leg(
        joint_names=tuple(joint.name for joint in chain.joints),
        foot_link=chain.foot_link,
        foot_in_link=frozen(chain.foot_in_link),
        foot=frozen(foot),
        axes=frozen(axes),
        pivots=frozen(pivots),
        links=bodies.leg_bodies(index, chain, standing),
        length=chain.length,
        stand_angles=frozen(standing),
        rest_angles=frozen(resting),
        lower=frozen(chain.lower),
        upper=frozen(chain.upper),
        working_lower=frozen(working_lower),
        working_upper=frozen(working_upper),
        max_speed=frozen(max_speeds(chain)),
        max_torque=frozen(max_torques(chain, bodies.mass)),
    )


def _idle_notes(description: Description, chains: Sequence[Chain]) -> list[str]:
    driven = [joint.name for chain in chains for joint in chain.joints]
    moving = (joint for joint in description.joints.values() if joint.type != "fixed")
    idle = [joint.name for joint in moving if joint.name not in driven and joint.mimic is None]
    return [f"Not driven, and taken to stay at or near zero: {listed(idle)}."] if idle else []


def _stance_notes(
    chains: Sequence[Chain], bodies: Bodies, stance: Stance, standing: Pose
) -> list[str]:
    notes = []
    loads = stance.loads(standing)
    if loads.max() > 1.0:
        leg, joint = divmod(int(loads.argmax()), 3)
        notes.append(
            f"On two feet, joint '{chains[leg].joints[joint].name}' needs {loads.max():.0%} of its "
            "effort limit, so the robot is too weak to trot."
        )
    feet = stance.feet(standing)
    centre = bodies.whole(chains, standing).centre
    offset, over_hips = centre - feet.mean(0), centre[2] - chains[0].pivots[0, 2]
    off_centre, width = norm(offset[:2]), float(np.ptp(feet[:, 1]))
    if over_hips > _TOP_HEAVY * chains[0].length and offset[2] > width:
        notes.append(
            f"The centre of mass is {offset[2]:.2f} m over feet that are {width:.2f} m apart, so "
            f"the robot may tip over sideways; `stance_width: {offset[2]:.2f}` steadies it."
        )
    if off_centre > 0.01 * chains[0].length:
        notes.append(f"The centre of mass is {off_centre:.3f} m from the middle of the feet.")
    return notes
