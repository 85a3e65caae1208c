"""The exported C on this computer, through its public functions."""

import ctypes
import math
from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller
from feelbert_ros.compiler.view import _view_class
from feelbert_ros.control.controller import engine_of
from feelbert_ros.control.result import codes_of
from feelbert_ros.control.words import WARNINGS
from feelbert_ros.core.state import State
from feelbert_ros.export import words
from feelbert_ros.export.loading import Exported
from feelbert_ros.export.origin import Origin, recentre
from feelbert_ros.plants.conditions import Conditions, Terrain
from feelbert_ros.plants.create import create_plant
from feelbert_ros.trials import ground, measures, table
from feelbert_ros.trials.measures import Rig

pytest.importorskip("mujoco")

from support.loops import Loop, assert_safe  # noqa: E402

IMPEDANCE = Config(actuation="impedance")
ARRAYS = ("position", "velocity", "effort", "stiffness", "damping", "pose", "twist")
BAD = (math.nan, math.inf, -math.inf, 3e38, -1e20, 1e-44, 0.0, 999.0)


class Twins:
    """Python's controller, with the export beside it on the same inputs."""

    def __init__(self, robot, config):
        self.python, self.c = Controller(robot, config), Exported(robot, config, "double")

    def step(self, *arguments, **more):
        ours, theirs = (each.step(*arguments, **more) for each in (self.python, self.c))
        for name in ARRAYS:
            assert getattr(theirs, name) == pytest.approx(getattr(ours, name), abs=1e-5), name
        assert codes_of(theirs) == codes_of(ours)
        assert self._said("feelbert_reason") == ours.reason
        bits = [ctypes.c_ulong(bit) for bit in WARNINGS if codes_of(ours).warnings & bit]
        assert tuple(self._said("feelbert_warning", bit) for bit in bits) == ours.warnings
        return ours

    def __getattr__(self, request):
        return lambda: [getattr(each, request)() for each in (self.python, self.c)]

    def _said(self, function, *bit):
        library, text = self.c.c, ctypes.create_string_buffer(400)
        library.bridge_result.restype = ctypes.c_void_p
        result = ctypes.c_void_p(library.bridge_result(self.c.address))
        getattr(library, function)(result, *bit, text, ctypes.c_size_t(len(text)))
        return text.value.decode()


def test_in_double_it_does_and_says_what_python_does(go2):
    loop = Loop(go2, IMPEDANCE)
    loop.controller = twins = Twins(go2, IMPEDANCE)
    loop.run(1.5, Command(1.5, height=0.28, pitch=0.05))
    assert loop.run(3.5, Command(0.0, 0.0, 9.0))[-1].pose[5] > math.tau
    loop.run(0.3, joint_positions=np.full(12, np.nan))
    twins.stop()
    loop.run(0.1)
    with pytest.raises(ValueError, match="call `stand` before `lie_down`"):
        twins.c.lie_down()
    twins.stand()
    loop.run(1.0, spoil=lambda s: replace(s, imu=replace(s.imu, linear_acceleration=(0, 0, 1))))
    loop.plant.fail(5, "limp")
    assert "FR_calf_joint" in loop.run(1.5, Command(0.5))[-1].reason
    assert len({warning for result in loop.results for warning in result.warnings}) >= 3


def test_it_has_the_motors_zeros_scales_and_linkages(servos):
    robot, config = servos[0], replace(servos[1], joint_feedback=True)
    loop = Loop(robot, config)
    loop.controller, loop.plant = Twins(robot, config), create_plant("mujoco", robot, config)
    loop.run(3.0, Command(0.2))
    assert loop.speed()[0] == pytest.approx(0.2, rel=0.15)


def test_each_warning_has_a_public_name():
    assert sorted(words._BITS.values()) == sorted(WARNINGS)


@pytest.mark.parametrize("precision", ["double", "float"])
def test_a_go2_passes_quick_trials(go2, precision):
    rig = Rig(go2, IMPEDANCE, Conditions(), export=precision)
    for speed in (0.2, 2.0):
        log = measures.walk(rig, Command(speed), 4.0)
        assert measures.speeds_reached(log)[0] == pytest.approx(speed, rel=0.05)
    assert measures.survives_push(rig, 25.0, 0.0) and measures.stand(rig, 3.0)[0] == 0
    assert ground.cross(rig.facing(terrain=Terrain.stairs(0.12, count=3)), 2.2).crossed


@pytest.mark.parametrize("precision", ["double", "float"])
def test_servos_pass_quick_trials(servos, precision):
    rig = Rig(*servos, Conditions(), export=precision)
    for trial in table.trials("position")[:3]:
        reached, met = trial.run(rig)
        assert met, (trial.name, reached)


def test_in_float_no_number_makes_it_leave_the_limits(go2):
    loop, chance = Loop(go2, IMPEDANCE), np.random.default_rng(0)
    loop.controller = controller = Exported(go2, IMPEDANCE, "float")
    inputs, tick = engine_of(controller).memory["inputs"], controller._tick
    names = [name for name in inputs.dtype.names if not name.startswith("has_")]

    def spoilt_tick():
        if chance.random() < 0.3:
            numbers = np.array(inputs[name := chance.choice(names)])
            numbers.flat[chance.integers(numbers.size)] = chance.choice(BAD)
            inputs[name] = numbers
        if chance.random() < 0.05:
            controller.stand()
        tick()

    controller._tick = spoilt_tick
    for result in loop.run(10.0, Command(0.5)):
        assert_safe(go2, result)
    assert {"walking", "waiting"} <= {result.state for result in loop.results}


@pytest.mark.parametrize("config", [IMPEDANCE, Config(), Config(actuation="position")])
def test_the_floating_origin_takes_all_of_the_state_along(go2, config):
    """One robot begins far away. Once both are centred, nothing in their memories may differ."""
    memories = []
    for far in (0.0, 1.0):
        loop = Loop(go2, config, imu=True)
        engine = engine_of(loop.controller)
        if engine.module is None:
            pytest.skip("it needs the compiled tick")
        outputs = engine.memory["outputs"]
        outputs["pose"] += far * np.array([[300, -200, 7], [0, 0, 5 * math.tau]])
        outputs["ground_height"] += far * 7
        loop.run(1.2, Command(0.3, 0.0, 0.3))
        recentre(_view_class(State)(engine.bytes, 0), Origin())
        levels = engine.memory["treads"]["levels"]
        levels["place"][levels["footholds"] == 0.0] = 0.0  # which are not in use
        memories.append(engine.memory)
    assert list(differences(*memories)) == []


def differences(one, other, path=""):
    if one.dtype.names:
        for name in one.dtype.names:
            yield from differences(one[name], other[name], f"{path}.{name}")
    elif not np.allclose(one, other, rtol=1e-4, atol=1e-4):
        yield path
