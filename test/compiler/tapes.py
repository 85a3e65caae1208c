"""Closed loops that between them reach nearly all of the tick, recorded for replaying."""

import math
import struct
from dataclasses import replace

import numpy as np

from feelbert_ros import Command, Config, Imu, Robot
from feelbert_ros.common.share import share_path
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.plants.eyes import Eye

from support.faults import Hands, cap_torques, dead_link, late_tick
from support.loops import Loop

IMPEDANCE = Config(actuation="impedance")
WALK = Command(0.5)
CLOUD = 100
BAD_NUMBERS = (math.nan, math.inf, -math.inf, 1e308, -1e200, 1e-320, 0.0, -0.0, 999.0)


class Tape(Loop):
    """`events` has each request, or 0 for a tick, with the bytes that went in and came out."""

    def __init__(self, *arguments, **conditions):
        super().__init__(*arguments, **conditions)
        self.engine = engine = self.controller._engine
        self.start, self.events = bytes(engine.tuning) + engine.whole_memory().tobytes(), []
        self.controller._quick_step = None
        self.controller._tick, self._request, engine.request = self.tick, engine.request, self.ask

    def tick(self):
        inputs = self.engine.bytes_of("inputs").tobytes()
        self.engine.tick()
        self.events.append((0, inputs, self.engine.bytes_of("outputs").tobytes()))

    def ask(self, request):
        answer = self._request(request)
        self.events.append((request, b"", struct.pack("i", answer)))
        return answer

    def see(self, points, origin, age):
        self.controller.see(points, origin=origin, age=age)
        self.events.append((CLOUD, np.append([*origin, age, len(points)], points).tobytes(), b""))

    def run_seeing(self, seconds, command, eye):
        for _ in range(round(seconds * self.config.rate)):
            cloud = eye.look()
            self.run(1.0 / self.config.rate, command)
            if cloud:
                self.see(*cloud)

    def bytes(self):
        return self.start + b"".join(struct.pack("i", r) + given for r, given, _ in self.events)


def stairs(robot):
    terrain = Terrain.stairs(0.15, start=0.6, count=3)
    tape = Tape(robot, IMPEDANCE, terrain=terrain, flaws=3, contact_sensors=True)
    tape.run(9, WALK)
    assert tape.true("pose")[:, 2].max() > 0.6
    return tape


def getting_up(robot):
    tape = Tape(robot, IMPEDANCE, roll=math.pi)
    tape.run(0.3)
    tape.controller.recover()
    assert tape.run(7.5)[-1].state == "standing"
    return tape


def sprint_and_push(robot):
    tape = Tape(robot, IMPEDANCE)
    tape.run(2.2, Command(3.0, 0.0, 0.3, 0.5, 0.1))
    tape.run(1.6)
    tape.plant.push(np.array([0.0, 60.0, 0.0]))
    tape.run(1.5)
    return tape


def lifted_on_ice(robot):
    tape = Tape(robot, IMPEDANCE, friction=0.15)
    tape.run(1, Command(1.0, 0.3))
    hands = Hands(tape.plant)
    hands.height = 0.3
    tape.run(1, WALK)
    hands.height = 0.0
    tape.run(1)
    return tape


def failed_knee(robot):
    tape = Tape(robot, IMPEDANCE)
    tape.run(2.2)
    tape.plant.fail(5, "limp")
    assert tape.run(0.8, WALK)[-1].state == "halted"
    return tape


def wrong_sensors(robot):
    """Each mistake in turn, with a restart between them."""

    def imu(turn=1.0, spin=1.0, thrust=1.0):
        def spoil(sensors):
            one, two, three = (np.array(each) for each in vars_of(sensors.imu))
            return replace(sensors, imu=Imu(turn * one, spin * two, thrust * three))

        return spoil

    def vars_of(imu):
        return imu.orientation, imu.angular_velocity, imu.linear_acceleration

    tape = Tape(robot, IMPEDANCE)
    for seconds, spoil in (
        (0.8, imu(thrust=-1.0)),
        (0.9, imu()),
        (0.4, imu(spin=57.0)),
        (0.5, lambda sensors: replace(sensors, joint_velocities=-sensors.joint_velocities)),
        (0.3, lambda sensors: replace(sensors, imu=None, contacts=np.zeros(4, dtype=bool))),
    ):
        tape.run(seconds, Command(0.3, 0.0, 0.8), spoil)
        tape.controller.stand()
    tape.run(0.2, WALK, imu=tape.plant.sense().imu)
    return tape


def velocity(robot):
    tape = Tape(robot, Config())
    tape.run(1, Command(0.1, 0.05))
    late_tick(tape, WALK, 3)
    dead_link(tape, WALK, 3)
    for command in (Command(0.0, -0.3), Command(-0.3), Command(0.0, 0.3), Command(yaw_rate=-1.0)):
        tape.run(0.5, command)
    tape.controller.stop()
    tape.run(0.1)
    tape.controller.stand()
    tape.run(0.6)
    tape.controller.lie_down()
    tape.run(0.5)
    tape.controller.stand()
    tape.run(0.5)
    return tape


