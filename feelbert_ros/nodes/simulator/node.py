"""The simulator node: a plant behind the topics of a robot."""

from __future__ import annotations

import time
from collections import deque
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState
from std_msgs.msg import String

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.frames import FOOTPRINT
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.shared.cdr import JointColumns, read_joint_state
from feelbert_ros.nodes.shared.description import given_robot, publish_description
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import PROGRESS, TILTED_ODOM, Mailbox, outlet
from feelbert_ros.nodes.shared.waiter import waiter_for
from feelbert_ros.nodes.simulator.free import FreeRun, slices_of
from feelbert_ros.nodes.simulator.lockstep import Lockstep
from feelbert_ros.nodes.simulator.sensors import QUEUE, SimulatorOutputs
from feelbert_ros.nodes.simulator.views import views_of
from feelbert_ros.plants.create import create_plant
from feelbert_ros.plants.gazebo.sight import SightedScene
from feelbert_ros.plants.geared import Driven, Geared
from feelbert_ros.plants.plant import PlantError
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.nodes import SimulatorSettings

# Motors that go limp carry the robot only once this part of their command is not zero.
SUPPORTS = {"impedance": "stiffness", "effort": "effort"}


class SimulatorNode:
    """The robot is held in place until a controller takes it over.

    In lockstep beside a course node it also holds its sensors back until both are ready, so that a
    run repeats `feelbert course` tick for tick.
    """

    def __init__(self, host: Host) -> None:
        node = host.node
        parameters = Parameters(
            node, SimulatorSettings, with_config=True, live=("real_time_factor",)
        )
        settings, config = parameters.settings, parameters.config
        robot = given_robot(settings.urdf, settings.robot_description, config) or Robot.go2()
        self._host, self._rate = host, config.rate
        self._names = tuple(name.encode() for name in robot.joint_names)
        self._ideal = settings.plant == "ideal"
        self._reports = config.joint_feedback
        self._support = None if self._ideal else SUPPORTS.get(config.actuation)
        self._slices = slices_of(config.rate) if settings.free_running and not self._ideal else 1
        sliced = replace(config, rate=config.rate * self._slices)
        late = self._slices if settings.flawed is None else 1  # a tick, unless the flaws say
        if settings.free_running and MOTOR_KINDS[config.actuation].closed_by_tick:
            sliced, late = replace(sliced, sensor_delay=0.0), 1  # the true delay stands for it
        spawn = settings.spawn or SightedScene.spawn
        scene = SightedScene(
            settings.world, spawn, settings.gui, settings.sensors, sight=settings.sight
        )
        self._plant = create_plant(
            settings.plant,
            robot,
            sliced,
            flaws=settings.flawed,
            scene=scene,
            servos=settings.servos,
        )
        for note in self._plant.notes:
            host.log.info(note)
        anatomy, description = anatomy_of(robot, config), description_of(robot, config)
        self._views = views_of(host, self._plant, anatomy.root_link, settings)
        self._readings = deque([self._plant.sense()], late)
        self._held, self._sensing, self._steps = True, settings.free_running, 0
        self._truth = start = self._plant.truth()  # at the end of the last whole tick
        zeros, angles = np.zeros(12), start.joint_positions
        if isinstance(self._plant, Geared):
            angles = self._plant.transmission.motor_angles(angles)
        self._drive = Driven(zeros, angles, zeros, zeros, zeros, start.pose)

        self._outputs = SimulatorOutputs(node, robot.joint_names, anatomy, settings.frame_prefix)
        publish_description(host, description)

        # The ideal plant's pose is the controller's own, so it needs both messages of a tick.
        self._commands: dict[int, JointColumns] = {}
        self._poses: dict[int, Any] = {}
        self._gains = Mailbox(node, JointState, "joint_gains", QUEUE)
        self._routes = {Mailbox(node, JointState, "joint_commands", QUEUE): self._take_commands}
        if self._ideal:
            self._routes[Mailbox(node, Odometry, TILTED_ODOM, QUEUE)] = self._take_poses
            self._routes[Mailbox(node, Odometry, "odom", QUEUE)] = self._take_unless_level

        period = wire.period_of(config.rate)
        self._pace: Lockstep | FreeRun
        if settings.free_running:
            self._pace = FreeRun(self, period, self._slices, time.monotonic, time.time_ns)
        else:
            self._clock, self._clock_topic = Clock(), outlet(node, Clock, "/clock", 10)
            progress = Mailbox(node, String, PROGRESS, 10)
            self._routes[progress] = self._take_progress
            self._count_courses = partial(node.count_publishers, progress.topic)
            self._pace = self._lockstep = Lockstep(
                self, period, lambda: parameters.settings.real_time_factor, time.monotonic
            )
        self._alarm = 0.0
        self._waiter = waiter_for(host, *self._routes)
        self.warn = host.warn
        host.turn = self._turn

    def _turn(self) -> None:
        self._waiter.wait(self._alarm - time.monotonic())
        try:
            for mailbox, take in self._routes.items():
                take(mailbox)
            if time.monotonic() >= self._alarm:
                self._pace.wake()
            self._waiter.serve()
            self._host.beat_if_due()
        except PlantError as error:
            self._host.log.error(str(error))
            self._host.status = 2

    def sense(self, now: int) -> None:
        self._sensing = not self._held or self._lockstep.all_present or not self._count_courses()
        if self._sensing:
            self._outputs.send(now, self._readings[0])
        wire.set_stamp(self._clock.clock, now)
        self._clock_topic.publish(self._clock)  # last, as it sets off the controller's tick

    def advance(self, now: int) -> int:
        self.step()
        self._views.send(now)
        holds_back = self._held and self._reports and not self._sensing
        ahead = self._lockstep.runs_ahead and not holds_back
        self._outputs.send_truth(wire.TrueState(now, self._steps, self._rate, self._truth, ahead))
        return self._steps

    def step(self) -> None:
        if not self._held:
            self._plant.advance(self._drive)
            self._readings.append(self._plant.sense())
            self._views.look()
            self._steps += 1
            if self._steps % self._slices == 0:
                self._truth = self._plant.truth()

    def report(self, now: int) -> None:
        self._outputs.send(now, self._readings[0])
        self._views.send(now)
        ticks = self._steps // self._slices
        self._outputs.send_truth(wire.TrueState(now, ticks, self._rate, self._truth))

    def wake_at(self, wall: float) -> None:
        self._alarm = wall

    def _take_progress(self, mailbox: Mailbox) -> None:
        for message in mailbox.take():
            self._lockstep.course_answered(wire.Progress.unpack(message.data).tick)

    def _take_commands(self, mailbox: Mailbox) -> None:
        for message in map(read_joint_state, mailbox.take_bytes()):
            self._pair(self._commands, message.stamp, message)

    def _take_poses(self, mailbox: Mailbox) -> None:
        for message in mailbox.take():
            self._pair(self._poses, wire.stamp_of(message), message)

    def _take_unless_level(self, mailbox: Mailbox) -> None:
        for message in mailbox.take():
            if not message.child_frame_id.endswith(FOOTPRINT):
                self._pair(self._poses, wire.stamp_of(message), message)

    def _pair(self, waiting: dict[int, Any], stamp: int, message: Any) -> None:
        waiting[stamp] = message
        if len(waiting) > QUEUE:
            del waiting[next(iter(waiting))]
        if stamp in self._commands and (stamp in self._poses or not self._ideal):
            commands, odom = self._commands.pop(stamp), self._poses.pop(stamp, None)
            self._pace.answer(stamp, lambda: self._adopt(commands, odom))

    def _adopt(self, commands: JointColumns, odom: Any) -> None:
        if not (commands.position or commands.velocity or commands.effort):
            return  # a controller of servos that has not started
        try:
            changes = self._columns(commands, "position", "velocity", "effort")
            for gains in map(read_joint_state, self._gains.take_bytes()):
                columns = self._columns(gains, "position", "velocity")
                changes.update(stiffness=columns["position"], damping=columns["velocity"])
        except ValueError as error:
            self._host.warn(f"a joint command was ignored: {error}")
            return
        if odom is not None:
            changes["pose"] = wire.pose_of(odom)
        self._drive = replace(self._drive, **changes)
        if self._held and (self._sensing or not self._reports):
            self._held = self._support is not None and not getattr(self._drive, self._support).any()

    def _columns(self, message: JointColumns, *fields: str) -> dict[str, Array]:
        """Those fields of a JointState, in the order of the legs."""
        names = message.names
        if missing := set(self._names) - set(names):
            raise ValueError(f"it lacks {min(missing).decode()}")
        order = [names.index(name) for name in self._names]
        columns = {field: np.array(getattr(message, field)) for field in fields}
        for field, values in columns.items():
            if len(values) != len(names) or not np.isfinite(values).all():
                raise ValueError(f"its {field} is not one finite number for each joint")
        return {field: values[order] for field, values in columns.items()}
