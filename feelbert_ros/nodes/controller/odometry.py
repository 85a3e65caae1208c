"""The controller node's `odom` and /tf."""

from __future__ import annotations

import numpy as np
from geometry_msgs.msg import Transform, TransformStamped
from nav_msgs.msg import Odometry

from feelbert_ros.common.frames import (
    POSE_SPREAD,
    TWIST_SPREAD,
    footprint_in_root,
    matrix_of,
    quaternion_of_matrix,
)
from feelbert_ros.control.result import Result
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.wire import fill_odometry, set_stamp, set_xyz, set_xyzw
from feelbert_ros.robot.description import Joint


class OdometryOutputs:
    """`base_footprint` hangs from the root link, so it serves with another's odometry too.

    With `root_rpy`, `odom` is of an upright frame that `mount` joins to the URDF's own root link.
    In /tf that frame hangs from the link as well, for the same reason.
    """

    def __init__(
        self,
        host: Host,
        prefix: str,
        root_link: str,
        mount: Joint | None,
        *,
        odom_tf: bool,
        footprint_tf: bool,
    ) -> None:
        self._odometry = Odometry(child_frame_id=prefix + root_link)
        self._odometry.header.frame_id = prefix + "odom"
        self._odometry.pose.covariance = np.diag(np.square(POSE_SPREAD)).ravel()
        self._odometry.twist.covariance = np.diag(np.square(TWIST_SPREAD)).ravel()
        self._odom_topic = outlet(host.node, Odometry, "odom", 10)

        header = self._odometry.header
        self._root = TransformStamped(header=header, child_frame_id=prefix + root_link)
        self._root.transform.rotation = self._odometry.pose.pose.orientation
        self._footprint = TransformStamped(child_frame_id=prefix + "base_footprint")
        self._footprint.header.frame_id = prefix + root_link
        self._footprint.header.stamp = header.stamp
        transforms = [self._root] * odom_tf + [self._footprint] * footprint_tf
        self._mount = mount
        if mount is not None:
            self._root.child_frame_id = prefix + mount.child
            self._root.transform = Transform()
            upright = TransformStamped(child_frame_id=prefix + root_link)
            upright.header.frame_id, upright.header.stamp = prefix + mount.child, header.stamp
            set_xyzw(upright.transform.rotation, quaternion_of_matrix(mount.origin.T))
            transforms.append(upright)
        self._tf_topic = None
        try:
            from tf2_msgs.msg import TFMessage
        except ImportError:
            host.log.info("/tf is off, as tf2_msgs is not installed")
        else:
            self._transforms = TFMessage(transforms=transforms)
            if transforms:
                self._tf_topic = outlet(host.node, TFMessage, "/tf", 100)

    def send(self, stamp: int, result: Result) -> None:
        pose = result.pose.tolist()
        set_stamp(self._odometry.header.stamp, stamp)
        fill_odometry(self._odometry, pose, result.twist.tolist())
        self._odom_topic.publish(self._odometry)
        if self._tf_topic is not None:
            translation, rotation = footprint_in_root(pose, result.ground_height)
            set_xyz(self._root.transform.translation, pose[:3])
            set_xyz(self._footprint.transform.translation, translation)
            set_xyzw(self._footprint.transform.rotation, rotation)
            if self._mount is not None:
                turned = matrix_of(result.pose) @ self._mount.origin
                set_xyzw(self._root.transform.rotation, quaternion_of_matrix(turned))
            self._tf_topic.publish(self._transforms)
