"""`step` takes its arguments in C where it can, with the same results as in Python."""

import array
import math
import sys
from fractions import Fraction

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Imu
from feelbert_ros.control.controller import is_compiled
from feelbert_ros.control.result import Result, bytes_of
from feelbert_ros.core.model import ports

from support.loops import assert_safe

CONFIG = Config(actuation="impedance")
FORMS = {
    "array": (np.array, True),
    "list": (list, True),
    "tuple": (lambda numbers: tuple(map(float, numbers)), True),
    "strided": (lambda numbers: np.repeat(numbers, 2)[::2], True),
    "reversed": (lambda numbers: np.array(numbers[::-1])[::-1], True),
    "unaligned": (lambda n: np.frombuffer(b"x" + np.array(n).tobytes(), offset=1), True),
    "big-endian": (lambda numbers: np.array(numbers, ">f8"), False),
    "float32": (np.float32, False),
    "ints": (lambda numbers: np.array(numbers).astype(int), False),
    "array.array": (lambda numbers: array.array("d", numbers), False),
    "masked": (np.ma.array, False),
    "fractions": (lambda numbers: [Fraction(each) for each in numbers], False),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_of_numbers_gives_the_same_inputs_either_way(go2, name):
    (form, is_quick), chance = FORMS[name], np.random.default_rng(0)
    quick, plain = Controller(go2, CONFIG), Controller(go2, CONFIG)
    plain._quick_step = None
    if is_quick and is_compiled(quick):
        quick._pack = None
    for command in (Command(0.1, 0.2, 0.3, 0.28, 0.04, 0.05), Command(1, np.float64(0.1), True)):
        angles, rates, *imu = (form(chance.normal(size=n)) for n in (12, 12, 4, 3, 3))
        contacts, given = np.array([True, False, False, True]), {"joint_velocities": rates}
        one, other = (
            each.step(command, angles, contacts, **given, imu=Imu(*imu), elapsed=0.012)
            for each in (quick, plain)
        )
        assert bytes_of(one) == bytes_of(other) and one.reason == other.reason
        assert quick._engine.bytes_of("inputs") == plain._engine.bytes_of("inputs")


def test_a_step_keeps_no_reference_and_leaks_nothing(go2):
    controller, angles, turn = Controller(go2, CONFIG), go2.stand_angles, [0.0, 0.0, 0.0, 1.0]
    command, imu = Command(0.123), Imu(turn, np.zeros(3), (0.0, 0.0, 9.8))
    watched = (command, command.vx, angles, imu, turn, controller._joint_names, Result)

    def counts():
        for _ in range(1000):
            controller.step(command, angles, None, imu=imu)
        return [sys.getrefcount(each) for each in watched], sys.getallocatedblocks()

    (before, blocks), (after, more) = counts(), counts()
    assert after == before and more - blocks < 100


@pytest.mark.parametrize("elapsed", [math.nan, math.inf, -0.01])
@pytest.mark.parametrize("actuation", ["velocity", "position", "impedance", "effort"])
def test_the_tick_itself_takes_one_period_for_a_time_that_cannot_be(go2, actuation, elapsed):
    """`step` refuses such a time, but a caller of the core may not."""
    sound, spoilt = (Controller(go2, Config(actuation=actuation)) for _ in range(2))
    for controller, time in ((sound, 0.01), (spoilt, elapsed)):
        controller.step(Command(0.3), go2.stand_angles, None)
        controller.stop()
        controller._engine.memory["inputs"]["elapsed"] = time
        controller._engine.tick()
    expected, found = (Result(each._copy_outputs(), go2.joint_names) for each in (sound, spoilt))
    assert_safe(go2, found)
    assert np.array_equal(found.position, expected.position)
    assert len(found.warnings) == len(expected.warnings) + 1
    assert spoilt._engine.memory["outputs"]["warnings"] & ports.ELAPSED_IGNORED
