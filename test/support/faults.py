"""Hands that lift a simulated robot, and motors that are too weak."""

import mujoco
import numpy as np


def cap_torques(plant, most):
    for motor in plant.hardware.motors.joints:
        motor.max_torque = most


class Hands:
    """Strong hands on the trunk, which keep it level and move it up and down at `speed`."""

    def __init__(self, plant, lifted=0.0, speed=0.6):
        self._plant, self._speed, self.holding = plant, speed, True
        data = plant._data
        self._floor = data.qpos[2]
        data.qpos[2] += lifted
        mujoco.mj_forward(plant._model, data)
        self._place, self.height = data.qpos[:3].copy(), lifted
        plant.each_step = self._hold

    def _hold(self):
        model, data, trunk = self._plant._model, self._plant._data, self._plant._trunk
        most = self._speed * model.opt.timestep
        self._place[2] += np.clip(self._floor + self.height - self._place[2], -most, most)
        mass, axes = model.body_subtreemass[trunk], data.xmat[trunk].reshape(3, 3)
        force = mass * (1500.0 * (self._place - data.qpos[:3]) - 60.0 * data.qvel[:3])
        moment = mass * (30.0 * np.cross(axes[:, 2], (0, 0, 1)) - 0.5 * axes @ data.qvel[3:6])
        data.xfrc_applied[trunk] = self.holding * np.concatenate([force, moment])
