"""What robot_state_publisher and RViz are given, fitted to one robot. No ROS here."""

from __future__ import annotations

from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import yaml

from feelbert_ros.control.frames import Frames
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.files.markup import element_tree
from feelbert_ros.robot.files.meshes import resolve_mesh

MODEL_TOPIC = "_feelbert/model"  # robot_state_publisher's copy, which is of no use to a simulator
GREY = "0.7 0.72 0.76 1"
_VIEWS_LEG = 0.426  # m, the length that the shipped views are made for
_PAINTED = (".dae", ".obj", ".glb", ".gltf")


def rviz_takes(prefix: str) -> bool:
    """RViz puts a slash after its TF Prefix. Any other prefix must be in the links' names."""
    return prefix[-1:] in ("", "/")


def displayed(description: Description, prefix: str) -> str:
    """The URDF, changed so that both programs show it rightly and without warnings."""
    robot = element_tree(description.text)
    freed = {joint.name for joint in Frames(description).freed}
    for joint in robot.findall("joint"):
        if joint.get("name") in freed:  # robot_state_publisher leaves these to the controller
            joint.set("type", "floating")
    children = {child.get("link") for child in robot.iterfind("joint/child")}
    for link in robot.findall("link"):
        if link.get("name") not in children:  # KDL warns of a root's inertia
            link[:] = [part for part in link if part.tag != "inertial"]
        for visual in link.findall("visual"):
            _make_visible(visual, description.folder)
    if not rviz_takes(prefix):
        for path, key in (("link", "name"), ("joint/parent", "link"), ("joint/child", "link")):
            for element in robot.iterfind(path):
                element.set(key, prefix + element.get(key, ""))
    return tostring(robot, encoding="unicode")


def _make_visible(visual: Element, folder: Path | None) -> None:
    """RViz finds only installed meshes, and paints a shape with no material red."""
    mesh = visual.find("geometry/mesh")
    name = "" if mesh is None else mesh.get("filename", "")
    if mesh is not None and (path := resolve_mesh(name, folder)) is not None:
        mesh.set("filename", path.absolute().as_uri())
    if visual.find("material") is None and not name.lower().endswith(_PAINTED):
        SubElement(SubElement(visual, "material", name="feelbert_grey"), "color", rgba=GREY)


def rviz_config(template: str, prefix: str, leg_length: float | None) -> str:
    """Without a `leg_length` the robot is not known, and robot_state_publisher is the user's."""
    config: Any = yaml.safe_load(template)
    manager = config["Visualization Manager"]
    view = manager["Views"]["Current"]
    for owner, key in ((manager["Global Options"], "Fixed Frame"), (view, "Target Frame")):
        owner[key] = prefix + owner[key]
    robot = next(each for each in manager["Displays"] if each["Name"] == "Robot")
    robot["TF Prefix"] = prefix.rstrip("/") if rviz_takes(prefix) else ""
    if leg_length is not None:
        robot["Description Topic"]["Value"] = MODEL_TOPIC
        view["Distance"] *= leg_length / _VIEWS_LEG
        view["Focal Point"]["Z"] *= leg_length / _VIEWS_LEG
    return yaml.safe_dump(config)
