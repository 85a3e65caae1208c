"""Hands that lift a simulated robot, weak motors, and a loop that is held up for some ticks."""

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


def _run_on(loop, result, ticks):
    for _ in range(ticks):
        loop.plant.advance(result)
        loop.truths.append(loop.plant.truth())


def late_tick(loop, command, ticks):
    """The controller does not run."""
    _run_on(loop, loop.results[-1], ticks)
    _run_on(loop, loop.step(command, loop.plant.sense(), (ticks + 1) / loop.config.rate), 1)


def late_command(loop, command, ticks):
    """It is held up between computing a command and sending it."""
    before = loop.results[-1]
    held = loop.step(command, loop.plant.sense())
    _run_on(loop, before, ticks)
    _run_on(loop, held, 1)
    _run_on(loop, loop.step(command, loop.plant.sense(), (ticks + 1) / loop.config.rate), 1)


def dead_link(loop, command, ticks):
    """It ticks on, but nothing gets through in either direction."""
    before, sensors = loop.results[-1], loop.plant.sense()
    for _ in range(ticks + 1):
        latest = loop.step(command, sensors)
    _run_on(loop, before, ticks)
    _run_on(loop, latest, 1)


PAUSES = (late_tick, late_command, dead_link)
