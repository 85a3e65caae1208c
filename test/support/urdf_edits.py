"""Our Go2's URDF, to be edited into other robots."""

import copy
import xml.etree.ElementTree as ET

import numpy as np

from feelbert_ros import Config, Robot
from feelbert_ros.common.geometry import rotation_about, rotation_from_rpy, transform
from feelbert_ros.common.share import share_path
from feelbert_ros.robot.anatomy import LEG_NAMES
from feelbert_ros.robot.robot import anatomy_of

GO2 = share_path("urdf/go2.urdf")
FEET = tuple(f"{leg}_foot" for leg in LEG_NAMES)
LEG_JOINTS = tuple(f"{leg}_{part}_joint" for leg in LEG_NAMES for part in ("hip", "thigh", "calf"))


def words(values):
    return " ".join(repr(float(value)) for value in values)


def vector(element, name):
    text = "0 0 0" if element is None else element.get(name, "0 0 0")
    return np.array(text.split(), dtype=float)


def origin_of(element):
    origin = element.find("origin")
    return transform(rotation_from_rpy(vector(origin, "rpy")), vector(origin, "xyz"))


def set_origin(element, pose):
    roll = np.arctan2(pose[2, 1], pose[2, 2])
    unrolled = pose[:3, :3] @ rotation_from_rpy(np.array([-roll, 0.0, 0.0]))
    pitch, yaw = (
        np.arctan2(-unrolled[2, 0], unrolled[2, 2]),
        np.arctan2(-unrolled[0, 1], unrolled[1, 1]),
    )
    for origin in element.findall("origin"):
        element.remove(origin)
    ET.SubElement(element, "origin", xyz=words(pose[:3, 3]), rpy=words([roll, pitch, yaw]))


class Urdf:
    def __init__(self, path=GO2):
        self.root = ET.parse(path).getroot()

    def text(self):
        return ET.tostring(self.root, encoding="unicode")

    def robot(self, **settings):
        return Robot.from_description(self.text(), Config(**settings))

    def anatomy(self, **settings):
        return anatomy_of(self.robot(**settings))

    def link(self, name):
        return self.root.find(f"link[@name='{name}']")

    def joint(self, name):
        return self.root.find(f"joint[@name='{name}']")

    def joints_from(self, link):
        return [j for j in self.root.findall("joint") if j.find("parent").get("link") == link]

    def limit(self, joint, **values):
        self.joint(joint).find("limit").attrib.update({k: str(v) for k, v in values.items()})

    def strip(self, link, *tags):
        for element in [element for element in self.link(link) if element.tag in tags]:
            self.link(link).remove(element)

    def add(self, xml):
        self.root.extend(ET.fromstring(f"<robot>{xml}</robot>"))

    def attach(
        self, name, parent, kind="fixed", xyz=(0, 0, 0), rpy=(0, 0, 0), axis=(0, 1, 0), mass=0
    ):
        tensor = '<inertia ixx="1e-4" iyy="1e-4" izz="1e-4"/>'
        inertial = f'<inertial><mass value="{mass}"/>{tensor}</inertial>'
        self.add(
            f'<link name="{name}">{inertial if mass else ""}</link>'
            f'<joint name="{name}_joint" type="{kind}"><parent link="{parent}"/>'
            f'<child link="{name}"/><origin xyz="{words(xyz)}" rpy="{words(rpy)}"/>'
            f'<axis xyz="{words(axis)}"/>'
            '<limit lower="-1" upper="1" effort="5" velocity="5"/></joint>'
        )

    def remove(self, link):
        """Take away `link`, its joint and all that hangs from it."""
        for joint in self.joints_from(link):
            self.remove(joint.find("child").get("link"))
        self.root.remove(self.link(link))
        self.root.remove(self.joint(f"{link}_joint"))

    def copy_leg(self, leg, name, xyz):
        for element in list(self.root):
            if element.get("name", "").startswith(f"{leg}_"):
                twin = copy.deepcopy(element)
                for part in twin.iter():
                    part.attrib = {k: v.replace(f"{leg}_", f"{name}_") for k, v in part.items()}
                self.root.append(twin)
        self.joint(f"{name}_hip_joint").find("origin").set("xyz", words(xyz))

    def scale(self, factor):
        for element in self.root.iter():
            for name in {"xyz", "size", "radius", "length"} & set(element.attrib):
                element.set(name, words(factor * vector(element, name)))

    def reframe(self, joint_name, pose):
        """Move the frame of the joint's child by `pose`, and leave the machine as it is."""
        joint, back = self.joint(joint_name), np.linalg.inv(pose)
        link = joint.find("child").get("link")
        set_origin(joint, origin_of(joint) @ pose)
        if joint.find("axis") is not None:
            joint.find("axis").set("xyz", words(back[:3, :3] @ vector(joint.find("axis"), "xyz")))
        for element in (*self.link(link), *self.joints_from(link)):
            set_origin(element, back @ origin_of(element))

    def recalibrate(self, joint_name, sign, offset):
        """Make the joint's angle `sign * (old angle - offset)`."""
        joint = self.joint(joint_name)
        axis, limit = vector(joint.find("axis"), "xyz"), joint.find("limit")
        set_origin(joint, origin_of(joint) @ transform(rotation_about(axis, offset), np.zeros(3)))
        joint.find("axis").set("xyz", words(sign * axis))
        lower, upper = sorted(sign * (float(limit.get(end)) - offset) for end in ("lower", "upper"))
        self.limit(joint_name, lower=lower, upper=upper)