def at_a_wall(robot):
    tape = Tape(robot, Config(), terrain=Terrain.steps(0.4, start=0.45))
    tape.run(3, Command(0.3))
    cap_torques(tape.plant, 2.0)
    tape.run(2)
    return tape


def servos(robot):
    config = Config(actuation="position", rate=50.0, max_joint_speed=8.0)
    tape = Tape(Robot.from_urdf(share_path("urdf/hobby.urdf"), config), config, imu=True)
    tape.run(2, Command(0.15))
    tape.plant.fail(2, "dead")
    tape.run(3, Command(0.15))
    return tape


def silent_servos(robot):
    config = Config(actuation="position", rate=50.0, joint_feedback=False, start_pose="lying")
    tape = Tape(robot, config)
    tape.run(3.5, Command(0.2))
    tape.controller.stop()
    tape.run(0.1)
    return tape


def effort(robot):
    tape = Tape(robot, Config(actuation="effort", rate=200.0))
    tape.run(1, WALK)
    for _ in range(4):
        dead_link(tape, WALK, 9)
    return tape


def creep(robot):
    config = Config(max_joint_speed=3.0, rate=50.0)
    tape = Tape(Robot.from_urdf(share_path("urdf/go2.urdf"), config), config)
    tape.run(6, Command(0.03))
    return tape


def paper(robot):
    tape = Tape(robot, Config.paper(), ideal=True)
    tape.run(1, Command(0.15, 0.05, 0.1, 0.29))
    tape.run(1, Command(0.8, 0.2, -0.6, None, 0.1))
    return tape


def a_glimpse(robot):
    """Of a step right before it."""
    tape = Tape(robot, IMPEDANCE, terrain=Terrain.steps(0.1, start=0.36))
    tape.run(0.05)
    x, y = np.meshgrid(np.arange(0.28, 0.6, 0.015), np.arange(-0.25, 0.25, 0.015))
    tape.see(np.column_stack([x.flat, y.flat, (0.1 * (x > 0.36) - 0.3).flat]), (0.3, 0, 0.05), 0.0)
    tape.run(0.5, WALK)
    assert tape.engine.memory["feet"]["guided"].any()
    return tape


def seen_stairs_and_drop(robot):
    stairs = Terrain.stairs(0.17, start=0.8, count=3).profile[:6]
    gap = ((2.0, 0.51), (2.0, 0.0), (2.15, 0.0), (2.15, 0.51), (3.0, 0.51), (3.0, 0.0))
    tape = Tape(robot, IMPEDANCE, terrain=Terrain(stairs + gap), flaws=1)
    eye = Eye(tape.plant)
    tape.run_seeing(6.5, WALK, eye)
    tape.controller.stop()
    tape.run_seeing(0.1, WALK, eye)
    tape.controller.stand()
    tape.run_seeing(0.3, WALK, eye)
    return tape


def seen_nonsense(robot):
    tape, chance = Tape(robot, IMPEDANCE), np.random.default_rng(0)
    for _ in range(25):
        tape.run(0.08, Command(0.4, 0.2, 0.5))
        points = chance.normal((0.3, 0.0, -0.2), (0.5, 0.5, 0.1), (2000, 3))
        points[chance.random(points.shape) < 0.1] = chance.choice(BAD_NUMBERS)
        tape.see(points, chance.normal(0.0, chance.choice([0.2, 20.0]), 3), chance.uniform(0, 0.6))
    return tape


def bad_numbers(config, seed):
    """Straight into the tick's inputs, so past the checks of `step`, and with any request."""

    def record(robot):
        tape, chance = Tape(robot, config, imu=True), np.random.default_rng(seed)
        inputs, tick = tape.engine.memory["inputs"], tape.controller._tick
        names = [name for name in inputs.dtype.names if not name.startswith("has_")]

        def spoilt_tick():
            if chance.random() < 0.3:
                name = chance.choice(names)
                numbers = np.array(inputs[name])
                numbers.flat[chance.integers(numbers.size)] = chance.choice(BAD_NUMBERS)
                inputs[name] = numbers
            if chance.random() < 0.06:
                tape.ask(int(chance.choice([1, 2, 2, 2, 2, 3, 4, 5, 6, -1])))
            tick()

        tape.run(0.3, WALK)
        tape.controller._tick = spoilt_tick
        tape.run(250 / config.rate, WALK)
        return tape

    return record


TAPES = {
    each.__name__: each
    for each in (
        *(stairs, getting_up, sprint_and_push, lifted_on_ice, failed_knee, wrong_sensors),
        *(velocity, at_a_wall, servos, silent_servos, effort, creep, paper, a_glimpse),
    )
}
TAPES |= {
    f"bad_numbers_{name}": bad_numbers(Config(actuation=name), seed)
    for seed, name in enumerate(("velocity", "impedance", "position", "effort"))
}
# As Python, each cloud would take a second.
C_TAPES = TAPES | {each.__name__: each for each in (seen_stairs_and_drop, seen_nonsense)}
