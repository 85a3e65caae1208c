"""The physical plants: MuJoCo, with limited motors and late, noisy sensors."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import mujoco
import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of
from feelbert_ros.compiler.view import memory_of, new_view
from feelbert_ros.control.assembly import start_angles, starts_lying
from feelbert_ros.control.messages import Imu
from feelbert_ros.core.maths.rotations import Quaternion, from_euler, to_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.plants import fitting
from feelbert_ros.plants.conditions import FRICTION, Conditions
from feelbert_ros.plants.flaws import Flaws, SensorErrors, draw_flaws, nimble, with_contact_sensors
from feelbert_ros.plants.hardware import coupling, sensors
from feelbert_ros.plants.hardware.coupling import TRUNK, Hardware
from feelbert_ros.plants.hardware.motors import SOUND, Order
from feelbert_ros.plants.mjcf import IMU_SITE, Scale, build_model
from feelbert_ros.plants.plant import Drive, Sensors, Truth, has_fallen
from feelbert_ros.plants.sensing import Fitted
from feelbert_ros.plants.shapes import Shapes
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.config import Config

LONGEST_STEP = 0.002  # s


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


class MujocoPlant:
    """`sense` and `advance` are for any caller. `run` is their middle, on the views `order` and
    `reading`, for a loop that makes no objects. `hardware` has the meter, and all that can fail.
    """

    def __init__(self, robot: Robot, config: Config, conditions: Conditions) -> None:
        self._anatomy = anatomy = anatomy_of(robot, config)
        self.flaws = flaws = _flaws(conditions, anatomy)
        self._conditions = conditions = _settled(conditions, flaws)
        self.fitted = Fitted.to(config, conditions)
        if flaws is not None and flaws.contact_threshold is None:
            self.fitted = replace(self.fitted, contacts=False)
        self.starts_lying = starts_lying(config)
        self.each_step: Callable[[], None] | None = None  # for forces of the caller's own
        scale, self._floor = Scale.between(_go2(), anatomy), np.eye(3)
        self._substeps = math.ceil(1.0 / config.rate / LONGEST_STEP - 1e-9)
        description = description_of(robot, config)
        self._model = model = build_model(description, anatomy, conditions, scale)
        model.opt.timestep = 1.0 / config.rate / self._substeps
        self._data = data = mujoco.MjData(model)
        self._shapes = shapes = Shapes(model, data, anatomy, conditions.model)
        self._trunk, self._contacts, self.mass = (
            shapes.trunk,
            data.contact,
            float(sum(model.body_mass)),
        )
        self.qpos, self.qvel = data.qpos, data.qvel  # live; the trunk's come first
        standing = data.qpos[shapes.positions]
        angles = start_angles(anatomy, config) if conditions.angles is None else conditions.angles
        self._upright = np.array_equal(angles, standing) and conditions.roll == 0.0

        self.hardware = hardware = new_view(Hardware)
        fitting.fit_motors(hardware.motors, config.actuation, anatomy, angles)
        hardware.motors.stiffness, hardware.motors.damping = scale.stiffness, scale.damping
        if flaws is not None:
            self._wear(flaws)
        shapes.place(angles, conditions.roll)
        if not self._upright:
            shapes.lower_onto_ground()
        self._connect(config.actuation)
        self._start_sensors()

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
            mujoco.mj_step(self._model, self._data)
            if substep == self._read_after:
                if self._readings % sensors.BATCH == 0:
                    self._draw()
                self._readings += 1
                if self._feel is not None:
                    self._feel()
                self._measure()
        self._report()

    def push(self, impulse: Array, duration: float = 0.1) -> None:
        """Shove the trunk with `impulse` (N·s, in the world frame), spread over `duration`."""
        step = self._model.opt.timestep
        self.apply(np.asarray(impulse) / (max(round(duration / step), 1) * step), duration)

    def apply(
        self, force: Array, duration: float, ramp: float = 0.0, place: Array | None = None
    ) -> None:
        """A force in the world frame, which grows and fades over `ramp` seconds of its `duration`.

        It acts at `place` in the root link's frame, or else at the trunk's centre of mass.
        """
        hand, step = self.hardware.hand, self._model.opt.timestep
        lever = np.zeros(3) if place is None else place - self._model.body_ipos[self._trunk]
        hand.force, hand.lever, hand.ramp = Vec3(*force), Vec3(*lever), max(round(ramp / step), 1)
        hand.left = hand.steps = max(round(duration / step), 1)

    def fail(self, joint: int, how: str | None) -> None:
        """It goes limp, dead, jammed or reversed, or its encoder is frozen. `None` mends it."""
        motor = self.hardware.motors.joints[joint]
        motor.fault = SOUND if how is None or how == "frozen" else fitting.FAULTS[how]
        motor.jammed_at = self.qpos[self._shapes.positions[joint]]
        self.hardware.sensing.frozen[joint] = how == "frozen"

    def tilt_floor(self, roll: float, pitch: float) -> None:
        """Slowly: its motion is not felt. True places stay in its frame, but angles do not."""
        self._floor = np.array(from_euler((roll, pitch, 0.0)))
        self.hardware.floor = Quaternion(*quaternion_of(roll, pitch, 0.0))
        self._model.opt.gravity = -GRAVITY * self._floor[2]

    def truth(self) -> Truth:
        data = self._data
        mujoco.mj_kinematics(self._model, data)
        position, rotation = data.qpos[:3], data.xmat[self._trunk].reshape(3, 3)
        height = position[2] - self._conditions.height_at(position[0], position[1])
        self._find_touches()
        return Truth(
            pose=np.array([*position, *to_euler((self._floor @ rotation).tolist())]),
            twist=np.concatenate([data.qvel[:3] @ rotation, data.qvel[3:6]]),
            joint_positions=data.qpos[self._shapes.positions],
            contacts=self._touching[:4].copy(),
            feet=self._shapes.feet(),
            fallen=bool(self._touching[TRUNK]) or has_fallen(self._anatomy, rotation, height),
        )

    def foot_forces(self) -> Array:
        """How hard the ground presses on each foot now (N)."""
        self._find_forces()
        return np.array(list(self.hardware.forces))

    def _wear(self, flaws: Flaws) -> None:
        model, velocities, link = self._model, self._shapes.velocities, self.hardware.link
        model.geom_condim[:] = np.minimum(model.geom_condim, 3)  # free to roll and spin
        model.geom_solref[:] = (flaws.contact_time, 1.0)
        model.dof_frictionloss[velocities] = flaws.dry_friction
        model.dof_damping[velocities] = flaws.viscous_friction
        model.dof_armature[velocities] = flaws.rotor_inertia
        mujoco.mj_setConst(model, self._data)
        fitting.wear_motors(self.hardware.motors, flaws)
        link.delay, link.loss = flaws.command_delay, flaws.command_loss

    def _connect(self, actuation: str) -> None:
        hardware, data, shapes, bound = self.hardware, self._data, self._shapes, fitting.bound
        hardware.dt, hardware.floor = self._model.opt.timestep, Quaternion(0.0, 0.0, 0.0, 1.0)
        hardware.positions, hardware.velocities = shapes.positions, shapes.velocities
        hardware.mount = Quaternion(*np.roll(self._model.site(IMU_SITE).quat, -1))
        order, reading = new_view(Order), new_view(sensors.Reading)
        self.order, self.reading = memory_of(order), memory_of(reading)
        self._reading = np.frombuffer(self.reading)
        self._touching = np.frombuffer(memory_of(hardware.touching), bool)
        self._write_order = fitting.order_writer(order, actuation)
        self._command = bound(coupling.command, hardware, order)
        forces = (data.qfrc_applied, data.xfrc_applied[self._trunk])
        self._actuate = bound(coupling.actuate, hardware, data.qpos, data.qvel, *forces)
        self._measure = bound(coupling.measure, hardware, data.qpos, data.qvel, data.sensordata)
        self._touch = bound(coupling.touch, hardware, shapes.parts)
        self._press = bound(coupling.press, hardware, shapes.parts)
        self._report = bound(sensors.report, hardware.sensing, reading)
        self._elliptic = self._model.opt.cone == mujoco.mjtCone.mjCONE_ELLIPTIC

    def _start_sensors(self) -> None:
        hardware, flaws, conditions, data = self.hardware, self.flaws, self._conditions, self._data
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

        # The first reading is of a robot at rest, though no motor has taken the weight yet.
        turned = data.site(IMU_SITE).xmat.reshape(3, 3)
        data.sensordata[3:6], hardware.threshold = -self._model.opt.gravity @ turned, -1.0
        self._find_touches()
        self._measure()
        self._report()
        self._feel = self._find_touches if self.fitted.contacts else None
        if self.fitted.contacts and flaws is not None:
            self._feel, hardware.threshold = self._find_forces, flaws.contact_threshold or 0.0

    def _draw(self) -> None:
        """The random numbers of the next batch of ticks."""
        link = self.hardware.link
        self._noise.standard_normal(out=np.frombuffer(memory_of(self.hardware.sensing.noise)))
        draws = np.frombuffer(memory_of(link.draws))
        draws[:], link.drawn = np.append(draws[link.drawn :], self._losses.random(link.drawn)), 0

    def _find_touches(self) -> None:
        self._touch(self._data.ncon, self._contacts.geom.ravel())
        if self._upright and self._data.time == 0.0:  # set down exactly on the ground
            self._touching[:4] = True

    def _find_forces(self) -> None:
        data, contacts = self._data, self._contacts
        if self._elliptic:
            rows, normal = contacts.efc_address.ravel(), data.efc_force
        else:
            rows, wrenches = np.arange(data.ncon, dtype=np.intc), np.zeros((data.ncon, 6))
            for index, wrench in enumerate(wrenches):
                mujoco.mj_contactForce(self._model, data, index, wrench)
            normal = wrenches[:, 0].ravel()
        self._press(data.ncon, contacts.geom.ravel(), rows, normal)
