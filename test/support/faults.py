"""Faults of a simulated robot's body, and hands that lift it."""

from dataclasses import replace

import mujoco
import numpy as np


class Spoilt:
    """The plant's motors, with `change(torques, angles, rates)` between them and the joints."""

    def __init__(self, plant, change):
        self._motor, self._change = plant._motor, change
        self.take, plant._motor = self._motor.take, self

    def torque(self, angles, rates, step):
        return self._change(self._motor.torque(angles, rates, step).copy(), angles, rates)


def fail_joint(plant, joint, how):
    """It goes `limp` with a little damping, is `dead`, is `jammed`, or pushes in `reverse`."""
    stuck_at = plant.truth().joint_positions[joint]

    def change(torques, angles, rates):
        torques[joint] = {
            "limp": -rates[joint],
            "dead": 0.0,
            "jammed": 400.0 * (stuck_at - angles[joint]) - 4.0 * rates[joint],
            "reverse": -torques[joint],
        }[how]
        return torques

    Spoilt(plant, change)


def freeze_encoder(plant, joint):
    sense, frozen, last = plant.sense, np.arange(12) == joint, plant.sense().joint_positions
    plant.sense = lambda: replace(
        sense(), joint_positions=np.where(frozen, last, sense().joint_positions)
    )


def cap_torques(plant, most):
    Spoilt(plant, lambda torques, angles, rates: torques.clip(-most, most))


class Hands:
    """Strong hands on the trunk, which keep it level and move it up and down at `speed`."""

    def __init__(self, plant, lifted=0.0, speed=0.6):
        self._plant, self._speed, self.holding = plant, speed, True
        data = plant._data
        self._floor = data.qpos[2]
        data.qpos[2] += lifted
        mujoco.mj_forward(plant._model, data)
        self._place, self.height = data.qpos[:3].copy(), lifted
        Spoilt(plant, self._hold)

    def _hold(self, torques, angles, rates):
        model, data, trunk = self._plant._model, self._plant._data, self._plant._trunk
        most = self._speed * model.opt.timestep
        self._place[2] += np.clip(self._floor + self.height - self._place[2], -most, most)
        mass, axes = model.body_subtreemass[trunk], data.xmat[trunk].reshape(3, 3)
        force = mass * (1500.0 * (self._place - data.qpos[:3]) - 60.0 * data.qvel[:3])
        moment = mass * (30.0 * np.cross(axes[:, 2], (0, 0, 1)) - 0.5 * axes @ data.qvel[3:6])
        data.xfrc_applied[trunk] = self.holding * np.concatenate([force, moment])
        return torques
