"""The simulator's topic `points`, and the fixed frames of its sensors."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from geometry_msgs.msg import TransformStamped
from sensor_msgs.msg import PointCloud2

from feelbert_ros.clouds.message import packed
from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of_matrix
from feelbert_ros.nodes.shared.topics import FIXED_FRAMES, LATCHED, latched, outlet
from feelbert_ros.nodes.shared.transforms import transform_message, tree_kind
from feelbert_ros.nodes.shared.wire import SECOND

SIGHT_FRAME = "sight_frame"


class PointOutputs:
    """Reliable, which a best-effort subscriber takes too."""

    def __init__(self, node: Any, prefix: str) -> None:
        self._topic, self._frame = outlet(node, PointCloud2, "points", 5), prefix + SIGHT_FRAME

    def send(self, now: int, points: Array, age: float) -> None:
        """`points` are in `SIGHT_FRAME`, as it was `age` seconds before `now`."""
        if (stamp := now - round(max(age, 0.0) * SECOND)) > 0:
            valid = points[np.isfinite(points).all(axis=1)]
            self._topic.publish(packed(stamp, self._frame, valid.astype("<f4")))


def publish_frames(node: Any, prefix: str, frames: Mapping[str, tuple[str, Array]]) -> None:
    """`frames` has the parent of each, and its pose in that."""
    transforms = [
        transform_message(
            prefix + parent, prefix + frame, 0, [*pose[:3, 3], *quaternion_of_matrix(pose)]
        )
        for frame, (parent, pose) in frames.items()
    ]
    ours = outlet(node, TransformStamped, FIXED_FRAMES, latched(len(transforms)))
    for transform in transforms:
        ours.publish(transform)
    if (tree := tree_kind()) is not None:
        outlet(node, tree, "/tf_static", LATCHED).publish(tree(transforms=transforms))
