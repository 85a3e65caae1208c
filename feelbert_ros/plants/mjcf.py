"""A MuJoCo model of a robot and its surroundings."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

import mujoco
import numpy as np
from defusedxml.ElementTree import parse

from feelbert_ros.common.arrays import Array
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.solids import Scale, payload_of, solid_shapes
from feelbert_ros.robot.anatomy import Anatomy, Mass
from feelbert_ros.robot.description import Description

IMU_SITE = "feelbert_imu"

# What a URDF leaves out of a geared motor, from Unitree's MuJoCo model of the Go2.
ARMATURE, JOINT_DAMPING, JOINT_FRICTION = 0.01, 0.1, 0.2


def build_model(
    description: Description, anatomy: Anatomy, conditions: Conditions, scale: Scale
) -> Any:
    """The robot on its terrain, with a gyro and an accelerometer as the model's only sensors."""
    if conditions.model is None:
        root = _from_urdf(description, anatomy, scale)
    else:
        root = _from_file(conditions.model)
    trunk = root.find("worldbody/body")
    if trunk is None:
        raise ValueError(f"{conditions.model} has no body")
    _add(trunk, "site", name=IMU_SITE, **_placed(anatomy.imu_position, anatomy.imu_rotation))
    sensors = _add(root, "sensor")
    _add(sensors, "gyro", site=IMU_SITE)
    _add(sensors, "accelerometer", site=IMU_SITE)
    if conditions.payload > 0.0:
        load = payload_of(conditions, anatomy)
        cube = _add(trunk, "body", pos=load.centre)
        _add(cube, "inertial", pos=(0, 0, 0), mass=load.mass, diaginertia=np.diag(load.inertia))
    world = _add(root, "worldbody")
    ground = {"contype": 1, "conaffinity": 1}
    _add(world, "geom", name="floor", type="plane", size=(0, 0, 1), **ground)
    for centre, half, pitch in conditions.boxes():
        turned = (math.cos(0.5 * pitch), 0.0, math.sin(0.5 * pitch), 0.0)
        _add(world, "geom", type="box", pos=centre, size=half, quat=turned, **ground)
    if conditions.grass > 0.0:
        corners = np.reshape([*conditions.rubble_area, 0.0, conditions.grass], (3, 2))
        lawn = {"pos": corners.mean(axis=1), "size": 0.5 * np.diff(corners)}
        _add(world, "geom", type="box", contype=0, conaffinity=0, **lawn)
    try:
        model = mujoco.MjModel.from_xml_string(tostring(root, encoding="unicode"))
    except ValueError as error:
        raise ValueError(f"MuJoCo cannot use this robot: {error}") from None
    model.geom_friction[:, 0] = conditions.friction
    return model


def _from_file(path: Path) -> Element:
    """Someone else's model, less its meshes, motors and sensors."""
    try:
        root: Element | None = parse(path).getroot()
    except ParseError as error:
        raise ValueError(f"{path} is not XML: {error}") from None
    if root is None or root.tag != "mujoco":
        raise ValueError(f"{path} is not a MuJoCo model")
    for parent in list(root.iter()):
        for child in list(parent):
            if child.tag in ("mesh", "actuator", "sensor", "keyframe") or "mesh" in child.attrib:
                parent.remove(child)
    return root


def _from_urdf(description: Description, anatomy: Anatomy, scale: Scale) -> Element:
    """A body for each link. Only the leg joints move; shapes collide with the ground alone."""
    root = Element("mujoco")
    least = 1e-7 * anatomy.whole.mass
    _add(root, "compiler", angle="radian", inertiafromgeom="false", balanceinertia="true")
    _add(root, "compiler", boundmass=least, boundinertia=1e-4 * least, fusestatic="true")
    _add(root, "option", cone="elliptic", impratio=100)
    _add(_add(root, "default"), "geom", contype=1, conaffinity=0)
    bodies = {description.root_link: _add(_add(root, "worldbody"), "body")}
    _add(bodies[description.root_link], "freejoint")
    names = [name for leg in anatomy.legs for name in leg.joint_names]
    for joint in description.joints.values():
        pose = joint.origin if joint.name in names else joint.pose(joint.idle_position)
        body = _add(bodies[joint.parent], "body", **_placed(pose[:3, 3], pose[:3, :3]))
        bodies[joint.child] = body
        if joint.name in names:
            hinge = _add(body, "joint", name=joint.name, axis=joint.axis)
            hinge.set("armature", _text(ARMATURE * scale.inertia))
            hinge.set("damping", _text(joint.damping or JOINT_DAMPING * scale.damping))
            hinge.set("frictionloss", _text(joint.friction or JOINT_FRICTION * scale.stiffness))
            if math.isfinite(joint.lower) and math.isfinite(joint.upper):
                hinge.set("range", _text((joint.lower, joint.upper)))
    for link in description.links.values():
        if link.inertial is not None and link.inertial.mass > 0.0:
            _add_inertial(bodies[link.name], link.inertial)
    _add_shapes(description, anatomy, bodies)
    return root


def _add_inertial(body: Element, inertial: Mass) -> None:
    moments, axes = np.linalg.eigh(inertial.inertia)
    placed = _placed(inertial.centre, axes * np.linalg.det(axes))
    _add(body, "inertial", mass=inertial.mass, diaginertia=np.abs(moments), **placed)


def _add_shapes(description: Description, anatomy: Anatomy, bodies: dict[str, Element]) -> None:
    for link, shape in solid_shapes(description, anatomy):
        halves = np.multiply(shape.size, 0.5)
        size = halves if shape.kind == "box" else (shape.size[0], *halves[1:])
        placed = _placed(shape.origin[:3, 3], shape.origin[:3, :3])
        _add(bodies[link], "geom", type=shape.kind, size=size, **placed)


def _placed(position: Array, rotation: Array) -> dict[str, Array]:
    return {"pos": position, "xyaxes": rotation.T[:2]}


def _add(parent: Element, tag: str, **attributes: Any) -> Element:
    return SubElement(parent, tag, {name: _text(value) for name, value in attributes.items()})


def _text(value: Any) -> str:
    return value if isinstance(value, str) else " ".join(map(repr, np.ravel(value).tolist()))
