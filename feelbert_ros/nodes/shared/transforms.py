"""Messages for /tf."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from geometry_msgs.msg import TransformStamped

from feelbert_ros.nodes.shared.wire import set_xyz, set_xyzw, stamped


def tree_kind() -> Any:
    """TFMessage, or None on the rclpy wheels, which lack it."""
    try:
        from tf2_msgs.msg import TFMessage
    except ImportError:
        return None
    return TFMessage


def transform_message(parent: str, child: str, stamp: int, numbers: Sequence[float]) -> Any:
    """`numbers` are a place and a quaternion."""
    message = stamped(TransformStamped(child_frame_id=child), stamp, parent)
    set_xyz(message.transform.translation, [float(each) for each in numbers[:3]])
    set_xyzw(message.transform.rotation, numbers[3:])
    return message
