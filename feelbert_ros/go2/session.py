"""A driver at work: on DDS and the clock, with its watchdog."""

from __future__ import annotations

import contextlib
import gc
import time
from pathlib import Path

from feelbert_ros.clouds.intake import Intake
from feelbert_ros.go2.companions import Companions
from feelbert_ros.go2.driver.driver import Driver
from feelbert_ros.go2.driver.guard import BEAT, REST
from feelbert_ros.go2.lidar import Lidar
from feelbert_ros.go2.link import priority
from feelbert_ros.go2.link.address import Address
from feelbert_ros.go2.link.bus import Bus
from feelbert_ros.go2.link.child import Child
from feelbert_ros.go2.record import frames
from feelbert_ros.go2.wire.calls import SERVICES, topic_of
from feelbert_ros.go2.wire.command import DAMPING
from feelbert_ros.go2.wire.layout import CLOUD_TOPIC, COMMAND_TOPIC, STATE_TOPIC
from feelbert_ros.robot.robot import Robot, description_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.nodes import Go2Settings

CHILDREN_PERIOD = 0.1  # s between two looks at the other processes
LAST_WORDS, LAST_PERIOD = 100, 0.002  # damping commands after an exception, and s between them


class Session:
    """Call `turn` until `driver.over`, and `close` in any case."""

    def __init__(
        self, robot: Robot, config: Config, settings: Go2Settings, intake: Intake | None = None
    ) -> None:
        """`intake` is the caller's, if that has clouds of its own for the controller."""
        self.address = address = Address.of(settings.interface, settings.domain)
        self.driver = Driver(robot, config, settings, real=address.real, first_id=time.time_ns())
        self._intake, self.lidar = intake or Intake(), None
        if settings.lidar:
            self.lidar = Lidar(description_of(robot, config), self._intake)
        with contextlib.ExitStack() as stack:
            self.companions = Companions(robot, self.driver.config, settings, address)
            self._refused, self._commanded = True, False
            if settings.record is not None:
                stack.callback(self._forget_if_refused, Path(settings.record).expanduser())
            stack.callback(self.companions.close)
            self._recorder = self.companions.recorder
            self._watchdog = Child("feelbert_ros.go2.link.watchdog", address)
            stack.callback(self._watchdog.close)
            self.refused_priority = priority.ask_for(priority.DRIVER)
            stack.callback(priority.give_up)
            self._bus = bus = stack.enter_context(contextlib.closing(Bus(address)))
            self._states = bus.inlet(STATE_TOPIC, "LowState", 4, wakes=True)
            self._others = bus.inlet(COMMAND_TOPIC, "LowCmd", 8)
            self._commands = bus.outlet(COMMAND_TOPIC, "LowCmd")
            self._requests = {s: bus.outlet(topic_of(s, "request"), "Request") for s in SERVICES}
            self._responses = [bus.inlet(topic_of(s, "response"), "Response", 8) for s in SERVICES]
            if self.lidar is not None:
                self._clouds = bus.inlet(CLOUD_TOPIC, "PointCloud2", 2)
            self._stack = stack.pop_all()
        if self.refused_priority:
            self.driver.handover.notes.append(self.refused_priority)
        self._looked = 0.0
        gc.freeze()  # a full collection of what start-up made would take many ticks

    def turn(self) -> bool:
        """Wait for a state, for 10 ms at the most, and answer it.

        True about every 10 ms, just after an answer, when the caller can best do its own work.
        """
        driver, recorder = self.driver, self._recorder
        self._bus.wait(driver.patience(time.monotonic()))
        now, states = time.monotonic(), self._states.take()
        for state, sender in states:
            driver.hear_state(state, sender, now)
        if (command := driver.answer(now)) is not None:
            self._commands.send(command)
            self._commanded = True
        if recorder is not None:
            for state, _ in states:
                recorder.put(frames.STATE, state)
            if command is not None:
                recorder.put(frames.COMMAND, command)
        if states and command is not None:
            self._intake.feed(driver.controller, now, 1.0 / driver.config.rate)
        if not driver.review_due(now):
            return False
        self._review(now)
        return True

    def close(self) -> None:
        """If the driver has not come to its end, the robot is damped here and by the watchdog."""
        self._refused = self.driver.failure is not None and not self._commanded
        with self._stack:
            for _ in range(LAST_WORDS if self.driver.commanding else 0):
                self._commands.send(DAMPING)
                self._watchdog.send(BEAT)
                time.sleep(LAST_PERIOD)

    def _forget_if_refused(self, recording: Path) -> None:
        """Its recorder made that file, which would be in the way of the next try."""
        if self._refused:
            recording.unlink(missing_ok=True)

    def _review(self, now: float) -> None:
        driver, handover = self.driver, self.driver.handover
        for command, sender in self._others.take():
            driver.hear_command(command, sender, now)
            self._record(frames.OTHERS_COMMAND, command)
        for inlet in () if driver.commanding else self._responses:
            for response, _ in inlet.take():
                handover.hear(response)
                self._record(frames.RESPONSE, response)
        if self.lidar is not None:
            for trouble in self.lidar.hear([sample for sample, _ in self._clouds.take()], now):
                driver.warn(trouble)
        if now - self._looked > CHILDREN_PERIOD:
            self._looked = now
            self._look_at_children()
        driver.review(now)
        self._watchdog.send(BEAT if driver.commanding else REST)
        while handover.requests:
            service, request = handover.requests.popleft()
            self._requests[service].send(request)
            self._record(frames.REQUEST, request)
        if self._recorder is not None:
            self._recorder.follow(driver, now)

    def _look_at_children(self) -> None:
        driver = self.driver
        if not driver.handover.guarded:
            driver.handover.guarded = self._watchdog.ready
        if problem := self._watchdog.obituary():
            driver.end(f"the watchdog is gone ({problem}), and the robot is not driven without one")
        for trouble in self.companions.troubles():
            driver.warn(trouble)

    def _record(self, kind: int, data: bytes) -> None:
        if self._recorder is not None:
            self._recorder.put(kind, data)
