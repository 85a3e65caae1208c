"""What the physical plants share: limited motors and late, noisy sensors, round any engine."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of_matrix
from feelbert_ros.compiler.view import memory_of, new_view
from feelbert_ros.control.assembly import start_angles, starts_lying
from feelbert_ros.control.messages import Imu
from feelbert_ros.core.maths.rotations import Quaternion
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.plants import fitting
from feelbert_ros.plants.conditions import FRICTION, Conditions
from feelbert_ros.plants.flaws import Flaws, SensorErrors, draw_flaws, nimble, with_contact_sensors
from feelbert_ros.plants.hardware import coupling, sensors
from feelbert_ros.plants.hardware.coupling import Hardware
from feelbert_ros.plants.hardware.motors import SOUND, Order
from feelbert_ros.plants.plant import Drive, Sensors, Truth
from feelbert_ros.plants.sensing import Fitted
from feelbert_ros.plants.solids import Scale
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config


@cache
def _go2() -> Anatomy:
    return anatomy_of(Robot.go2())


def _flaws(conditions: Conditions, anatomy: Anatomy) -> Flaws | None:
    if conditions.flaws is None:
        return None
    flaws = draw_flaws(conditions.flaws, anatomy, _go2())
    if conditions.nimble:
        flaws = nimble(flaws, anatomy, _go2())
    if conditions.contact_sensors is not None:
        flaws = with_contact_sensors(flaws, conditions.contact_sensors, anatomy, _go2())
    if conditions.delays is not None:
        flaws = replace(
            flaws, sensor_delay=conditions.delays[0], command_delay=conditions.delays[1]
        )
    return replace(flaws, friction=max(flaws.friction, conditions.least_friction))


def _settled(conditions: Conditions, flaws: Flaws | None) -> Conditions:
    """With the friction and the payload that the model is to have."""
    if conditions.friction is None:
        conditions = replace(conditions, friction=FRICTION if flaws is None else flaws.friction)
    if flaws is not None and conditions.payload == 0.0:
        conditions = replace(conditions, payload=flaws.payload, payload_place=flaws.payload_place)
    return conditions


class PoweredPlant(ABC):
    """`sense` and `advance` are for any caller. `run` is their middle, on the views `order` and
    `reading`, for a loop that makes no objects. `hardware` has the meter, and all that can fail.

    A subclass starts its engine, sets the attributes below, and calls `_connect`.
    """

    qpos: Array  # live, and laid out as `hardware/coupling.py` says
    qvel: Array
    mass: float
    _centre: Array  # the trunk's centre of mass, in the root link's frame

    def __init__(
        self, robot: Robot, config: Config, conditions: Conditions, longest_step: float
    ) -> None:
        self._anatomy = anatomy = anatomy_of(robot, config)
        self.flaws = flaws = _flaws(conditions, anatomy)
        self._conditions = conditions = _settled(conditions, flaws)
        self.fitted = Fitted.to(config, conditions)
        if flaws is not None and flaws.contact_threshold is None:
            self.fitted = replace(self.fitted, contacts=False)
        self.starts_lying = starts_lying(config)
        self.notes: list[str] = []
        self.each_step: Callable[[], None] | None = None  # for forces of the caller's own
        self._scale, self._actuation = Scale.between(_go2(), anatomy), config.actuation
        self._substeps = math.ceil(1.0 / config.rate / longest_step - 1e-9)
        angles = start_angles(anatomy, config) if conditions.angles is None else conditions.angles
        standing = anatomy.stand_angles
        self._angles = angles  # at the start
        self._upright = np.array_equal(angles, standing) and conditions.roll == 0.0

        self.hardware = hardware = new_view(Hardware)
        hardware.dt, hardware.floor = 1.0 / config.rate / self._substeps, Quaternion(0, 0, 0, 1)
        hardware.mount = Quaternion(*quaternion_of_matrix(anatomy.imu_rotation))
        motors = hardware.motors
        fitting.fit_motors(motors, config.actuation, anatomy, angles)
        motors.stiffness, motors.damping = self._scale.stiffness, self._scale.damping
        if flaws is not None:
            fitting.wear_motors(motors, flaws)
            hardware.link.delay, hardware.link.loss = flaws.command_delay, flaws.command_loss

    @abstractmethod
    def truth(self) -> Truth:
        """The state now."""

    @abstractmethod
    def _step(self) -> None:
        """One step of the engine."""

    @abstractmethod
    def _feel(self) -> None:
        """Bring the contacts and the inertial readings up to date, before a reading."""

    def sense(self) -> Sensors:
        numbers = self._reading.copy()
        imu = Imu(numbers[28:32], numbers[32:35], numbers[35:]) if self.fitted.imu else None
        return self.fitted.of(Sensors(numbers[:12], numbers[24:28] > 0.0, numbers[12:24], imu))

    def advance(self, drive: Drive) -> None:
        self._write_order(drive)
        self.run()

    def run(self) -> None:
        """One tick, from `order` to `reading`."""
        self._command()
        for substep in range(self._substeps):
            self._actuate()
            if self.each_step is not None:
                self.each_step()
            self._step()
            if substep == self._read_after:
                if self._readings % sensors.BATCH == 0:
                    self._draw()
                self._readings += 1
                self._feel()
                self._measure()
        self._report()

    def push(self, impulse: Array, duration: float = 0.1) -> None:
        """Shove the trunk with `impulse` (N·s, in the world frame), spread over `duration`."""
        step = self.hardware.dt
        self.apply(np.asarray(impulse) / (max(round(duration / step), 1) * step), duration)

    def apply(
        self, force: Array, duration: float, ramp: float = 0.0, place: Array | None = None
    ) -> None:
        """A force in the world frame, which grows and fades over `ramp` seconds of its `duration`.

        It acts at `place` in the root link's frame, or else at the trunk's centre of mass.
        """
        hand, step = self.hardware.hand, self.hardware.dt
        lever = np.zeros(3) if place is None else place - self._centre
        hand.force, hand.lever, hand.ramp = Vec3(*force), Vec3(*lever), max(round(ramp / step), 1)
        hand.left = hand.steps = max(round(duration / step), 1)

    def fail(self, joint: int, how: str | None) -> None:
        """It goes limp, dead, jammed or reversed, or its encoder is frozen. `None` mends it."""
        motor = self.hardware.motors.joints[joint]
        motor.fault = SOUND if how is None or how == "frozen" else fitting.FAULTS[how]
        motor.jammed_at = self.qpos[self.hardware.positions[joint]]
        self.hardware.sensing.frozen[joint] = how == "frozen"

    def _connect(self, applied: Array, outside: Array, inertial: Array) -> None:
        """To the engine's arrays, which hold the first reading: that of a robot at rest."""
        hardware, bound = self.hardware, fitting.bound
        order, reading = new_view(Order), new_view(sensors.Reading)
        self.order, self.reading = memory_of(order), memory_of(reading)
        self._reading = np.frombuffer(self.reading)
        self._write_order = fitting.order_writer(order, self._actuation)
        self._command = bound(coupling.command, hardware, order)
        self._actuate = bound(coupling.actuate, hardware, self.qpos, self.qvel, applied, outside)
        self._measure = bound(coupling.measure, hardware, self.qpos, self.qvel, inertial)
        self._report = bound(sensors.report, hardware.sensing, reading)
        self._start_sensors()

    def _start_sensors(self) -> None:
        hardware, flaws, conditions = self.hardware, self.flaws, self._conditions
        sensing, late = hardware.sensing, self.fitted.delay * self._substeps
        if flaws is not None and conditions.delay is None:
            late = round(flaws.sensor_delay / hardware.dt)
        sensing.delay, sensing.every = late // self._substeps, conditions.reading_every
        if sensing.delay >= sensors.KEPT:
            raise ValueError(f"the sensors can be {sensors.KEPT - 1} ticks late at the most")
        sensing.staggered = conditions.staggered
        fitting.fit_errors(sensing.errors, SensorErrors() if flaws is None else flaws.errors)
        self._read_after = self._substeps - 1 - late % self._substeps
        self._noise, self._losses = np.random.default_rng(conditions.seed), conditions.chance(2)
        hardware.link.drawn, self._readings = len(hardware.link.draws), 1
        self._draw()
        hardware.threshold = -1.0  # no motor has taken the weight yet
        self._measure()
        self._report()
        if self.fitted.contacts and flaws is not None:
            hardware.threshold = flaws.contact_threshold or 0.0

    def _draw(self) -> None:
        """The random numbers of the next batch of ticks."""
        link = self.hardware.link
        self._noise.standard_normal(out=np.frombuffer(memory_of(self.hardware.sensing.noise)))
        draws = np.frombuffer(memory_of(link.draws))
        draws[:], link.drawn = np.append(draws[link.drawn :], self._losses.random(link.drawn)), 0
