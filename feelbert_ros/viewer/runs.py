"""One run of the course: its commands, the path that the robot truly took, and the verdict."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.messages import Command
from feelbert_ros.course.follower import seen_from
from feelbert_ros.course.log import Log
from feelbert_ros.course.score import score
from feelbert_ros.course.script import Course
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.viewer.status import Status

COLOURS = ((255, 159, 64), (88, 166, 255), (240, 120, 200), (250, 225, 90), (170, 140, 255))
SPACING = 0.03  # leg lengths between two points of a path
PLAN_POINTS = 600
VERDICTS = {"followed": "followed", "lost": "lost the path", "fell": "fell"}


class Run:
    """`plan` and `path` are in the frame of `origin`, the robot's true pose at the start."""

    def __init__(self, course: Course, anatomy: Anatomy, setup: str = "", number: int = 0) -> None:
        self._course, self._anatomy, self._log = course, anatomy, Log(course.extent)
        self.setup, self.colour = setup, COLOURS[number % len(COLOURS)]
        times = np.linspace(0.0, course.duration, PLAN_POINTS).tolist()
        self.plan = np.array([course.reference(time)[:2] for time in times])
        self.path: list[Array] = []
        self.origin = self._odometry_origin = np.zeros(6)
        self.time = self.error = 0.0  # the error is the largest distance from the plan so far
        self.verdict = ""  # until it ends

    @property
    def begun(self) -> bool:
        return bool(self.path)

    def set_out(self, pose: Array, odometry: Array) -> None:
        self.origin, self._odometry_origin = pose, odometry

    def steer(self, odometry: Array) -> Command:
        return self._course.steer(self.time, seen_from(self._odometry_origin, odometry))

    def add(self, time: float, command: Command, truth: Truth, fallen: bool) -> None:
        """The state at `time` on the course. The run ends with the course, or with a fall."""
        pose, reference = seen_from(self.origin, truth.pose), self._course.reference(time)
        self._log.add(time, command, reference, replace(truth, pose=pose, fallen=fallen))
        self.time, self.error = time, max(self.error, math.dist(pose[:2], reference[:2]))
        if not self.path or math.dist(self.path[-1], pose[:2]) > SPACING * self._anatomy.leg_length:
            self.path.append(pose[:2])
        if fallen or time >= self._course.duration - 1e-6:
            self.end(VERDICTS[score(self._log, self._anatomy).verdict])

    def end(self, verdict: str = "stopped") -> None:
        self.verdict, self._log = self.verdict or verdict, Log()

    def status(self) -> Status:
        course, error = self._course, f"The largest error is {100.0 * self.error:.1f} cm."
        shrunk = [f"The course is shrunk to {course.extent:.0%}, as the robot is slow."]
        shrunk *= course.extent < 1.0
        if self.verdict:
            ending = f"The run ended after {self.time:.1f} s of {course.duration:.1f}. {error}"
            if self.time >= course.duration - 1e-6:
                ending = f"It took {self.time:.1f} s. {error}"
            return Status(f"Course ended: {self.verdict}", (), [ending, *shrunk])
        so_far = f"{self.time:.0f} s of {course.duration:.0f}. {error}"
        headline = f"Course: {course.segment(self.time)}"
        return Status(headline, (), [so_far, *shrunk], self.time / course.duration)
