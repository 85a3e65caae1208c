"""The controller node: one `Controller.step` a tick, as soon as the joints are read."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from std_srvs.srv import Trigger

from feelbert_ros.clouds.intake import Intake
from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result, weakened
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.nodes.controller.descent import Descent
from feelbert_ros.nodes.controller.health import SHUT_DOWN, Health
from feelbert_ros.nodes.controller.imu import ImuFrame
from feelbert_ros.nodes.controller.inputs import Inputs
from feelbert_ros.nodes.controller.odometry import OdometryOutputs
from feelbert_ros.nodes.controller.outputs import JointOutputs, order_of
from feelbert_ros.nodes.controller.pace import Pacer
from feelbert_ros.nodes.controller.pilot import REQUESTS, Pilot
from feelbert_ros.nodes.controller.points import PointInputs
from feelbert_ros.nodes.controller.publishers import Publishers
from feelbert_ros.nodes.controller.readings import ORPHANED, Orders
from feelbert_ros.nodes.controller.rivals import Rivals
from feelbert_ros.nodes.shared.description import given_robot, published_robot
from feelbert_ros.nodes.shared.host import HEARTBEAT, QUIET, Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.waiter import waiter_for
from feelbert_ros.nodes.shared.wire import SECOND, period_of
from feelbert_ros.robot.robot import anatomy_of, description_of
from feelbert_ros.settings.advice import notes_on
from feelbert_ros.settings.nodes import ControllerSettings

TELEMETRY_PERIOD = SECOND // 20
STILL = 0.02  # real seconds for which a simulated clock may stand before a reading counts as late
LONGEST_DESCENT = 3.0  # real seconds, as launch kills a node that takes long
UNHEARD = 3.0  # s after which it is said that no servo listens
LATE = SECOND // 25  # beyond its period, from which a tick can trip the robot
HELD_UP = (
    f"a tick came over {LATE / SECOND:g} s late in mid-walk, while the motors kept their last "
    "command, so the robot may stumble: give the node a free core or real-time priority"
)
STARVED = (
    "joint_states come far less often than the {:g} Hz that the gains are made for, so the legs "
    "may shake: publish them faster, or lower `rate`"
)
DEAD_RECKONING = (
    "the joints report nothing, so joint_states has the commanded angles, and odom is dead "
    "reckoning: it cannot see a foot slip or a servo stall. The legs are taken to be {} now"
)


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
        if not config.joint_feedback:
            host.log.info(DEAD_RECKONING.format(config.start_pose))
        self._pilot = Pilot(robot, config)
        self._parameters.retune = self._pilot.retune

        description, self._period = description_of(robot, config), period_of(config.rate)
        imu_frame = ImuFrame(
            description,
            anatomy.imu_link or anatomy.root_link,
            settings.frame_prefix,
            insisted=config.imu_link is not None,
            mount=self._pilot.move_imu,
        )
        self._inputs = inputs = Inputs(
            node,
            robot.joint_names,
            Orders(anatomy.stand_height),
            imu_frame,
            stamped=settings.enable_stamped_cmd_vel,
            config=config,
        )
        self._intake = Intake()
        self._points = PointInputs(
            host, self._intake, description, settings.frame_prefix, self._period / SECOND
        )
        mailboxes = (*inputs.mailboxes, self._points.mailbox)
        self._publishers = Publishers(node, mailboxes, inputs.cmd_vel)
        self._joints = JointOutputs(node, joints, order, config)
        self._rivals = Rivals(node, self._joints.topics())
        self._odometry = OdometryOutputs(host, description, settings)
        for request in REQUESTS:
            node.create_service(Trigger, request, partial(self._serve, request))

        self._host, self._clock = host, node.get_clock()
        self._pacer, self._waiter = Pacer(self._period), waiter_for(host, *inputs.pacing)
        self._on_tick: Callable[[int, int], object] = self._tick
        self._torque_only = MOTOR_KINDS[config.actuation].closed_by_tick
        self._last: int | None = None  # when the last tick was, by the pacer's clock
        self._time = 0.0  # as that clock, without its jumps back
        self._began = time.monotonic()
        self._simulated = node.get_parameter("use_sim_time").value
        host.on_heartbeat.append(self._check)
        host.on_close.append(self._close)
        host.turn = self._turn_simulated if self._simulated else self._turn

    def _turn(self) -> None:
        """The pace is kept by a steady clock, as the system's may be set back."""
        pacer, now = self._pacer, time.monotonic_ns()
        self._waiter.wait((pacer.deadline(now) - now) / SECOND)
        now = time.monotonic_ns()
        if self._inputs.listen(now):
            pacer.arrived(now)
        if now >= pacer.deadline(now):
            self._on_tick(now, time.time_ns())
            self._host.beat_if_due()
        self._waiter.serve()

    def _turn_simulated(self) -> None:
        """A simulator may send a step's clock before its readings, or wait for the answer."""
        pacer, before = self._pacer, self._clock.now().nanoseconds
        overdue = pacer.due is not None and before >= pacer.due
        began = time.monotonic()
        self._waiter.wait(STILL if overdue else HEARTBEAT)
        now = self._clock.now().nanoseconds
        if self._inputs.listen(now):
            pacer.arrived(now)
        given_up = overdue and time.monotonic() - began >= STILL
        if now > 0 and (now >= pacer.deadline(now) or given_up):
            self._on_tick(now, now)
        self._host.beat_if_due()
        self._waiter.serve()

    def _step(self, clock: int, stamp: int, share: float = 1.0) -> tuple[Result, list[str]]:
        """Read, compute, and command the motors. Also returns what had to be ignored."""
        last, self._last = self._last, clock
        elapsed = (self._period if last is None or clock < last else clock - last) / SECOND
        self._time = now = self._time + elapsed

        inputs = self._inputs
        ignored = inputs.read(now)
        positions, velocities = inputs.angles(now)
        result = self._pilot.controller.step(
            inputs.orders.get(now, self._parameters.settings.command_timeout),
            positions,
            inputs.contacts.get(now),
            joint_velocities=velocities,
            imu=inputs.imu.get(now),
            elapsed=elapsed,
        )
        self._joints.send(stamp, result if share == 1.0 else weakened(result, share))
        self._pacer.ticked(clock)
        return result, ignored

    def _tick(self, clock: int, stamp: int) -> None:
        if self._joints.unheard and self._joints.missed_the_start():
            self._host.log.info("the servos have only now begun to listen: starting again")
            self._pilot.begin_again()
        last, inputs = self._last, self._inputs
        result, ignored = self._step(clock, stamp)
        self._odometry.send(stamp, result, self._pilot.controller)

        state = result.state
        if self._health.state == "walking" and clock - (last or clock) > self._period + LATE:
            self._health.warn([HELD_UP])
        missing = inputs.missing_joints(self._time) if state == "waiting" else None
        self._health.report(state, missing or result.reason)
        self._health.warn((*ignored, *result.warnings))
        if inputs.orders.lapsed or inputs.orders.stutters:
            self._explain_stop()
        due = last is None or clock // TELEMETRY_PERIOD != last // TELEMETRY_PERIOD
        if due and state != "waiting":
            self._odometry.show(self._pilot.controller)
        self._intake.feed(self._pilot.controller, self._time, self._period / SECOND)
        self._points.read(self._time, stamp)  # to be fed after the next tick, which halves the work

    def _explain_stop(self) -> None:
        orders, topic = self._inputs.orders, self._inputs.cmd_vel.topic
        timeout = self._parameters.settings.command_timeout
        if orders.stutters:
            advice = f"publish it faster, or raise command_timeout from {timeout:g} s"
            self._health.warn([f"the robot stops between the messages on {topic}: {advice}"])
        else:
            cause = "its publisher has left" if orders.orphaned else "command_timeout has passed"
            self._host.log.info(
                f"stopping: {topic} is silent, and {cause}", throttle_duration_sec=QUIET
            )
        orders.lapsed = orders.stutters = False

    def _check(self) -> None:
        self._health.warn((*self._inputs.faults(self._time), *self._publishers.faults()))
        self._health.warn((*self._rivals.faults(), *self._points.faults()))
        outlives = not 0.0 < self._parameters.settings.command_timeout <= ORPHANED
        if outlives and self._publishers.driver_has_left():
            self._inputs.orders.orphaned = True
        if self._simulated and self._last is None and time.monotonic() - self._began > 1.0:
            self._health.report("waiting", "use_sim_time is set, and /clock has not started")
        if self._joints.unheard and self._time > UNHEARD:
            self._health.warn([f"no servo listens on {' or '.join(self._joints.topics())}"])
        if self._torque_only and self._pacer.starved():
            self._health.warn([STARVED.format(self._parameters.config.rate)])

    def _serve(self, action: str, request: Any, response: Any) -> Any:
        """A speed that was sent before the request must not start the robot after it."""
        try:
            if self._on_tick != self._tick:
                raise ValueError("the node is shutting down")
            self._pilot.ask(action)
        except ValueError as error:
            response.success, response.message = False, str(error)
        else:
            self._inputs.forget_speeds()
            response.success = True
        return response

    def _close(self) -> None:
        held = None
        with contextlib.suppress(Exception):  # it may be the controller that has failed
            if self._torque_only:
                self._descend()
            else:
                held = self._hold()
        self._joints.send_last(self._clock.now().nanoseconds, held)
        self._health.report("halted", SHUT_DOWN)

    def _hold(self) -> Result | None:
        controller = self._pilot.controller
        controller.stop()
        positions, velocities = self._inputs.angles(self._time)
        if positions is not None and not all(map(math.isfinite, positions)):
            return None
        return controller.step(Command(), positions, None, joint_velocities=velocities)

    def _descend(self) -> None:
        walking = self._health.state == "walking"
        descent = Descent(self._pilot.controller, self._time, walking=walking)
        self._on_tick = lambda clock, stamp: self._step(clock, stamp, descent.share_at(self._time))
        latest = time.monotonic() + LONGEST_DESCENT
        while self._joints.started and self._time < descent.end and time.monotonic() < latest:
            self._host.turn()
