"""The height map and the chosen footholds, as clouds for RViz."""

from __future__ import annotations

from typing import Any

import numpy as np
from sensor_msgs.msg import PointCloud2

from feelbert_ros.clouds.message import XYZ, Field, packed
from feelbert_ros.control.controller import Controller, sight_of
from feelbert_ros.control.seeing import EDGE, HOLE, SAFE
from feelbert_ros.nodes.shared.topics import outlet

EVERY = 4  # calls of `send`, which come at 20 Hz, between two maps
COLOURS = {SAFE: 0x4CAF70, EDGE: 0xF2B134, HOLE: 0xD9404A}
_PALETTE = np.array([COLOURS.get(kind, 0) for kind in range(max(COLOURS) + 1)], "<u4").view("<f4")
_COLOURED = (*XYZ, Field("rgb", 12))


class MapOutputs:
    """Nothing is worked out for a topic that has no subscriber, or before the first points."""

    def __init__(self, node: Any, frame: str) -> None:
        self._cells = outlet(node, PointCloud2, "height_map", 1)
        self._footholds = outlet(node, PointCloud2, "footholds", 1)
        self._frame, self._calls = frame, 0

    def send(self, stamp: int, controller: Controller, lowered: float) -> None:
        """`lowered` is how far the frame's zero is above that of the controller's own."""
        self._calls += 1
        cells = self._calls % EVERY == 0 and self._cells.get_subscription_count()
        footholds = self._footholds.get_subscription_count()
        if not (cells or footholds) or (seen := sight_of(controller)) is None:
            return
        if cells:
            rows = np.empty((len(seen.places), 4), "<f4")
            rows[:, :3], rows[:, 3] = seen.places, _PALETTE[seen.kinds]
            rows[:, 2] -= lowered
            self._cells.publish(packed(stamp, self._frame, rows, _COLOURED))
        if footholds:
            places = (seen.footholds - (0.0, 0.0, lowered)).astype("<f4")
            self._footholds.publish(packed(stamp, self._frame, places))
