"""The topics and frames of Gazebo's cameras and lidars."""

from __future__ import annotations

from array import array
from typing import Any

from sensor_msgs.msg import CameraInfo, Image, LaserScan, PointCloud2, PointField

from feelbert_ros.common.frames import quaternion_of_matrix
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import LATCHED, outlet
from feelbert_ros.nodes.shared.transforms import transform_message, tree_kind
from feelbert_ros.nodes.shared.wire import SECOND, stamped
from feelbert_ros.plants.gazebo.eyes import Eyes, Stream
from feelbert_ros.plants.gazebo.plant import GazeboPlant
from feelbert_ros.plants.gazebo.samples import read_sample

KINDS = {
    "scan": LaserScan,
    "points": PointCloud2,
    "image": Image,
    "depth_image": Image,
    "camera_info": CameraInfo,
}
LONGEST_SILENCE = 20.0  # simulated seconds from a sensor that is listened to


class EyeOutputs:
    """A sensor is rendered only while one of its topics has a subscriber."""

    def __init__(self, host: Host, plant: GazeboPlant, eyes: Eyes, prefix: str) -> None:
        self._host, self._plant, self._prefix = host, plant, prefix
        self._routes = {
            stream.source: (stream, outlet(host.node, KINDS[stream.kind], stream.topic, 5))
            for stream in eyes.streams
        }
        self._heard: dict[str, float] = {}  # the plant's time, by each source that is listened to
        self._begun: set[str] = set()
        host.on_heartbeat.append(self._listen)
        if (tree := tree_kind()) is not None and eyes.frames:
            transforms = [
                transform_message(
                    prefix + parent, prefix + frame, 0, [*pose[:3, 3], *quaternion_of_matrix(pose)]
                )
                for frame, (parent, pose) in eyes.frames.items()
            ]
            outlet(host.node, tree, "/tf_static", LATCHED).publish(tree(transforms=transforms))

    def send(self, now: int) -> None:
        """`now` is the node's time for the plant's last step. A sample is of an earlier one."""
        samples = self._plant.engine.samples
        for source, data in samples:
            if source not in self._begun:  # a camera's first picture has no light
                self._begun.add(source)
                continue
            stream, publisher = self._routes[source]
            taken, fields = read_sample(stream.kind, data)
            age = max(round(self._plant.time * SECOND) - taken, 0)
            message = _message(stream, fields)
            publisher.publish(stamped(message, max(now - age, 0), self._prefix + stream.frame))
            if source in self._heard:
                self._heard[source] = self._plant.time
        samples.clear()

    def _listen(self) -> None:
        now = self._plant.time
        wanted = [name for name, (_, to) in self._routes.items() if to.get_subscription_count()]
        if wanted != list(self._heard):
            self._heard = {source: self._heard.get(source, now) for source in wanted}
            self._plant.engine.listen(wanted)
        for source, last in self._heard.items():
            stream = self._routes[source][0]
            if now - last > LONGEST_SILENCE + 1.0 / stream.rate:
                said = " ".join(self._plant.engine.errors()[:2]) or "it may lack OpenGL 3.3"
                self._host.warn(f"Gazebo renders nothing for {stream.topic}: {said}")


def _message(stream: Stream, fields: dict[str, Any]) -> Any:
    if "data" in fields:  # rclpy would check any other kind byte by byte
        fields["data"] = array("B", fields["data"])
    if stream.kind == "scan":
        fields |= {"ranges": array("f", fields["ranges"]), "scan_time": 1.0 / stream.rate}
    if stream.kind == "points":
        fields["fields"] = [
            PointField(name=name, offset=offset, datatype=datatype, count=count)
            for name, offset, datatype, count in fields["fields"]
        ]
    return KINDS[stream.kind](**fields)
