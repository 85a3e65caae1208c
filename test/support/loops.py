"""A controller in a loop with a plant, with room to spoil what it is told."""

from dataclasses import replace

import numpy as np

from feelbert_ros import Command, Config, Controller
from feelbert_ros.control.assembly import initial_state
from feelbert_ros.control.result import codes_of
from feelbert_ros.core.model import ports
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.plants.physical import MujocoPlant
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.derive import resolve

ACTUATIONS = ("velocity", "impedance")
OUTPUTS = ("velocity", "position", "effort", "stiffness", "damping", "pose", "twist")
STILL = Command()


def core_state(robot, config):
    """The core's state as Python objects, for calling kernels one by one."""
    return initial_state(anatomy_of(robot), resolve(config, anatomy_of(robot)))


def limits(robot, name):
    return np.concatenate([getattr(leg, name) for leg in anatomy_of(robot).legs])


def assert_safe(robot, result):
    for name in OUTPUTS:
        assert np.isfinite(getattr(result, name)).all(), name
    assert (np.abs(result.velocity) <= limits(robot, "max_speed")).all()
    assert (np.abs(result.effort) <= limits(robot, "max_torque")).all()
    assert (limits(robot, "lower") <= result.position).all()
    assert (result.position <= limits(robot, "upper")).all()
    assert (result.stiffness >= 0).all() and (result.damping >= 0).all()


def states(results):
    """In order, without repeats."""
    names = [result.state for result in results]
    return [name for name, last in zip(names, [None, *names], strict=False) if name != last]


def cause_of(result):
    return codes_of(result).cause


def warns(result, flag):
    return bool(codes_of(result).warnings & flag)


def complaints(results):
    """All their warnings but that rough ground slows it."""
    return {codes_of(result).warnings & ~ports.SLOWED for result in results} - {0}


def blamed(result):
    """The joint that it has come down for, if any."""
    codes = codes_of(result)
    return codes.failed_joint if codes.cause == ports.JOINT_FAILED else None


def warnings_of(results):
    return {warning for result in results for warning in result.warnings}


class Loop:
    def __init__(self, robot, config=None, *, ideal=False, **conditions):
        self.robot, self.config = robot, config or Config()
        self.controller = Controller(robot, self.config)
        if ideal:
            self.plant = IdealPlant(robot, self.config, **conditions)
        else:
            self.plant = MujocoPlant(robot, self.config, Conditions(**conditions))
        self.results, self.truths = [], []

    def run(self, seconds, command=STILL, spoil=None, **replaced):
        """The results of these ticks. `spoil` maps the sensors; `replaced` overwrites fields."""
        start = len(self.results)
        for _ in range(round(seconds * self.config.rate)):
            sensors = replace(self.plant.sense(), **replaced)
            self.plant.advance(self.step(command, spoil(sensors) if spoil else sensors))
            self.truths.append(self.plant.truth())
        return self.results[start:]

    def step(self, command, sensors, elapsed=None):
        result = self.controller.step(
            command,
            sensors.joint_positions,
            sensors.contacts,
            joint_velocities=sensors.joint_velocities,
            imu=sensors.imu,
            elapsed=elapsed,
        )
        self.results.append(result)
        return result

    def true(self, name, seconds=None):
        """One field of the truth, over the last `seconds`."""
        count = len(self.truths) if seconds is None else round(seconds * self.config.rate)
        return np.array([getattr(truth, name) for truth in self.truths[-count:]])

    def speed(self, seconds=1.0):
        """The mean true velocity in the world, over the last `seconds`."""
        poses = self.true("pose", seconds)
        return (poses[-1, :2] - poses[0, :2]) / (len(poses) - 1) * self.config.rate

    def assert_sound(self):
        assert not self.true("fallen").any()
        for result in self.results:
            assert_safe(self.robot, result)
