"""The physical plants: MuJoCo, with limited motors and late, noisy sensors."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import replace
from functools import cache

import mujoco
import numpy as np

from feelbert_ros.common.arrays import Array, Flags
from feelbert_ros.control.assembly import start_angles, starts_lying
from feelbert_ros.control.messages import Imu
from feelbert_ros.core.maths.rotations import from_euler, to_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.plants.conditions import FRICTION, Conditions
from feelbert_ros.plants.flawed_motor import FlawedMotor
from feelbert_ros.plants.flaws import Flaws, SensorErrors, draw_flaws, nimble, with_contact_sensors
from feelbert_ros.plants.mjcf import FOOT_SIZE, IMU_SITE, Scale, build_model
from feelbert_ros.plants.motors import MOTORS, Motor, Mounting
from feelbert_ros.plants.plant import Drive, Sensors, Truth, has_fallen
from feelbert_ros.plants.sensing import Fitted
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
    return replace(flaws, friction=max(flaws.friction, conditions.least_friction))


def _settled(conditions: Conditions, flaws: Flaws | None) -> Conditions:
    """With the friction and the payload that the model is to have."""
    if conditions.friction is None:
        conditions = replace(conditions, friction=FRICTION if flaws is None else flaws.friction)
    if flaws is not None and conditions.payload == 0.0:
        conditions = replace(conditions, payload=flaws.payload, payload_place=flaws.payload_place)
    return conditions


class MujocoPlant:
    def __init__(self, robot: Robot, config: Config, conditions: Conditions) -> None:
        self._anatomy = anatomy = anatomy_of(robot, config)
        self.flaws = flaws = _flaws(conditions, anatomy)
        self._conditions = conditions = _settled(conditions, flaws)
        self._fitted = Fitted.to(config, conditions)
        self._errors = SensorErrors() if flaws is None else flaws.errors
        self._floor = np.eye(3)
        self.starts_lying = starts_lying(config)
        self._scale = Scale.between(_go2(), anatomy)
        self._substeps = math.ceil(1.0 / config.rate / LONGEST_STEP - 1e-9)
        self._model = model = build_model(
            description_of(robot, config), anatomy, conditions, self._scale
        )
        model.opt.timestep = 1.0 / config.rate / self._substeps
        self._data = mujoco.MjData(model)
        self._noise = np.random.default_rng(conditions.seed)

        joints = [self._joint(name) for leg in anatomy.legs for name in leg.joint_names]
        self._positions = model.jnt_qposadr[joints]
        self._velocities = model.jnt_dofadr[joints]
        self._shanks = model.jnt_bodyid[joints[2::3]]
        self._trunk = int(model.body_rootid[self._shanks[0]])
        self._imu = model.site(IMU_SITE).id
        self._max_torque = np.concatenate([leg.max_torque for leg in anatomy.legs])
        self._push_steps = 0
        self.mass = float(model.body_mass.sum())
        self.work: float | None = None  # the motors' positive work, since it was set to 0
        if flaws is not None:
            self._wear(flaws)

        self._place(np.concatenate([leg.stand_angles for leg in anatomy.legs]))
        self._find_feet()
        angles = start_angles(anatomy, config) if conditions.angles is None else conditions.angles
        standing = np.array_equal(angles, self._data.qpos[self._positions])
        self._upright = standing and conditions.roll == 0.0
        if not self._upright:
            self._place(angles, conditions.roll)
            self._lower_onto_ground()
        max_speed = np.concatenate([leg.max_speed for leg in anatomy.legs])
        mounting = Mounting(angles, max_speed, self._scale.stiffness, self._scale.damping)
        kind = MOTORS[config.actuation]
        self._motor: Motor | FlawedMotor = kind(mounting)
        late = self._fitted.delay * self._substeps
        if flaws is not None:
            self._motor = FlawedMotor(kind, mounting, flaws, conditions.chance(2))
            if conditions.delay is None:
                late = round(flaws.sensor_delay / model.opt.timestep)
        self._started = False
        self._read_after = self._substeps - 1 - late % self._substeps
        self._readings = deque([self._read()], maxlen=late // self._substeps + 1)

    def sense(self) -> Sensors:
        return self._readings[0]

    def advance(self, drive: Drive) -> None:
        model, data, step = self._model, self._data, self._model.opt.timestep
        self._motor.take(drive)
        self._started = True
        qpos, qvel, applied = data.qpos, data.qvel, data.qfrc_applied
        least, most = -self._max_torque, self._max_torque
        for substep in range(self._substeps):
            angles, rates = qpos[self._positions], qvel[self._velocities]
            torque = np.minimum(np.maximum(self._motor.torque(angles, rates, step), least), most)
            applied[self._velocities] = torque
            if self.work is not None:
                powers = torque * rates
                self.work += step * float(powers[powers > 0.0].sum())
            mujoco.mj_step(model, data)
            self._push_steps -= 1
            if self._push_steps == 0:
                data.xfrc_applied[self._trunk] = 0.0
            if substep in (self._read_after, self._substeps - 1):
                mujoco.mj_kinematics(model, data)
            if substep == self._read_after:
                self._readings.append(self._read())

    def push(self, impulse: Array, duration: float = 0.1) -> None:
        """Shove the trunk with `impulse` (N·s, in the world frame), spread over `duration`."""
        step = self._model.opt.timestep
        self._push_steps = max(round(duration / step), 1)
        self._data.xfrc_applied[self._trunk, :3] = np.asarray(impulse) / (self._push_steps * step)

    def tilt_floor(self, roll: float, pitch: float) -> None:
        """Slowly: its motion is not felt. True places stay in its frame, but angles do not."""
        self._floor = np.array(from_euler((roll, pitch, 0.0)))
        self._model.opt.gravity = -GRAVITY * self._floor[2]

    def truth(self) -> Truth:
        data = self._data
        position, rotation = data.qpos[:3], data.xmat[self._trunk].reshape(3, 3)
        height = position[2] - self._conditions.height_at(position[0], position[1])
        grounded = self._touching_ground()
        trunk_down = (
            self._model.body_weldid[self._model.geom_bodyid[grounded]] == self._trunk
        ).any()
        return Truth(
            pose=np.array([*position, *to_euler((self._floor @ rotation).tolist())]),
            twist=np.concatenate([data.qvel[:3] @ rotation, data.qvel[3:6]]),
            joint_positions=data.qpos[self._positions],
            contacts=self._contacts(grounded),
            feet=data.xpos[self._shanks] + np.einsum("lij,lj->li", self._shank_axes(), self._feet),
            fallen=bool(trunk_down) or has_fallen(self._anatomy, rotation, height),
        )

    def foot_forces(self) -> Array:
        """How hard the ground presses on each foot now (N)."""
        model, data, wrench = self._model, self._data, np.empty(6)
        pressed = np.zeros(model.ngeom)
        for index, (one, other) in enumerate(data.contact.geom.tolist()):
            mujoco.mj_contactForce(model, data, index, wrench)
            pressed[one] += wrench[0]
            pressed[other] += wrench[0]
        forces: Array = self._foot_geoms @ pressed
        return forces

    def _wear(self, flaws: Flaws) -> None:
        model = self._model
        model.geom_condim[:] = np.minimum(model.geom_condim, 3)  # free to roll and spin
        model.geom_solref[:] = (flaws.contact_time, 1.0)
        model.dof_frictionloss[self._velocities] = flaws.dry_friction
        model.dof_damping[self._velocities] = flaws.viscous_friction
        model.dof_armature[self._velocities] = flaws.rotor_inertia
        mujoco.mj_setConst(model, self._data)

    def _joint(self, name: str) -> int:
        index = int(mujoco.mj_name2id(self._model, mujoco.mjtObj.mjOBJ_JOINT, name))
        if index < 0:
            raise ValueError(f"{self._conditions.model} has no joint {name}, which the URDF has")
        return index

    def _place(self, angles: Array, roll: float = 0.0) -> None:
        self._data.qpos[:3] = (0.0, 0.0, self._anatomy.stand_height)
        self._data.qpos[3:7] = (math.cos(0.5 * roll), math.sin(0.5 * roll), 0.0, 0.0)
        self._data.qpos[self._positions] = angles
        mujoco.mj_forward(self._model, self._data)

    def _lower_onto_ground(self) -> None:
        floor = self._model.geom("floor").id
        solid = np.flatnonzero((self._model.geom_bodyid > 0) & (self._model.geom_contype > 0))
        gaps = [
            mujoco.mj_geomDistance(self._model, self._data, floor, g, 10.0, None) for g in solid
        ]
        self._data.qpos[2] -= min(gaps)
        mujoco.mj_forward(self._model, self._data)

    def _shank_axes(self) -> Array:
        axes: Array = self._data.xmat[self._shanks].reshape(4, 3, 3)
        return axes

    def _find_feet(self) -> None:
        """While standing: where each foot is on its shank, and which shapes make it up."""
        model, data, anatomy = self._model, self._data, self._anatomy
        centres = data.qpos[:3] + [leg.foot for leg in anatomy.legs]
        self._feet = np.einsum("lij,li->lj", self._shank_axes(), centres - data.xpos[self._shanks])
        near = np.linalg.norm(data.geom_xpos - centres[:, None], axis=2)
        on_shank = model.body_weldid[model.geom_bodyid] == self._shanks[:, None]
        self._foot_geoms = on_shank & (near < FOOT_SIZE * anatomy.leg_length)

    def _touching_ground(self) -> Array:
        pairs = self._data.contact.geom
        grounded: Array = pairs[:, ::-1][self._model.geom_bodyid[pairs] == 0]
        return grounded

    def _contacts(self, grounded: Array | None = None) -> Flags:
        if not self._started and self._upright:
            return np.ones(4, dtype=bool)  # set down exactly on the ground
        grounded = self._touching_ground() if grounded is None else grounded
        contacts: Flags = self._foot_geoms[:, grounded].any(axis=1)
        return contacts

    def _felt_contacts(self) -> Flags | None:
        if self.flaws is None:
            return self._contacts()
        if (threshold := self.flaws.contact_threshold) is None:
            return None
        return self.foot_forces() > threshold if self._started else self._contacts()

    def _read(self) -> Sensors:
        data, errors, noise = self._data, self._errors, self._noise.standard_normal(33)
        angles = data.qpos[self._positions] + errors.angle_offsets + errors.angle_noise * noise[:12]
        if not self._fitted.imu:
            return self._fitted.of(Sensors(angles, self._felt_contacts()))
        quaternion = np.empty(4)
        mujoco.mju_mat2Quat(
            quaternion, (self._floor @ data.site_xmat[self._imu].reshape(3, 3)).ravel()
        )
        turn = noise[24:27] + errors.tilt_bias / errors.attitude_noise
        mujoco.mju_quatIntegrate(quaternion, turn, errors.attitude_noise)
        gyro, thrust = data.sensordata[:3], data.sensordata[3:6]
        if not self._started:  # at rest, though no motor has taken the weight yet
            thrust = -self._model.opt.gravity @ data.site_xmat[self._imu].reshape(3, 3)
        imu = Imu(
            quaternion[[1, 2, 3, 0]],
            gyro + errors.gyro_bias + errors.gyro_noise * noise[27:30],
            thrust + errors.accelerometer_bias + errors.accelerometer_noise * noise[30:],
        )
        rates = data.qvel[self._velocities] + errors.rate_noise * noise[12:24]
        return self._fitted.of(Sensors(angles, self._felt_contacts(), rates, imu))
