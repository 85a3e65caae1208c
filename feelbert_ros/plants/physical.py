"""MuJoCo as a plant."""

from __future__ import annotations

import mujoco
import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of
from feelbert_ros.compiler.view import memory_of
from feelbert_ros.core.maths.rotations import Quaternion, from_euler, to_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.fitting import bound
from feelbert_ros.plants.flaws import Flaws
from feelbert_ros.plants.hardware import coupling
from feelbert_ros.plants.hardware.coupling import TRUNK
from feelbert_ros.plants.mjcf import IMU_SITE, build_model
from feelbert_ros.plants.plant import Truth, has_fallen
from feelbert_ros.plants.powered import PoweredPlant
from feelbert_ros.plants.shapes import Shapes
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.robot import Robot, description_of
from feelbert_ros.settings.config import Config

LONGEST_STEP = 0.002  # s


class MujocoPlant(PoweredPlant):
    def __init__(self, robot: Robot, config: Config, conditions: Conditions) -> None:
        super().__init__(robot, config, conditions, LONGEST_STEP)
        anatomy, conditions, hardware = self._anatomy, self._conditions, self.hardware
        description, self._floor = description_of(robot, config), np.eye(3)
        self._model = model = build_model(description, anatomy, conditions, self._scale)
        model.opt.timestep = hardware.dt
        self._data = data = mujoco.MjData(model)
        self._shapes = shapes = Shapes(model, data, anatomy, conditions.model)
        self._trunk, self._contacts = shapes.trunk, data.contact
        self.mass, self._centre = float(sum(model.body_mass)), model.body_ipos[shapes.trunk]
        self.qpos, self.qvel = data.qpos, data.qvel
        if self.flaws is not None:
            self._wear(self.flaws)
        shapes.place(self._angles, conditions.roll)
        if not self._upright:
            shapes.lower_onto_ground()
        if platform := conditions.terrain.height_at(0.0, 0.0):
            data.qpos[2] += platform
            mujoco.mj_forward(model, data)

        hardware.positions, hardware.velocities = shapes.positions, shapes.velocities
        self._touching = np.frombuffer(memory_of(hardware.touching), bool)
        self._touch = bound(coupling.touch, hardware, shapes.parts)
        self._press = bound(coupling.press, hardware, shapes.parts)
        self._elliptic = model.opt.cone == mujoco.mjtCone.mjCONE_ELLIPTIC
        data.sensordata[3:6] = -model.opt.gravity @ data.site(IMU_SITE).xmat.reshape(3, 3)
        self._find_touches()
        self._connect(data.qfrc_applied, data.xfrc_applied[self._trunk], data.sensordata)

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

    @property
    def anatomy(self) -> Anatomy:
        return self._anatomy

    @property
    def time(self) -> float:
        return float(self._data.time)

    def distances(self, origin: Array, directions: Array) -> Array:
        """Along rays in the root link's frame, to anything but the trunk. NaN for no hit."""
        model, data, count = self._model, self._data, len(directions)
        mujoco.mj_kinematics(model, data)
        rotation = data.xmat[self._trunk].reshape(3, 3)
        start, rays = data.qpos[:3] + rotation @ origin, (directions @ rotation.T).ravel()
        shapes, away = np.empty(count, np.int32), np.empty(count)
        normals = (None,) if "normal" in (mujoco.mj_multiRay.__doc__ or "") else ()  # newer MuJoCo
        arguments = (None, True, self._trunk, shapes, away, *normals, count, mujoco.mjMAXVAL)
        mujoco.mj_multiRay(model, data, start, rays, *arguments)
        away[shapes < 0] = np.nan
        return away

    def trunk_clearance(self, most: float) -> float:
        """Its distance from the ground at the last `truth`, if that is under `most`."""
        return self._shapes.trunk_clearance(most)

    def foot_forces(self) -> Array:
        """How hard the ground presses on each foot now (N)."""
        self._find_forces()
        return np.array(list(self.hardware.forces))

    def _wear(self, flaws: Flaws) -> None:
        model, velocities = self._model, self._shapes.velocities
        model.geom_condim[:] = np.minimum(model.geom_condim, 3)  # free to roll and spin
        model.geom_solref[:] = (flaws.contact_time, 1.0)
        model.dof_frictionloss[velocities] = flaws.dry_friction
        model.dof_damping[velocities] = flaws.viscous_friction
        model.dof_armature[velocities] = flaws.rotor_inertia
        mujoco.mj_setConst(model, self._data)

    def _step(self) -> None:
        mujoco.mj_step(self._model, self._data)

    def _feel(self) -> None:
        if self.fitted.contacts and self.flaws is None:
            self._find_touches()
        elif self.fitted.contacts:
            self._find_forces()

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
