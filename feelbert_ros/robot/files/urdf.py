"""Turns the text of a URDF into a `Description`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TypeVar
from xml.dom.minidom import Element

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import FORWARD, frozen, norm, rotation_from_rpy, skew, transform
from feelbert_ros.common.text import listed, suggest
from feelbert_ros.robot.anatomy import Mass
from feelbert_ros.robot.description import Description, Joint, Link, Mimic, Shape
from feelbert_ros.robot.files.markup import (
    attribute,
    child,
    children,
    cleaned,
    number,
    numbers,
    parse_xml,
)

T = TypeVar("T")
Colours = Mapping[str, tuple[float, ...] | None]

LINK_LIMIT = 2000
_JOINT_TYPES = ("revolute", "continuous", "prismatic", "fixed", "floating", "planar")
_ZERO = (0.0, 0.0, 0.0)


def parse_urdf(text: str, folder: Path | None = None) -> Description:
    """The robot in `text`, which came from a file in `folder`, if from any."""
    text = cleaned(text)
    robot = parse_xml(text).documentElement
    assert robot is not None
    if robot.tagName != "robot":
        raise ValueError(f"not a URDF: it begins with <{robot.tagName}>, not <robot>")
    if "<xacro:" in text:
        raise ValueError("the description is xacro, not URDF: expand it, or give its file's path")
    if len(children(robot, "link")) > LINK_LIMIT:
        raise ValueError(f"the URDF has more than the limit of {LINK_LIMIT} links")
    colours = _named_colours(robot)
    links = _by_name(robot, "link", lambda element: _link(element, colours))
    joints = _by_name(robot, "joint", _joint)
    root, ordered = _tree(links, joints)
    return Description(
        name=attribute(robot, "name") or "robot",
        text=text.strip() + "\n",
        folder=folder,
        root_link=root,
        links={name: links[name] for name in (root, *(joint.child for joint in ordered))},
        joints={joint.name: joint for joint in ordered},
        imu_sensors=_imu_sensors(robot),
        initial_positions=_initial_positions(robot),
        notes=_version_notes(robot) if "quat_xyzw" in text else (),
    )


def _by_name(robot: Element, tag: str, read: Callable[[Element], T]) -> dict[str, T]:
    found: dict[str, T] = {}
    for element in children(robot, tag):
        name = attribute(element, "name")
        if not name:
            raise ValueError(f"{tag} number {len(found) + 1} has no name")
        if name in found:
            raise ValueError(f"two {tag}s are named '{name}'")
        try:
            found[name] = read(element)
        except ValueError as error:
            raise ValueError(f"{tag} '{name}': {error}") from None
    return found


def _tree(links: Mapping[str, Link], joints: Mapping[str, Joint]) -> tuple[str, list[Joint]]:
    """The root link, and the joints from it outwards."""
    if not links:
        raise ValueError("the URDF has no links")
    above: dict[str, Joint] = {}
    below: dict[str, list[Joint]] = {name: [] for name in links}
    for joint in joints.values():
        for end in (joint.parent, joint.child):
            if end not in links:
                hint = suggest(end, links)
                raise ValueError(f"joint '{joint.name}' names the missing link '{end}'; {hint}")
        if joint.child in above:
            both = f"'{above[joint.child].name}' and '{joint.name}'"
            raise ValueError(f"link '{joint.child}' is the child of two joints, {both}")
        above[joint.child] = joint
        below[joint.parent].append(joint)
    roots = [name for name in links if name not in above]
    if len(roots) > 1:
        raise ValueError(f"no joint connects the links {listed(roots)}, and a URDF has one root")
    ordered = list(below[roots[0]]) if roots else []
    for joint in ordered:
        ordered.extend(below[joint.child])
    if len(ordered) < len(joints):
        looped = min(set(joints) - {joint.name for joint in ordered})
        raise ValueError(f"joint '{looped}' is in or beyond a loop, and a URDF must be a tree")
    root = roots[0]
    if len(below[root]) == 1 and ordered[0].type in ("floating", "planar"):
        return ordered[0].child, ordered[1:]
    return root, ordered


def _origin(element: Element) -> Array:
    origin = child(element, "origin")
    rotation = rotation_from_rpy(np.array(numbers(origin, "rpy", _ZERO)))
    if attribute(origin, "quat_xyzw"):
        if attribute(origin, "rpy"):
            raise ValueError("<origin> has both rpy and quat_xyzw: remove one")
        rotation = _rotation_of(np.array(numbers(origin, "quat_xyzw", (0.0, 0.0, 0.0, 1.0))))
    return frozen(transform(rotation, np.array(numbers(origin, "xyz", _ZERO))))


def _rotation_of(quaternion: Array) -> Array:
    if norm(quaternion) < 1e-9:
        raise ValueError('<origin> has a quat_xyzw of zero; no rotation is "0 0 0 1"')
    unit = quaternion / norm(quaternion)
    turn = skew(unit[:3])
    return np.asarray(np.eye(3) + 2.0 * (unit[3] * turn + turn @ turn))


def _version_notes(robot: Element) -> tuple[str, ...]:
    if attribute(robot, "version") in ("", "1.0"):
        return ('ROS ignores quat_xyzw, which is read here, unless <robot> has version="1.1".',)
    return ()


def _joint(element: Element) -> Joint:
    kind = attribute(element, "type")
    if kind not in _JOINT_TYPES:
        raise ValueError(f"its type cannot be '{kind}'; {suggest(kind, _JOINT_TYPES)}")
    ends = {end: attribute(child(element, end), "link") for end in ("parent", "child")}
    for end, link in ends.items():
        if not link:
            raise ValueError(f'it has no <{end} link="...">')
    axis = FORWARD
    if kind in ("revolute", "continuous", "prismatic"):
        axis = np.array(numbers(child(element, "axis"), "xyz", (1.0, 0.0, 0.0)))
        if norm(axis) < 1e-9:
            raise ValueError("its axis is zero")
    limit, dynamics, mimic = (child(element, tag) for tag in ("limit", "dynamics", "mimic"))
    lower, upper = _range(limit) if kind in ("revolute", "prismatic") else (-math.inf, math.inf)
    follows = Mimic(
        attribute(mimic, "joint"), number(mimic, "multiplier", 1.0), number(mimic, "offset", 0.0)
    )
    return Joint(
        name=attribute(element, "name"),
        type=kind,
        parent=ends["parent"],
        child=ends["child"],
        origin=_origin(element),
        axis=frozen(axis / norm(axis)),
        lower=lower,
        upper=upper,
        effort=_rating(limit, "effort"),
        velocity=_rating(limit, "velocity"),
        damping=number(dynamics, "damping", 0.0),
        friction=number(dynamics, "friction", 0.0),
        mimic=follows if follows.joint else None,
    )


def _range(limit: Element | None) -> tuple[float, float]:
    lower, upper = (number(limit, end, 0.0, finite=False) for end in ("lower", "upper"))
    if lower > upper:
        raise ValueError(f"its lower limit, {lower:g}, is above its upper limit, {upper:g}")
    # CAD exporters write two zeros for a range that was never filled in.
    return (-math.inf, math.inf) if lower == upper == 0.0 else (lower, upper)


def _rating(limit: Element | None, name: str) -> float:
    """An effort or velocity limit. Exporters write 0, -1, inf or the largest float for none."""
    value = number(limit, name, 0.0, finite=False)
    return value if 1e-9 < value < 1e12 else 0.0


def _link(element: Element, colours: Colours) -> Link:
    def shapes(tag: str) -> tuple[Shape, ...]:
        found = (_shape(entry, colours) for entry in children(element, tag))
        return tuple(shape for shape in found if shape is not None)

    inertial = _inertial(child(element, "inertial"))
    return Link(attribute(element, "name"), inertial, shapes("visual"), shapes("collision"))


def _inertial(element: Element | None) -> Mass | None:
    if element is None:
        return None
    mass = number(child(element, "mass"), "value", 0.0)
    if mass < 0.0:
        raise ValueError(f"its mass is negative, {mass:g} kg")
    inertia = child(element, "inertia")
    xx, xy, xz, yy, yz, zz = (
        number(inertia, name, 0.0) for name in ("ixx", "ixy", "ixz", "iyy", "iyz", "izz")
    )
    tensor = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    origin = _origin(element)
    return Mass(mass, origin[:3, 3], frozen(origin[:3, :3] @ tensor @ origin[:3, :3].T))


def _shape(element: Element, colours: Colours) -> Shape | None:
    """The shape, or None if it is of an unknown kind or has no extent."""
    geometry = next(iter(children(child(element, "geometry"))), None)
    kind = "" if geometry is None else geometry.tagName
    material = child(element, "material")
    colour = _colour(material) or colours.get(attribute(material, "name"))
    if kind == "mesh":
        filename = attribute(geometry, "filename")
        is_uniform = len(attribute(geometry, "scale").split()) == 1
        scale = numbers(geometry, "scale", (1.0,) if is_uniform else (1.0, 1.0, 1.0))
        scale = scale * 3 if is_uniform else scale
        return Shape(kind, _origin(element), (), filename, scale, colour) if filename else None
    if kind == "box":
        size = numbers(geometry, "size", _ZERO)
    elif kind in ("cylinder", "capsule"):
        size = (number(geometry, "radius", 0.0), number(geometry, "length", 0.0))
    elif kind == "sphere":
        size = (number(geometry, "radius", 0.0),)
    else:
        return None
    return Shape(kind, _origin(element), size, colour=colour) if min(size) > 0.0 else None


def _colour(material: Element | None) -> tuple[float, ...] | None:
    colour = child(material, "color")
    with suppress(ValueError):  # a colour is no reason to refuse a robot
        if attribute(colour, "rgba"):
            return tuple(min(max(part, 0.0), 1.0) for part in numbers(colour, "rgba", (0.0,) * 4))
    return None


def _named_colours(robot: Element) -> Colours:
    """The materials that can be named: those of the robot, and those defined in a visual."""
    visuals = (visual for link in children(robot, "link") for visual in children(link, "visual"))
    materials = (found for owner in (*visuals, robot) for found in children(owner, "material"))
    named = ((attribute(material, "name"), _colour(material)) for material in materials)
    return {name: colour for name, colour in named if name and colour}


def _initial_positions(robot: Element) -> dict[str, float]:
    found = {}
    for joint in (j for part in children(robot, "ros2_control") for j in children(part, "joint")):
        interfaces = [i for i in children(joint) if attribute(i, "name") == "position"]
        for parameter in (p for owner in (joint, *interfaces) for p in children(owner, "param")):
            if attribute(parameter, "name") in ("initial_value", "initial_position"):
                with suppress(ValueError):  # it is only a hint
                    value = float(getattr(parameter.firstChild, "data", ""))
                    found[attribute(joint, "name")] = value if math.isfinite(value) else 0.0
    return found


def _imu_sensors(robot: Element) -> tuple[str, ...]:
    links = [
        attribute(owner, "reference") or attribute(child(sensor, "parent"), "link")
        for owner in (robot, *children(robot, "gazebo"))
        for sensor in children(owner, "sensor")
        if attribute(sensor, "type") == "imu" or child(sensor, "imu") is not None
    ]
    return tuple(dict.fromkeys(link for link in links if link))
