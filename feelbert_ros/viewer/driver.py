"""`feelbert drive`'s loop: it carries out what pages ask, and keeps MuJoCo to the clock."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import NoReturn

import viser

from feelbert_ros.control.messages import Command
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.viewer.controls import AXES, Controls
from feelbert_ros.viewer.simulation import Simulation
from feelbert_ros.viewer.view import View

FRAME = 0.02  # s
LONGEST_FRAME = 0.1  # s: a computer that is slower than this gets slow motion, not a backlog
PAPER_NOTE = "the paper's controller does not balance, and may fall in MuJoCo"


class Driver:
    """`configs` has the settings of each preset, and `preset` is the one to start with."""

    def __init__(
        self, server: viser.ViserServer, robot: Robot, configs: Mapping[str, Config], preset: str
    ) -> None:
        self._robot, self._configs = robot, configs
        config = configs[preset]
        self.view = View(server, robot, config, timed=True)
        self.view.say("Starting", [])
        self.controls = Controls(server.gui, config, anatomy_of(robot, config))
        self._reset()

    def run(self) -> NoReturn:
        last = time.monotonic()
        while True:
            time.sleep(max(last + FRAME - time.monotonic(), 0.001))
            now = time.monotonic()
            self.advance(min(now - last, LONGEST_FRAME))
            last = now

    def advance(self, duration: float) -> None:
        """One frame."""
        while not self.controls.requests.empty():
            self._carry_out(*self.controls.requests.get())
        if not self.view.watched:
            self._stop()
        simulation = self.simulation
        self._due += duration
        while simulation.time + 0.5 / simulation.config.rate <= self._due:
            simulation.step()
        headline, warnings = simulation.status()
        if simulation.config.preset == "paper":
            warnings.append(PAPER_NOTE)
        telemetry, history = simulation.telemetry(), simulation.history
        self.view.show(simulation.time, simulation.truth, telemetry, history, (headline, warnings))

    def _carry_out(self, request: str, amount: float) -> None:
        if request in AXES:
            self.controls.nudge(request, amount)
        if request in AXES or request == "drive":
            self.simulation.drive(self.controls.command())
        elif request == "stop":
            self._stop()
        elif request == "push":
            self.simulation.push()
        elif request == "recover":
            self._stop()
            self.simulation.get_up()
        elif request == "reset":
            self._reset()
        elif request == "course":
            if self.simulation.fallen:
                self._reset()
            self._stop()
            self.simulation.start_course(self.controls.speed)

    def _stop(self) -> None:
        self.controls.centre()
        self.simulation.drive(Command())

    def _reset(self) -> None:
        config = self._configs[self.controls.preset]
        self.simulation = Simulation(self._robot, config, self.controls.ground)
        self._due = 0.0
        self.controls.centre()
        self.controls.fit(config)
        self.view.stage.restart(self.simulation.terrain)
