"""The controller node's `odom` and /tf."""

from __future__ import annotations

from array import array
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of
from feelbert_ros.control.frames import FOOTPRINT, Frames
from feelbert_ros.control.result import Result, variances_of
from feelbert_ros.nodes.shared.cdr import Stencil
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import TILTED_ODOM, outlet
from feelbert_ros.nodes.shared.wire import put_odometry, set_xyz, set_xyzw, stamped


class OdometryOutputs:
    """`base_footprint` is placed from the root link, so it serves with another's odometry too."""

    def __init__(self, host: Host, prefix: str, frames: Frames, *, odom_tf: bool) -> None:
        self._frames = frames
        edges = [(prefix + parent, prefix + child) for parent, child in frames.edges]
        self._odometry = Stencil(partial(_odometry, prefix + "odom", prefix + frames.child), 25)
        self._odom_topic = outlet(host.node, Odometry, "odom", 10)
        self._tilted_topic = None
        if frames.level_root:
            self._tilted_topic = outlet(host.node, Odometry, TILTED_ODOM, 10)
        if frames.stuck:
            host.warn(f"{FOOTPRINT} cannot be kept level, as the URDF has a moving joint on it")
        self._tf_topic = None
        try:
            from tf2_msgs.msg import TFMessage
        except ImportError:
            host.log.info("/tf is off, as tf2_msgs is not installed")
            return

        def tree(stamp: int, numbers: Array) -> Any:
            pairs = zip(edges, numbers.reshape(-1, 7).tolist(), strict=True)
            transforms = [_transform(*edge, stamp, row) for edge, row in pairs]
            return TFMessage(transforms=transforms if odom_tf else transforms[1:])

        if odom_tf or edges[1:]:
            self._tree = Stencil(tree, 7 * len(edges))
            self._tf_topic = outlet(host.node, TFMessage, "/tf", 100)

    def send(self, stamp: int, result: Result) -> None:
        pose, twist, ground = result.pose.tolist(), result.twist.tolist(), result.ground_height
        variances = variances_of(result)
        root = [*self._frames.odometry(pose, twist, ground), *variances]
        self._odom_topic.publish(self._odometry.fill(stamp, array("d", root).tobytes()))
        if self._tilted_topic is not None:
            tilted = array("d", [*pose[:3], *quaternion_of(*pose[3:]), *twist, *variances])
            self._tilted_topic.publish(self._odometry.fill(stamp, tilted.tobytes()))
        if self._tf_topic is not None:
            numbers = array("d", self._frames.transforms(pose, ground))
            self._tf_topic.publish(self._tree.fill(stamp, numbers.tobytes()))


def _odometry(parent: str, child: str, stamp: int, numbers: Array) -> Any:
    message = stamped(Odometry(child_frame_id=child), stamp, parent)
    message.pose.covariance = np.diag(numbers[13:19]).ravel()
    message.twist.covariance = np.diag(numbers[19:]).ravel()
    return put_odometry(message, numbers[:13].tolist())


def _transform(parent: str, child: str, stamp: int, numbers: list[float]) -> Any:
    message = stamped(TransformStamped(child_frame_id=child), stamp, parent)
    set_xyz(message.transform.translation, numbers[:3])
    set_xyzw(message.transform.rotation, numbers[3:])
    return message
