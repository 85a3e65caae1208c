"""The controller node: one `Controller.step` a tick, on the ROS clock."""

from __future__ import annotations

import contextlib
import math
from array import array
from collections.abc import Callable
from functools import partial
from typing import Any

from std_msgs.msg import Float64MultiArray
from std_srvs.srv import Trigger

from feelbert_ros.control.controller import Controller, retune, telemetry_of
from feelbert_ros.control.messages import Command
from feelbert_ros.nodes.controller.health import Health
from feelbert_ros.nodes.controller.inputs import Inputs
from feelbert_ros.nodes.controller.odometry import OdometryOutputs
from feelbert_ros.nodes.controller.outputs import JointOutputs, order_of
from feelbert_ros.nodes.shared.description import given_robot, published_robot
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import TELEMETRY, outlet
from feelbert_ros.nodes.shared.wire import SECOND, period_of
from feelbert_ros.robot.dissection.facing import root_mount
from feelbert_ros.robot.robot import anatomy_of, description_of
from feelbert_ros.settings.advice import notes_on
from feelbert_ros.settings.nodes import ControllerSettings

TELEMETRY_PERIOD = SECOND // 20
BEATS_A_CHECK = 4


class ControllerNode:
    def __init__(self, host: Host) -> None:
        node = host.node
        self._parameters = Parameters(
            node, ControllerSettings, with_config=True, live=("command_timeout",)
        )
        self._health = Health(host)
        settings = self._parameters.settings
        robot = given_robot(settings.urdf, settings.robot_description, self._parameters.config)
        if robot is None:
            waiting = partial(self._health.report, "waiting")
            robot = published_robot(host, self._parameters.config, waiting)
        config = self._parameters.config
        anatomy = anatomy_of(robot, config)
        joints = settings.joints or robot.joint_names
        order = order_of(joints, robot.joint_names)
        self._health.hardware_id = anatomy.name
        host.log.info(f"{anatomy.name}, {config.actuation} actuation, joints: {', '.join(joints)}")
        for note in notes_on(anatomy, config):
            host.log.info(note)
        if config.preset == "paper":
            host.warn("the paper's preset ignores joint limits, and is for simulation only")
        self._controller = Controller(robot, config)
        self._parameters.retune = partial(retune, self._controller)

        self._inputs = Inputs(
            node, robot.joint_names, anatomy.stand_height, settings.enable_stamped_cmd_vel
        )
        self._joints = JointOutputs(node, joints, order, config.actuation == "impedance")
        self._odometry = OdometryOutputs(
            host,
            settings.frame_prefix,
            anatomy.root_link,
            root_mount(description_of(robot, config)),
            odom_tf=settings.publish_odom_tf,
            footprint_tf="base_footprint" not in description_of(robot).links,
        )
        self._telemetry = outlet(node, Float64MultiArray, TELEMETRY, 1)
        for request in (self._controller.stop, self._controller.stand, self._controller.lie_down):
            node.create_service(Trigger, request.__name__, partial(self._serve, request))

        self._clock = node.get_clock()
        self._period = period_of(config.rate)
        self._stamp: int | None = None  # of the last tick
        self._time = 0.0  # as the ROS clock, without its jumps back
        self._beats = 0
        self._simulated = node.get_parameter("use_sim_time").value
        host.on_heartbeat.append(self._check)
        host.on_close.append(self._close)
        # A timer on the system's clock would fall silent while that clock was set back.
        create_timer = node.create_timer if self._simulated else host.every
        timer = create_timer(1.0 / config.rate, self._tick)
        timer.timer_period_ns = self._period
        timer.reset()

    def _tick(self) -> None:
        stamp, last = self._clock.now().nanoseconds, self._stamp
        if stamp == last:
            return
        elapsed = (self._period if last is None or stamp < last else stamp - last) / SECOND
        self._stamp = stamp
        self._time = now = self._time + elapsed

        inputs = self._inputs
        ignored = inputs.read(now)
        positions, velocities = inputs.joints.get(now)
        result = self._controller.step(
            inputs.orders.get(now, self._parameters.settings.command_timeout),
            positions,
            inputs.contacts.get(now),
            joint_velocities=velocities,
            imu=inputs.imu.get(now),
            elapsed=elapsed,
        )
        self._joints.send(stamp, result)
        self._odometry.send(stamp, result)

        state = result.state
        missing = inputs.missing_joints(now) if state == "waiting" else None
        self._health.report(state, missing or result.reason)
        self._health.warn((*ignored, *result.warnings))
        due = last is None or stamp // TELEMETRY_PERIOD != last // TELEMETRY_PERIOD
        if due and state != "waiting" and self._telemetry.get_subscription_count():
            numbers = array("d", telemetry_of(self._controller).flatten().tobytes())
            self._telemetry.publish(Float64MultiArray(data=numbers))

    def _check(self) -> None:
        self._beats += 1
        if self._beats % BEATS_A_CHECK == 0:
            self._health.warn(self._inputs.faults(self._time))
            if self._simulated and self._stamp is None:
                self._health.report("waiting", "use_sim_time is set, and /clock has not started")

    def _serve(self, action: Callable[[], None], request: Any, response: Any) -> Any:
        """A speed that was sent before the request must not start the robot after it."""
        try:
            action()
        except ValueError as error:
            response.success, response.message = False, str(error)
        else:
            self._inputs.forget_speeds()
            response.success = True
        return response

    def _close(self) -> None:
        held = None
        with contextlib.suppress(Exception):  # it may be the controller that has failed
            self._controller.stop()
            positions, velocities = self._inputs.joints.get(self._time)
            if all(map(math.isfinite, positions)):
                held = self._controller.step(
                    Command(), positions, None, joint_velocities=velocities
                )
        self._joints.send_last(self._clock.now().nanoseconds, held)
        self._health.report("halted", "the node has shut down")
