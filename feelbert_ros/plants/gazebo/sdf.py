"""The parts of SDFormat that robots and worlds share."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of_matrix
from feelbert_ros.robot.description import Shape

VERSION = "1.9"


def add(parent: Element, path: str, value: Any = None, **attributes: str) -> Element:
    """A new element. Those before a slash in `path` are made only where they are missing."""
    *above, tag = path.split("/")
    for name in above:
        found = parent.find(name)
        parent = SubElement(parent, name) if found is None else found
    element = SubElement(parent, tag, attributes)
    if value is not None:
        is_text = isinstance(value, str)
        element.text = value if is_text else " ".join(map(repr, np.ravel(value).tolist()))
    return element


def put(parent: Element, tag: str, value: Any) -> None:
    """`add`, in place of any that there is."""
    drop(parent, tag)
    add(parent, tag, value)


def drop(parent: Element, *tags: str) -> None:
    parent[:] = [child for child in parent if child.tag not in tags]


def add_pose(parent: Element, pose: Array) -> None:
    add(parent, "pose", [*pose[:3, 3], *quaternion_of_matrix(pose)], rotation_format="quat_xyzw")


def add_collision(link: Element, shape: Shape, pose: Array, friction: float) -> None:
    collision = _add_shape(link, "collision", shape, pose)
    for name in ("mu", "mu2"):
        add(collision, f"surface/friction/ode/{name}", friction)


def add_visual(link: Element, shape: Shape, pose: Array, colour: Sequence[float] | None) -> Element:
    visual = _add_shape(link, "visual", shape, pose)
    if colour is not None:
        add(visual, "material/ambient", colour)
        add(visual, "material/diffuse", colour)
    return visual


def write(root: Element, path: Path) -> Path:
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
    return path


def _add_shape(link: Element, tag: str, shape: Shape, pose: Array) -> Element:
    element = add(link, tag, name=f"{tag}_{len(link)}")
    add_pose(element, pose @ shape.origin)
    geometry = add(element, f"geometry/{shape.kind}")
    if shape.kind == "mesh":
        add(geometry, "uri", shape.filename)
        add(geometry, "scale", shape.scale)
    elif shape.kind == "box":
        add(geometry, "size", shape.size)
    else:
        for name, size in zip(("radius", "length"), shape.size, strict=False):
            add(geometry, name, size)
    return element
