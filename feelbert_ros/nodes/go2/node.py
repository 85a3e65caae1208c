"""The Go2's node: the driver, with the controller node's topics and services between its ticks."""

from __future__ import annotations

import time
from functools import partial
from typing import Any

from sensor_msgs.msg import PointCloud2
from std_srvs.srv import Trigger

from feelbert_ros.clouds.intake import Intake
from feelbert_ros.go2.driver.tuning import tuned
from feelbert_ros.go2.session import Session
from feelbert_ros.nodes.controller.health import Health
from feelbert_ros.nodes.controller.odometry import OdometryOutputs
from feelbert_ros.nodes.controller.orders import OrderInputs
from feelbert_ros.nodes.controller.outputs import JointOutputs
from feelbert_ros.nodes.controller.points import PointInputs
from feelbert_ros.nodes.controller.publishers import Publishers
from feelbert_ros.nodes.controller.readings import ORPHANED, Orders
from feelbert_ros.nodes.go2.readings import ReadingOutputs
from feelbert_ros.nodes.shared.description import given_robot
from feelbert_ros.nodes.shared.host import QUIET, Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.waiter import waiter_for
from feelbert_ros.nodes.shared.wire import SECOND
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.nodes import Go2Settings

REQUESTS = ("stop", "damp", "stand", "lie_down", "recover")
TELEMETRY_PERIOD = 0.05  # s
REFUSED = 2


class Go2Node:
    def __init__(self, host: Host) -> None:
        node, self._host = host.node, host
        if node.get_parameter("use_sim_time").value:
            raise ValueError("a Go2 keeps real time, and so does its mock: unset use_sim_time")
        self._parameters = Parameters(
            node, Go2Settings, with_config=True, live=("command_timeout",)
        )
        settings, config = self._parameters.settings, tuned(self._parameters.config)
        robot = given_robot(settings.urdf, settings.robot_description, config) or Robot.go2()
        anatomy, prefix = anatomy_of(robot, config), settings.frame_prefix
        self._health = Health(host)
        self._health.hardware_id = anatomy.name
        self._inputs = inputs = OrderInputs(
            node, Orders(anatomy.stand_height), stamped=settings.enable_stamped_cmd_vel
        )
        intake, description = Intake(), description_of(robot, config)
        self._points = PointInputs(host, intake, description, prefix, 1.0 / config.rate)
        self._clouds = outlet(node, PointCloud2, "lidar/points", 5) if settings.lidar else None
        mailboxes = (*inputs.mailboxes, self._points.mailbox)
        self._publishers = Publishers(node, mailboxes, inputs.cmd_vel)
        self._readings = ReadingOutputs(node, robot.joint_names, anatomy, prefix)
        self._joints = JointOutputs(node, robot.joint_names, list(range(12)), config)
        self._odometry = OdometryOutputs(host, description, settings)
        for request in REQUESTS:
            node.create_service(Trigger, request, partial(self._serve, request))
        self._waiter = waiter_for(host)
        self._published, self._shown, self._sound = 0, 0.0, True

        self._session = Session(robot, config, settings, intake)
        host.on_close.append(self._close)
        self._driver = self._session.driver
        self._parameters.retune = self._driver.retune
        host.log.info(f"listening on {self._session.address}")
        host.on_heartbeat.append(self._check)
        host.turn = self._turn

    def _turn(self) -> None:
        self._sound = False  # as it stays after an exception
        if self._session.turn():
            now = time.monotonic()
            self._pass_orders(now)
            self._publish(now)
            self._pass_clouds(now)
            self._waiter.wait(0.0)
            self._waiter.serve()
            self._host.beat_if_due()
        if self._driver.over:
            self._host.status = 0 if self._driver.failure is None else REFUSED
        self._sound = True

    def _pass_orders(self, now: float) -> None:
        inputs, orders = self._inputs, self._inputs.orders
        self._health.warn(inputs.read(now))
        if not self._driver.upright:
            orders.forget_speeds()
        self._driver.ask(orders.get(now, self._parameters.settings.command_timeout), now)
        if orders.stutters:
            advice = "publish it faster, or raise command_timeout"
            self._health.warn([f"the robot stops between messages on cmd_vel: {advice}"])
        elif orders.lapsed:
            self._host.log.info("stopping: cmd_vel is silent", throttle_duration_sec=QUIET)
        orders.lapsed = orders.stutters = False

    def _publish(self, now: float) -> None:
        """Nothing goes out twice, so a robot that falls silent does so on the topics too."""
        driver, stamp = self._driver, time.time_ns()
        if driver.feed.count > self._published:
            self._published = driver.feed.count
            self._readings.send(stamp, driver)
            if driver.commanding and driver.result is not None:
                self._joints.send(stamp, driver.result)
                self._odometry.send(stamp, driver.result, driver.controller)
                if now - self._shown > TELEMETRY_PERIOD and driver.status[0] != "waiting":
                    self._shown = now
                    self._odometry.show(driver.controller)
        while driver.handover.notes:
            self._host.warn(driver.handover.notes.popleft())
        self._health.report(*driver.status)
        self._health.warn(driver.warnings)

    def _pass_clouds(self, now: float) -> None:
        """The robot's own go out with a stamp and a frame that /tf has."""
        lidar, stamp = (
            self._session.lidar,
            time.time_ns() - round(SECOND * (time.monotonic() - now)),
        )
        self._points.read(now, stamp)
        while self._clouds is not None and lidar is not None and lidar.taken:
            cloud, measured = lidar.taken.popleft()
            if self._clouds.get_subscription_count():
                frame = self._parameters.settings.frame_prefix + lidar.link
                then = stamp - round(SECOND * (now - measured))
                self._clouds.publish(cloud.relabelled(then, frame))

    def _check(self) -> None:
        self._health.warn((*self._publishers.faults(), *self._points.faults()))
        outlives = self._parameters.settings.command_timeout > ORPHANED
        if outlives and self._publishers.driver_has_left():
            self._inputs.orders.orphaned = True

    def _serve(self, action: str, request: Any, response: Any) -> Any:
        try:
            getattr(self._driver, action)()
            self._inputs.forget_speeds()
            response.success = True
        except ValueError as error:
            response.message = str(error)
        return response

    def _close(self) -> None:
        """`damp` is still served while the robot lies down."""
        try:
            self._driver.end()
            while self._sound and not self._driver.over:
                self._turn()
        finally:
            self._session.close()
