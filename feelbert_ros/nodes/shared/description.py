"""A node's robot: from a file, a parameter or the `robot_description` topic."""

from __future__ import annotations

from collections.abc import Callable

from std_msgs.msg import String

from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import LATCHED, outlet
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config


def given_robot(urdf: str | None, description: str | None, config: Config) -> Robot | None:
    """The robot that the parameters name, if they name one."""
    if urdf is not None:
        return Robot.from_urdf(urdf, config)
    return None if description is None else Robot.from_description(description, config)


def publish_description(host: Host, description: Description) -> None:
    outlet(host.node, String, "robot_description", LATCHED).publish(String(data=description.text))


def published_robot(host: Host, config: Config, meanwhile: Callable[[str], None]) -> Robot:
    """Wait for the topic, and tell `meanwhile` why on each heartbeat."""
    texts: list[str] = []
    subscription = host.node.create_subscription(
        String, "robot_description", lambda message: texts.append(message.data), LATCHED
    )
    reason = f"there is no `urdf` parameter, and nothing on {subscription.topic_name} yet"
    host.on_heartbeat.append(lambda: meanwhile(reason))
    host.spin_until(lambda: bool(texts))
    host.on_heartbeat.pop()
    host.node.destroy_subscription(subscription)
    return Robot.from_description(texts[-1], config)
