"""Where the robot is: `odom`, /tf, and the telemetry that is drawn in those frames."""

from __future__ import annotations

from array import array
from functools import partial
from typing import Any

import numpy as np
from nav_msgs.msg import Odometry
from std_msgs.msg import Float64MultiArray

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of
from feelbert_ros.control.controller import Controller, telemetry_of
from feelbert_ros.control.frames import FOOTPRINT, Frames, level_speeds
from feelbert_ros.control.result import Result, variances_of
from feelbert_ros.control.steadying import SteadyTwist
from feelbert_ros.nodes.shared.cdr import Stencil
from feelbert_ros.nodes.shared.description import publish_description
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.map import MapOutputs
from feelbert_ros.nodes.shared.topics import TELEMETRY, TILTED_ODOM, outlet
from feelbert_ros.nodes.shared.transforms import transform_message, tree_kind
from feelbert_ros.nodes.shared.wire import SECOND, put_odometry, stamped
from feelbert_ros.robot.description import Description
from feelbert_ros.settings.nodes import Reporting


class OdometryOutputs:
    """`base_footprint` is placed from the root link, so it serves with another's odometry too."""

    def __init__(self, host: Host, description: Description, settings: Reporting) -> None:
        self._frames = frames = Frames(description)
        prefix, odom_tf = settings.frame_prefix, settings.publish_odom_tf
        if frames.stuck:
            stuck = f"{FOOTPRINT} cannot be kept level, as the URDF has a moving joint on it"
            if settings.planar_odom:
                raise ValueError(f"planar_odom is refused: {stuck}")
            host.warn(stuck)
        if settings.publish_description:
            publish_description(host, description)
        self._steady = SteadyTwist() if settings.planar_odom else None
        self._stamp, self._lowered = 0, 0.0
        child = FOOTPRINT if settings.planar_odom else frames.child
        self._odometry = Stencil(partial(_odometry, prefix + "odom", prefix + child), 25)
        self._odom_topic = outlet(host.node, Odometry, "odom", 10)
        self._tilted_topic = None
        if child == FOOTPRINT:
            self._tilted_topic = outlet(host.node, Odometry, TILTED_ODOM, 10)
        self._telemetry = outlet(host.node, Float64MultiArray, TELEMETRY, 1)
        self._map = MapOutputs(host.node, prefix + "odom")
        self._tf_topic = None
        if (kind := tree_kind()) is None:
            host.log.info("/tf is off, as tf2_msgs is not installed")
            return
        edges = [(prefix + parent, prefix + child) for parent, child in frames.edges]

        def tree(stamp: int, numbers: Array) -> Any:
            pairs = zip(edges, numbers.reshape(-1, 7).tolist(), strict=True)
            transforms = [transform_message(*edge, stamp, row) for edge, row in pairs]
            return kind(transforms=transforms if odom_tf else transforms[1:])

        if odom_tf or edges[1:]:
            self._tree = Stencil(tree, 7 * len(edges))
            self._tf_topic = outlet(host.node, kind, "/tf", 100)

    def send(self, stamp: int, result: Result, controller: Controller) -> None:
        pose, twist, ground = result.pose.tolist(), result.twist.tolist(), result.ground_height
        variances = variances_of(result)
        if self._tilted_topic is not None:
            tilted = array("d", [*pose[:3], *quaternion_of(*pose[3:]), *twist, *variances])
            self._tilted_topic.publish(self._odometry.fill(stamp, tilted.tobytes()))
        if self._steady is None:
            root = self._frames.odometry(pose, twist, ground)
        else:
            elapsed, self._stamp = min(max((stamp - self._stamp) / SECOND, 0.0), 0.1), stamp
            vx, vy, spin = self._steady.update(controller, level_speeds(pose, twist), elapsed)
            pose[2], self._lowered, ground = pose[2] - ground, ground, 0.0
            root = [*pose[:2], 0.0, *quaternion_of(0.0, 0.0, pose[5]), vx, vy, 0.0, 0.0, 0.0, spin]
        self._odom_topic.publish(self._odometry.fill(stamp, array("d", root + variances).tobytes()))
        if self._tf_topic is not None:
            numbers = array("d", self._frames.transforms(pose, ground))
            self._tf_topic.publish(self._tree.fill(stamp, numbers.tobytes()))

    def show(self, controller: Controller) -> None:
        """Its inner state, in the same frame, if anybody looks."""
        self._map.send(controller, self._lowered)
        if self._telemetry.get_subscription_count():
            numbers = telemetry_of(controller).lowered(self._lowered).flatten()
            self._telemetry.publish(Float64MultiArray(data=array("d", numbers.tobytes())))


def _odometry(parent: str, child: str, stamp: int, numbers: Array) -> Any:
    message = stamped(Odometry(child_frame_id=child), stamp, parent)
    message.pose.covariance = np.diag(numbers[13:19]).ravel()
    message.twist.covariance = np.diag(numbers[19:]).ravel()
    return put_odometry(message, numbers[:13].tolist())
