"""`feelbert drive`'s loop: it carries out what pages ask, and keeps the robot to the clock."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import NoReturn

import viser

from feelbert_ros.course.follower import course_for
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.advice import notes_on
from feelbert_ros.settings.config import Config
from feelbert_ros.viewer.panel.controls import AXES, Controls
from feelbert_ros.viewer.panel.texts import notes_html, results_html
from feelbert_ros.viewer.runs import COLOURS, Run
from feelbert_ros.viewer.simulation import Simulation
from feelbert_ros.viewer.status import Status
from feelbert_ros.viewer.view import View

FRAME = 0.02  # s
LONGEST_FRAME = 0.1  # s: a computer that is slower than this gets slow motion, not a backlog


class Driver:
    """`configs` has the settings of each preset, and `preset` is the one to start with."""

    def __init__(
        self, server: viser.ViserServer, robot: Robot, configs: Mapping[str, Config], preset: str
    ) -> None:
        self._robot, self._configs = robot, configs
        config = configs[preset]
        self.view = View(server, robot, config, timed=True)
        self.view.say(Status("Starting"))
        self._notes_folder = server.gui.add_folder("Notes on this robot")
        with self._notes_folder:
            self._notes = server.gui.add_html("")
        self.controls = Controls(server.gui, config, anatomy_of(robot, config))
        self.runs: list[Run] = []
        self._run_count = 0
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
        if simulation.fallen:
            self.controls.centre()
        self.controls.offer(physics=simulation.physical, getting_up=simulation.can_get_up)
        self.controls.results.content = results_html(self.runs)
        self.view.show(
            simulation.time,
            simulation.truth,
            simulation.telemetry(),
            simulation.history,
            simulation.status(),
            () if simulation.run is None else self.runs,
            simulation.seen(),
        )

    def _carry_out(self, request: str, amount: float) -> None:
        if request in AXES:
            self.controls.nudge(request, amount)
        if request in AXES or request == "drive":
            self.simulation.drive(self.controls.command())
        elif request == "stop":
            self._stop()
        elif request == "push":
            self.simulation.push(self.controls.impulse)
        elif request == "recover":
            self.simulation.get_up()
        elif request == "reset":
            self._stop()
            self._reset()
        elif request == "course":
            self._stop()
            self._start_course()

    def _stop(self) -> None:
        self.controls.centre()
        self.simulation.stop()

    def _start_course(self) -> None:
        if self.simulation.fallen:
            self._reset()
        simulation, controls = self.simulation, self.controls
        course = course_for(controls.speed, simulation.anatomy, simulation.config)
        sight = "seeing" if controls.sight else "blind"
        ground = f"{simulation.ground}, {sight}" if simulation.physical else "ideal plant"
        setup = f"{controls.controller}, {controls.speed}, {ground}"
        run = Run(course, simulation.anatomy, setup, self._run_count)
        self.runs, self._run_count = [*self.runs, run][-len(COLOURS) :], self._run_count + 1
        simulation.start_course(run)

    def _reset(self) -> None:
        config = self._configs[self.controls.preset]
        self.simulation = Simulation(self._robot, config, self.controls.ground, self.controls.sight)
        self._due = 0.0
        self.controls.fit(config)
        self.notes = notes_on(self.simulation.anatomy, config)
        self._notes.content, self._notes_folder.visible = notes_html(self.notes), bool(self.notes)
        self.view.stage.restart(self.simulation.terrain)
        self.view.cameras.again()
