"""The visualizer node: the overlays as RViz markers, at the 20 Hz of the controller's telemetry."""

from __future__ import annotations

from typing import Any

from geometry_msgs.msg import Point
from std_msgs.msg import Float64MultiArray
from visualization_msgs.msg import Marker, MarkerArray

from feelbert_ros.control.overlays import Overlays, Shape
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import TELEMETRY, best_effort
from feelbert_ros.nodes.shared.wire import set_xyz
from feelbert_ros.settings.nodes import VisualizerSettings


class VisualizerNode:
    def __init__(self, host: Host) -> None:
        self._frame = Parameters(host.node, VisualizerSettings).settings.frame_prefix + "odom"
        self._overlays = Overlays()
        self._points: dict[str, list[Any]] = {}  # refilled, as making a Point is slow
        self._markers = host.node.create_publisher(MarkerArray, "markers", 1)
        host.node.create_subscription(Float64MultiArray, TELEMETRY, self._draw, best_effort(1))

    def _draw(self, message: Any) -> None:
        telemetry = Telemetry.unflatten(message.data)
        if not self._markers.get_subscription_count():
            self._overlays.follow(telemetry)
            return
        shapes = self._overlays.shapes(telemetry)
        markers = [self._marker(index, shape) for index, shape in enumerate(shapes)]
        self._markers.publish(MarkerArray(markers=markers))

    def _marker(self, index: int, shape: Shape) -> Any:
        """Its stamp stays zero, which RViz takes for the latest time on any clock."""
        marker = Marker(ns=shape.name.partition("/")[0], id=index)
        marker.header.frame_id = self._frame
        marker.action = Marker.ADD if len(shape.points) else Marker.DELETE
        marker.pose.orientation.w = 1.0
        marker.color.r, marker.color.g, marker.color.b, marker.color.a = (*shape.colour, 1.0)
        if shape.kind == "line":
            marker.type, marker.scale.x = Marker.LINE_STRIP, shape.size
        else:
            marker.type = Marker.SPHERE_LIST
            set_xyz(marker.scale, (shape.size,) * 3)
        points = self._points.setdefault(shape.name, [])
        points.extend(Point() for _ in range(len(shape.points) - len(points)))
        for point, place in zip(points, shape.points.tolist(), strict=False):
            set_xyz(point, place)
        marker.points.extend(points[: len(shape.points)])
        return marker
