"""Gives clouds to the controller one after a tick at the most, thinned to fit before the next.

Times are seconds on a clock that never goes back, and `now` is that of the last tick.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from feelbert_ros.clouds.clock import LEAST_DELAY, OLDEST, SensorClock
from feelbert_ros.clouds.message import SECOND, Cloud
from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import moved
from feelbert_ros.control.controller import Controller

MOST_POINTS = 6000  # of one cloud, which is several to a cell of the map
POINTS_A_SECOND = 1_500_000  # of a tick's period, where that allows fewer
MOST_SENSORS = 16  # that are remembered
_GOLDEN = 0.5 * (math.sqrt(5.0) - 1.0)
_FORWARD_TO_OPTICAL = np.array([[0.0, 0.0, 1.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0]])


@dataclass
class _Sensor:
    clock: SensorClock
    x_forward: bool = False  # although its frame is an optical one
    said: set[str] = field(default_factory=set)
    index: int = 0  # of the next point, which runs on from cloud to cloud


@dataclass
class _Job:
    sensor: _Sensor
    cloud: Cloud
    mount: Array
    time: float  # at which the cloud was taken


class Intake:
    """Sensors take turns. `notes` are for the log, and for the caller to clear."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self._sensors: dict[tuple[str, int], _Sensor] = {}
        self._jobs: dict[tuple[str, int], _Job] = {}  # of each sensor's newest cloud

    def put(self, cloud: Cloud, mount: Array, now: float, stamp: int | None) -> float:
        """Return its age. `mount` is its frame's pose in the root link's, and `stamp` is `now`
        on the clock that it should be stamped by, in ns, if there is one.

        A `ValueError` says that it is too old.
        """
        key = (cloud.frame, cloud.point_step)
        if key not in self._sensors:
            if len(self._sensors) >= MOST_SENSORS:
                oldest = next(iter(self._sensors))
                del self._sensors[oldest]
                self._jobs.pop(oldest, None)
            self._sensors[key] = _Sensor(SensorClock(foreign=stamp is None))
        sensor = self._sensors[key]
        ours = round(now * SECOND) if stamp is None else stamp
        age = sensor.clock.age((ours - cloud.stamp) / SECOND if cloud.stamp else None, now)
        if age > OLDEST:
            raise ValueError(
                f"by its stamp, that of '{cloud.frame}' is over {OLDEST:g} s old: the sensor is "
                "slow or has stuck, or its clock needs setting"
            )
        if sensor.clock.guessing and stamp is not None:
            guess = f"so the quickest are taken to be {LEAST_DELAY:g} s old"
            self._note(sensor, cloud, f"are not stamped by this node's clock, {guess}")
        if cloud.size:
            self._jobs[key] = _Job(sensor, cloud, mount, now - age)
        return age

    def feed(self, controller: Controller, now: float, period: float) -> None:
        """Call it just after a tick's commands have gone out."""
        if not self._jobs:
            return
        job = self._jobs.pop(next(iter(self._jobs)))
        count = min(job.cloud.size, MOST_POINTS, round(POINTS_A_SECOND * period))
        points = self._upright(job, job.cloud.points(_spread(job.sensor, job.cloud.size, count)))
        controller.see(moved(job.mount, points), origin=job.mount[:3, 3], age=now - job.time)

    def _upright(self, job: _Job, points: Array) -> Array:
        """Gazebo's depth camera has x forward under any label. No camera sees behind itself."""
        sensor = job.sensor
        if "optical" in job.cloud.frame and len(points) and not sensor.x_forward:
            least = points.min(axis=0)
            if least[2] < 0.0 < least[0]:
                sensor.x_forward = True
                self._note(sensor, job.cloud, "have x forward, as Gazebo's do, and are read so")
        return points @ _FORWARD_TO_OPTICAL if sensor.x_forward else points

    def _note(self, sensor: _Sensor, cloud: Cloud, text: str) -> None:
        if text not in sensor.said:
            sensor.said.add(text)
            self.notes.append(f"the clouds in '{cloud.frame}' {text}")


def _spread(sensor: _Sensor, size: int, count: int) -> NDArray[np.intp]:
    """The next indices. Any run of them covers the cloud evenly, and `size` of them are all of it.

    The stride is the golden share of the cloud: a small one would keep to an image's columns.
    """
    stride = round(_GOLDEN * size)
    while math.gcd(stride, size) != 1:
        stride += 1
    first, sensor.index = sensor.index, (sensor.index + stride * count) % size
    return (first + stride * np.arange(count)) % size
