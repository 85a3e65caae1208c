"""The cameras and lidars of a Gazebo model: those that its URDF declares, and a lidar of ours."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.common.text import listed
from feelbert_ros.plants.gazebo import sdf
from feelbert_ros.plants.gazebo.model import EVERYTHING, OWN_LEGS, OWN_TRUNK, Model
from feelbert_ros.plants.solids import standing_outline
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.files.markup import element_tree

SCAN = "scan"
RATE = 10.0  # Hz, where the URDF gives none
RAYS, NEAREST, FARTHEST, NOISE = 360, 0.1, 12.0, 0.005  # of our lidar; the last three in metres
LIDAR_RISE = 0.1  # leg lengths over the robot's top

# By the type that a URDF gives, for Gazebo Classic too.
TYPES = {
    **dict.fromkeys(("ray", "gpu_ray", "lidar", "gpu_lidar"), "gpu_lidar"),
    **dict.fromkeys(("depth", "rgbd", "rgbd_camera"), "rgbd_camera"),
    "depth_camera": "depth_camera",
    "camera": "camera",
}
# What each publishes: its topic after the sensor's name in ROS, and after `/data` in Gazebo.
STREAMS = {
    "gpu_lidar": {"scan": "/data", "points": "/data/points"},
    "camera": {"image": "/data", "camera_info": "/camera_info"},
    "depth_camera": {
        "depth_image": "/data",
        "points": "/data/points",
        "camera_info": "/camera_info",
    },
    "rgbd_camera": {
        name: f"/data/{name}" for name in ("image", "depth_image", "points", "camera_info")
    },
}
OPTICAL = matrix_of(np.array([0.0, 0.0, 0.0, -0.5 * math.pi, 0.0, -0.5 * math.pi]))  # REP 103
_ALL_BUT_OWN = EVERYTHING - OWN_TRUNK - OWN_LEGS


@dataclass(frozen=True)
class Stream:
    kind: str  # scan, points, image, depth_image or camera_info
    topic: str  # in ROS
    source: str  # in Gazebo
    frame: str
    rate: float


class Eyes:
    """`frames` are those that the URDF lacks, each with its parent and its pose in that."""

    def __init__(self, model: Model, description: Description, anatomy: Anatomy) -> None:
        self._model, self._links = model, description.links
        self.streams: list[Stream] = []
        self.frames: dict[str, tuple[str, Array]] = {}
        self.notes: list[str] = []
        self._names: set[str] = set()
        left_out = []
        for link, sensor in _declared(description):
            name, kind = sensor.get("name", "sensor"), sensor.get("type", "")
            if kind in TYPES and link in self._links:
                self._add(name, link, _pose_of(sensor), _modern(sensor))
            elif kind in TYPES:
                self.notes.append(f"The sensor '{name}' is left out: there is no link '{link}'.")
            elif kind != "imu":
                left_out.append(name)
        if left_out:
            self.notes.append(
                f"Sensors other than cameras and lidars are left out: {listed(left_out)}."
            )
        if not any(stream.topic == SCAN for stream in self.streams):
            place = [*anatomy.hips[:2], lidar_height(description, anatomy) - anatomy.stand_height]
            self.notes.append("A lidar is added on the robot's back.")
            self._add(
                "lidar", description.root_link, matrix_of(np.array([*place, 0, 0, 0])), _lidar()
            )

    @property
    def has_camera(self) -> bool:
        return any(stream.kind == "camera_info" for stream in self.streams)

    def _add(self, given: str, link: str, pose: Array, sensor: Element) -> None:
        name = _unused(re.sub(r"[\W_]+", "_", given, flags=re.ASCII).strip("_"), self._names)
        self._names.add(name)
        kind, source = sensor.attrib["type"], f"/feelbert/{name}"
        frame = link if np.allclose(pose, np.eye(4)) else self._frame(name, link, pose)
        optical = frame if kind == "gpu_lidar" else self._frame(f"{name}_optical", frame, OPTICAL)
        rate, streams = float(sensor.findtext("update_rate", "")), []
        for stream, ending in STREAMS[kind].items():
            topic = f"{name}/{stream}"
            if stream == "scan" and _number(sensor, "lidar/scan/vertical/samples") > 1.0:
                continue
            if stream == "scan" and not any(each.topic == SCAN for each in self.streams):
                topic = SCAN
            seen_from = frame if stream in ("scan", "points") else optical
            streams.append(Stream(stream, topic, source + ending, seen_from, rate))
        self.streams += streams
        self.notes.append(
            f"The sensor '{given}' is published on {listed(s.topic for s in streams)}."
        )
        body, placed = self._model.place_of(link)
        sensor.set("name", f"{name}_sensor")
        sdf.add_pose(sensor, placed @ pose)
        sdf.add(sensor, "topic", f"{source}/data")
        body.append(sensor)

    def _frame(self, name: str, parent: str, pose: Array) -> str:
        frame = _unused(f"{name}_frame", {*self._links, *self.frames})
        self.frames[frame] = (parent, pose)
        return frame


def lidar_height(description: Description, anatomy: Anatomy) -> float:
    """Of our lidar over the ground, when the robot stands."""
    top = float(standing_outline(description, anatomy)[:, 2].max())
    return anatomy.stand_height + top + LIDAR_RISE * anatomy.leg_length


def plugin_notes(description: Description) -> list[str]:
    plugins = element_tree(description.text).iterfind("gazebo//plugin")
    names = dict.fromkeys(plugin.get("filename", "") for plugin in plugins)
    because = "as the plant drives the joints and reads the sensors itself"
    return [f"The URDF's plugins are left out, {because}: {listed(names)}."] if names else []


def _declared(description: Description) -> Iterator[tuple[str, Element]]:
    for extension in element_tree(description.text).findall("gazebo"):
        for sensor in extension.findall("sensor"):
            yield extension.get("reference", description.root_link).strip(), sensor


def _modern(given: Element) -> Element:
    """Only what describes the sensor itself."""
    sensor = Element("sensor", type=TYPES[given.attrib["type"]])
    sdf.add(sensor, "update_rate", _number(given, "update_rate") or RATE)
    is_lidar = sensor.get("type") == "gpu_lidar"
    body = sdf.add(sensor, "lidar" if is_lidar else "camera")
    for tag in ("ray", "lidar") if is_lidar else ("camera",):
        body.extend(given.findall(f"{tag}/*"))
    sdf.drop(body, "pose", "save", "triggered", "camera_info_topic", "optical_frame_id")
    if is_lidar:
        sdf.put(body, "visibility_mask", _ALL_BUT_OWN)
    elif body.findtext("image/format", "").strip() not in ("L8", "L16"):
        for image in body.findall("image"):
            sdf.put(image, "format", "R8G8B8")
    return sensor


def _lidar() -> Element:
    sensor = Element("sensor", type="gpu_lidar")
    last = math.pi * (1.0 - 2.0 / RAYS)
    values = {
        "scan/horizontal/samples": RAYS,
        "scan/horizontal/min_angle": -math.pi,
        "scan/horizontal/max_angle": last,
        "range/min": NEAREST,
        "range/max": FARTHEST,
        "noise/type": "gaussian",
        "noise/stddev": NOISE,
    }
    for path, value in values.items():
        sdf.add(sensor, f"lidar/{path}", value)
    return _modern(sensor)


def _pose_of(sensor: Element) -> Array:
    """In its link's frame. A camera may have a pose of its own within the sensor."""
    pose = np.eye(4)
    for element in (*sensor.findall("pose"), *sensor.findall("camera/pose")):
        numbers = _numbers(sensor, element)
        if len(numbers) not in (0, 6):
            raise ValueError(f"the <pose> of sensor '{sensor.get('name')}' must have six numbers")
        if element.get("degrees") in ("true", "1"):
            numbers[3:] = np.radians(numbers[3:])
        pose = pose @ matrix_of(numbers) if len(numbers) else pose
    return pose


def _number(sensor: Element, path: str) -> float:
    """Zero if it is missing."""
    return float(max(_numbers(sensor, sensor.find(path)), default=0.0))


def _numbers(sensor: Element, element: Element | None) -> Array:
    words = [] if element is None else (element.text or "").split()
    try:
        return np.asarray_chkfinite([float(word) for word in words])
    except ValueError:
        name = sensor.get("name")
        raise ValueError(
            f"sensor '{name}' has '{' '.join(words)}', where it needs numbers"
        ) from None


def _unused(name: str, taken: set[str]) -> str:
    name = name if name[:1].isalpha() else f"sensor_{name}".rstrip("_")
    others = (f"{name}_{number}" for number in range(2, len(taken) + 2))
    return next(each for each in (name, *others) if each not in taken)
