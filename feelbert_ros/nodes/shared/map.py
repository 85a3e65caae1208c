"""The height map and the chosen footholds, as markers for RViz."""

from __future__ import annotations

import itertools
import struct
from functools import lru_cache
from typing import Any

from geometry_msgs.msg import Point
from rclpy.serialization import serialize_message
from visualization_msgs.msg import Marker

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.controller import Controller, sight_of
from feelbert_ros.control.seeing import EDGE, HOLE, SAFE
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.wire import set_xyz

LAYERS = {"safe": SAFE, "edges": EDGE, "holes": HOLE}
FOOTHOLDS = "footholds"
# The colour, the type, and the sizes in cells.
LOOKS = {
    "safe": ((0.5, 0.9, 0.65), Marker.CUBE_LIST, (0.92, 0.92, 0.15)),
    "edges": ((0.95, 0.7, 0.2), Marker.CUBE_LIST, (0.92, 0.92, 0.15)),
    "holes": ((0.85, 0.25, 0.3), Marker.CUBE_LIST, (0.92, 0.92, 0.15)),
    FOOTHOLDS: ((1.0, 1.0, 1.0), Marker.SPHERE_LIST, (2.0, 2.0, 2.0)),
}
_MARK = 1.2345678e123
_ONE = struct.pack("<I", 1)  # the number of a template's points, which padding may follow


class MapOutputs:
    """Nothing is worked out for a topic that has no subscriber, or before the first points."""

    def __init__(self, node: Any, frame: str) -> None:
        self._cells = outlet(node, Marker, "height_map", len(LAYERS))
        self._footholds = outlet(node, Marker, FOOTHOLDS, 1)
        self._frame, self._turns = frame, itertools.cycle(LAYERS)

    def send(self, controller: Controller, lowered: float) -> None:
        """The footholds, and one layer. The frame's zero is `lowered` over the controller's."""
        cells, footholds = (to.get_subscription_count() for to in (self._cells, self._footholds))
        if not (cells or footholds) or (seen := sight_of(controller)) is None:
            return
        if cells:
            name = next(self._turns)
            places = seen.places.compress(seen.kinds == LAYERS[name], axis=0)
            self._cells.publish(self._marker(name, seen.cell, places, lowered))
        if footholds:
            self._footholds.publish(self._marker(FOOTHOLDS, seen.cell, seen.footholds, lowered))

    def _marker(self, name: str, cell: float, places: Array, lowered: float) -> bytes:
        """rclpy would take many ticks to make a map's points, so they are put into its bytes."""
        if not len(places):
            return _template(self._frame, name, cell, Marker.DELETE)
        sample = _template(self._frame, name, cell, Marker.ADD)
        first = sample.index(struct.pack("<d", _MARK))
        count = first - 8 if sample.startswith(_ONE, first - 8) else first - 4
        head = sample[:count] + struct.pack("<I", len(places)) + sample[count + 4 : first]
        points = (places - (0.0, 0.0, lowered)).astype("<f8", copy=False)
        return b"".join([head, points.tobytes(), sample[first + 24 :]])


@lru_cache(maxsize=2 * len(LOOKS))
def _template(frame: str, name: str, cell: float, action: int) -> bytes:
    """Its stamp stays zero, which RViz takes for the latest time on any clock."""
    colour, kind, sizes = LOOKS[name]
    marker = Marker(ns=name, type=kind, action=action)
    marker.header.frame_id, marker.pose.orientation.w = frame, 1.0
    marker.color.r, marker.color.g, marker.color.b, marker.color.a = (*colour, 1.0)
    set_xyz(marker.scale, [cell * size for size in sizes])
    if action == Marker.ADD:
        marker.points = [Point(x=_MARK)]
    return bytes(serialize_message(marker))
