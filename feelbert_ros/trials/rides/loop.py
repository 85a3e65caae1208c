"""A controller and a plant that trade blocks of memory, so that MuJoCo takes most of the time."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from feelbert_ros.control.controller import engine_of, seeing_of
from feelbert_ros.control.messages import Command
from feelbert_ros.control.packing import Packer
from feelbert_ros.control.result import Result
from feelbert_ros.course.run import Watcher
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.trials.measures import Rig

SAMPLE = 0.04  # s


class Sample(NamedTuple):
    """The truth, and what the controller says."""

    time: float
    x: float
    y: float
    z: float
    yaw: float  # not wrapped
    upright: float  # the cosine of the tilt
    odom_x: float
    odom_y: float
    odom_z: float
    odom_yaw: float
    vx: float  # as commanded
    vy: float
    yaw_rate: float
    mode: int
    cause: int
    warnings: int  # of any tick since the last sample
    fastest: float  # joint, meanwhile
    tilt_error: float  # from the reference's


class Loop:
    """It gives the same results as `course.run.tick` does. A watcher slows it to that pace."""

    def __init__(self, rig: Rig, watcher: Watcher | None = None) -> None:
        self.controller, self.plant = rig.start()
        self.rate, self.ticks, self.command = rig.config.rate, 0, Command()
        engine, self._watcher = engine_of(self.controller), watcher
        self._tick, self._inputs = engine.tick, engine.memory["inputs"]
        self._eye = rig.eye_on(self.plant)
        self._sensed = engine.bytes_of("inputs")[-len(self.plant.reading) :]
        self._outputs = engine.bytes_of("outputs")
        self._ordered = self._outputs[: len(self.plant.order)]
        places: Any = engine.memory["outputs"].dtype.fields
        self._pose = self._outputs[places["pose"][1] :].cast("d")
        self._wanted = engine.memory["reference"]["angles"]
        self._codes = self._outputs.cast("i")
        self._mode, self._cause, self._flags = (
            places[name][1] // 4 for name in ("mode", "cause", "warnings")
        )
        self._pack = Packer(engine, anatomy_of(rig.robot, rig.config).stand_height).pack
        self._names, self._meter = rig.robot.joint_names, self.plant.hardware.meter
        self._first, self._per_sample = self.plant.sense(), max(round(SAMPLE * self.rate), 1)
        self._warnings, self._yaw = 0, 0.0
        self.on_sample: Callable[[Sample], None] = lambda _: None
        self.ask(self.command)

    @property
    def time(self) -> float:
        return self.ticks / self.rate

    @property
    def result(self) -> Result:
        return Result(self._outputs.tobytes(), self._names)

    def ask(self, command: Command) -> None:
        self.command, first = command, self._first
        angles = [0.0] * 12 if first.joint_positions is None else first.joint_positions
        self._pack(
            command, angles, first.contacts, first.joint_velocities, first.imu, 1 / self.rate
        )

    def wait(self, seconds: float) -> None:
        self._run(max(round(seconds * self.rate), 1), thinks=True, linked=True)

    def stall(self, seconds: float, link_only: bool) -> None:
        """The motors keep their last command: the next tick is late, or nothing gets through."""
        missed = max(math.floor(seconds * self.rate + 1e-9) - 1, 1)
        self._run(missed, thinks=link_only, linked=False)
        if not link_only:
            self._inputs["elapsed"] = (missed + 1) / self.rate
            self._run(1, thinks=True, linked=True)
            self._inputs["elapsed"] = 1.0 / self.rate

    def _tick_seeing(self) -> None:
        cloud, seeing = self._eye and self._eye.look(), seeing_of(self.controller)
        if seeing is not None:
            seeing.look()
        self._tick()
        if cloud:
            self.controller.see(cloud.points, origin=cloud.origin, age=cloud.age)

    def _run(self, ticks: int, thinks: bool, linked: bool) -> None:
        plant, sensed, ordered = self.plant, self._sensed, self._ordered
        tick = self._tick if self._eye is None else self._tick_seeing
        reading, order, advance, codes, flags = (
            plant.reading,
            plant.order,
            plant.run,
            self._codes,
            self._flags,
        )
        while ticks:
            count = min(ticks, self._per_sample - self.ticks % self._per_sample)
            if self._watcher is not None:
                count, sensors = 1, plant.sense()
            warnings = self._warnings
            for _ in range(count):
                if linked:
                    sensed[:] = reading
                if thinks:
                    tick()
                if linked:
                    order[:] = ordered
                advance()
                warnings |= codes[flags]
            ticks, self.ticks, self._warnings = ticks - count, self.ticks + count, warnings
            if self._watcher is not None:
                self._watcher(self.time, self.command, sensors, self.result, plant.truth())
            if self.ticks % self._per_sample == 0:
                self.on_sample(self._sample())

    def _sample(self) -> Sample:
        x, y, z, w, i, j, k = self.plant.qpos[:7].tolist()
        heading = math.atan2(2.0 * (w * k + i * j), 1.0 - 2.0 * (j * j + k * k))
        self._yaw += math.remainder(heading - self._yaw, math.tau)
        pose, codes, asked, meter = self._pose, self._codes, self.command, self._meter
        roll, pitch, _ = self._wanted.tolist()
        sample = Sample(
            *(self.ticks / self.rate, x, y, z, self._yaw, 1.0 - 2.0 * (i * i + j * j)),
            *(pose[0], pose[1], pose[2], pose[5], asked.vx, asked.vy, asked.yaw_rate),
            *(codes[self._mode], codes[self._cause], self._warnings, meter.fastest),
            math.hypot(
                2.0 * (w * i + j * k) - math.sin(roll), 2.0 * (w * j - k * i) - math.sin(pitch)
            ),
        )
        self._warnings, meter.fastest = 0, 0.0
        return sample
