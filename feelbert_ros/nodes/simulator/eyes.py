"""The topics of Gazebo's cameras and lidars."""

from __future__ import annotations

from array import array
from typing import Any

from sensor_msgs.msg import CameraInfo, Image, LaserScan, PointCloud2, PointField

from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.wire import SECOND, stamped
from feelbert_ros.nodes.simulator.points import SIGHT_FRAME, PointOutputs
from feelbert_ros.plants.eyes import RATE
from feelbert_ros.plants.gazebo.eyes import Eyes, Stream
from feelbert_ros.plants.gazebo.plant import GazeboPlant
from feelbert_ros.plants.gazebo.samples import places_of, read_sample
from feelbert_ros.plants.gazebo.sight import SOURCE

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
        self._sight: list[Stream] = []  # which is always rendered
        host.on_heartbeat.append(self._listen)
        if plant.sight is not None:
            self._points = PointOutputs(host.node, prefix)
            self._sight = [Stream("points", "points", SOURCE, SIGHT_FRAME, RATE)]
            self._listen()

    def send(self, now: int) -> None:
        """`now` is the node's time for the plant's last step. A sample is of an earlier one."""
        samples, sight = self._plant.engine.samples, self._plant.sight
        for source, data in samples:
            if source not in self._begun:  # a camera's first picture has no light
                self._begun.add(source)
                continue
            if source in self._heard:
                self._heard[source] = self._plant.time
            if sight is not None and source == SOURCE:
                taken, fields = read_sample("points", data)
                sight.put(places_of(fields), taken / SECOND)
                continue
            stream, publisher = self._routes[source]
            taken, fields = read_sample(stream.kind, data)
            age = max(round(self._plant.time * SECOND) - taken, 0)
            message = _message(stream, fields)
            publisher.publish(stamped(message, max(now - age, 0), self._prefix + stream.frame))
        samples.clear()
        if sight is not None and (seen := sight.take(self._plant.time)) is not None:
            self._points.send(now, *seen)

    def _listen(self) -> None:
        now = self._plant.time
        streams = [stream for stream, to in self._routes.values() if to.get_subscription_count()]
        streams += self._sight
        wanted = [stream.source for stream in streams]
        if wanted != list(self._heard):
            self._heard = {source: self._heard.get(source, now) for source in wanted}
            self._plant.engine.listen(wanted)
        for stream in streams:
            if now - self._heard[stream.source] > LONGEST_SILENCE + 1.0 / stream.rate:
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
