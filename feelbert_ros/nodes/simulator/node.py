"""The simulator node: a plant behind the topics of a robot."""

from __future__ import annotations

import time
from array import array
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import Float64MultiArray, String, UInt8MultiArray

from feelbert_ros.common.arrays import Array
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.shared.description import given_robot
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import LATCHED, PROGRESS, TRUTH, Mailbox, outlet
from feelbert_ros.nodes.simulator.lockstep import Lockstep
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.nodes import SimulatorSettings

QUEUE = 100


@dataclass(frozen=True, eq=False)
class _Drive:
    velocity: Array
    position: Array
    effort: Array
    stiffness: Array
    damping: Array
    pose: Array


class SimulatorNode:
    """The robot is held in place until a controller takes it over.

    Beside a course node it also holds its sensors back until both are ready, so that a run
    repeats `feelbert course` tick for tick.
    """

    def __init__(self, host: Host) -> None:
        node = host.node
        parameters = Parameters(
            node, SimulatorSettings, with_config=True, live=("real_time_factor",)
        )
        settings, config = parameters.settings, parameters.config
        robot = given_robot(settings.urdf, settings.robot_description, config) or Robot.go2()
        anatomy = anatomy_of(robot, config)
        self._host, self._names, self._rate = host, list(robot.joint_names), config.rate
        self._plant = create_plant(settings.plant, robot, config)
        self._ideal = settings.plant == "ideal"
        self._impedance = config.actuation == "impedance" and not self._ideal
        self._held, self._sensing, self._steps = True, False, 0
        zeros, start = np.zeros(12), self._plant.truth()
        self._drive = _Drive(zeros, start.joint_positions, zeros, zeros, zeros, start.pose)

        prefix = settings.frame_prefix
        self._joints, self._imu, self._clock = JointState(name=self._names), Imu(), Clock()
        self._imu.header.frame_id = prefix + (anatomy.imu_link or anatomy.root_link)
        self._truth = Odometry(child_frame_id=prefix + anatomy.root_link)
        self._truth.header.frame_id = prefix + "odom"
        self._joint_topic = outlet(node, JointState, "joint_states", 10)
        self._contact_topic = outlet(node, UInt8MultiArray, "foot_contacts", 10)
        self._imu_topic = outlet(node, Imu, "imu/data", 10)
        self._clock_topic = outlet(node, Clock, "/clock", 10)
        self._truth_topic = outlet(node, Odometry, "ground_truth", 10)
        self._whole_truth_topic = outlet(node, Float64MultiArray, TRUTH, QUEUE)
        description = String(data=description_of(robot).text)
        outlet(node, String, "robot_description", LATCHED).publish(description)

        # The ideal plant's pose is the controller's own, so it needs both messages of a tick.
        self._commands: dict[int, Any] = {}
        self._poses: dict[int, Any] = {}
        self._gains = Mailbox(node, JointState, "joint_gains", QUEUE)
        node.create_subscription(JointState, "joint_commands", self._on_commands, QUEUE)
        if self._ideal:
            node.create_subscription(Odometry, "odom", self._on_odom, QUEUE)
        progress = node.create_subscription(String, PROGRESS, self._on_progress, 10)
        self._count_courses = partial(node.count_publishers, progress.topic_name)
        self._lockstep = Lockstep(
            self,
            wire.period_of(config.rate),
            lambda: parameters.settings.real_time_factor,
            time.monotonic,
        )
        self._alarm = host.every(1.0 / config.rate, self._lockstep.wake)

    def sense(self, now: int) -> None:
        self._sensing = not self._held or self._lockstep.all_present or not self._count_courses()
        if self._sensing:
            self._publish_sensors(now)
        wire.set_stamp(self._clock.clock, now)
        self._clock_topic.publish(self._clock)  # last, as it sets off the controller's tick

    def _publish_sensors(self, now: int) -> None:
        sensors = self._plant.sense()
        wire.set_stamp(self._joints.header.stamp, now)
        self._joints.position = array("d", sensors.joint_positions.tolist())
        if sensors.joint_velocities is not None:
            self._joints.velocity = array("d", sensors.joint_velocities.tolist())
        self._joint_topic.publish(self._joints)
        if sensors.contacts is not None:
            self._contact_topic.publish(UInt8MultiArray(data=array("B", sensors.contacts.tolist())))
        if (imu := sensors.imu) is not None:
            wire.set_stamp(self._imu.header.stamp, now)
            wire.set_xyzw(self._imu.orientation, [*map(float, imu.orientation)])
            wire.set_xyz(self._imu.angular_velocity, [*map(float, imu.angular_velocity)])
            wire.set_xyz(self._imu.linear_acceleration, [*map(float, imu.linear_acceleration)])
            self._imu_topic.publish(self._imu)

    def advance(self, now: int) -> int:
        if not self._held:
            self._plant.advance(self._drive)
            self._steps += 1
        truth = self._plant.truth()
        numbers = array("d", wire.pack_truth(self._steps, self._rate, truth))
        self._whole_truth_topic.publish(Float64MultiArray(data=numbers))
        wire.set_stamp(self._truth.header.stamp, now)
        wire.fill_odometry(self._truth, truth.pose.tolist(), truth.twist.tolist())
        self._truth_topic.publish(self._truth)
        return self._steps

    def wake_at(self, wall: float) -> None:
        self._alarm.timer_period_ns = max(round((wall - time.monotonic()) * wire.SECOND), 1000)
        self._alarm.reset()

    def _on_progress(self, message: Any) -> None:
        self._lockstep.course_answered(wire.Progress.unpack(message.data).tick)

    def _on_commands(self, message: Any) -> None:
        self._pair(self._commands, message)

    def _on_odom(self, message: Any) -> None:
        self._pair(self._poses, message)

    def _pair(self, waiting: dict[int, Any], message: Any) -> None:
        stamp = wire.stamp_of(message)
        waiting[stamp] = message
        if len(waiting) > QUEUE:
            del waiting[next(iter(waiting))]
        if stamp in self._commands and (stamp in self._poses or not self._ideal):
            commands, odom = self._commands.pop(stamp), self._poses.pop(stamp, None)
            self._lockstep.answer(stamp, lambda: self._adopt(commands, odom))

    def _adopt(self, commands: Any, odom: Any) -> None:
        try:
            changes = self._columns(commands, "position", "velocity", "effort")
            for gains in self._gains.take():
                columns = self._columns(gains, "position", "velocity")
                changes.update(stiffness=columns["position"], damping=columns["velocity"])
        except ValueError as error:
            self._host.warn(f"a joint command was ignored: {error}")
            return
        if odom is not None:
            angles = wire.angles_of(wire.xyzw_of(odom.pose.pose.orientation))
            changes["pose"] = np.array([*wire.xyz_of(odom.pose.pose.position), *angles])
        self._drive = replace(self._drive, **changes)
        if self._held and self._sensing:
            self._held = self._impedance and not self._drive.stiffness.any()

    def _columns(self, message: Any, *fields: str) -> dict[str, Array]:
        """Those fields of a JointState, in the order of the legs."""
        names = message.name
        if missing := set(self._names) - set(names):
            raise ValueError(f"it lacks {min(missing)}")
        order = [names.index(name) for name in self._names]
        columns = {field: np.array(getattr(message, field)) for field in fields}
        for field, values in columns.items():
            if len(values) != len(names) or not np.isfinite(values).all():
                raise ValueError(f"its {field} is not one finite number for each joint")
        return {field: values[order] for field, values in columns.items()}
