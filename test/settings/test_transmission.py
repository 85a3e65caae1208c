"""Motors whose angles are not the joints'."""

from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.plants.create import create_plant
from feelbert_ros.settings.transmission import direct

from support.loops import Loop, limits
from support.urdf_edits import Urdf

OFFSETS, SCALES = np.linspace(-1.0, 1.2, 12), np.linspace(0.5, 2.0, 12) * np.tile([1, -1], 6)


def geared(actuation):
    coupling = (1.0, -1.0, 0.5, 0.0) if actuation in ("position", "velocity") else None
    return Config(
        actuation=actuation, motor_offsets=OFFSETS, motor_scales=SCALES, knee_coupling=coupling
    )


@pytest.mark.parametrize("actuation", ["position", "velocity", "impedance", "effort"])
def test_a_robot_that_is_described_rightly_walks_as_a_direct_one(go2, actuation):
    config = geared(actuation)
    plain, loop = Loop(go2, direct(config)), Loop(go2, config)
    loop.plant = create_plant("mujoco", go2, config)
    for each in (plain, loop):
        each.run(0.6, Command(0.4))
    assert loop.true("joint_positions") == pytest.approx(plain.true("joint_positions"), abs=1e-6)
    joints, motors = plain.results[-1], loop.results[-1]
    thigh, knee = joints.position[1:3]
    added = (config.knee_coupling or [0.0])[0] * thigh
    assert motors.position[2] == pytest.approx(SCALES[2] * (knee + added) + OFFSETS[2], abs=1e-6)
    assert motors.effort @ motors.velocity == pytest.approx(joints.effort @ joints.velocity, 1e-4)


def test_the_joints_keep_their_limits_whatever_the_motors_read(go2):
    config, chance = geared("position"), np.random.default_rng(0)
    controller = Controller(go2, config)
    for _ in range(200):
        motors = controller.step(Command(1.0), chance.uniform(-3.0, 3.0, 12), None).position
        joints = (motors - OFFSETS) / SCALES
        joints[2::3] -= config.knee_coupling * joints[1::3]
        assert (limits(go2, "lower") - 1e-9 <= joints).all()
        assert (joints <= limits(go2, "upper") + 1e-9).all()


def test_the_settings_are_in_the_order_of_check_for_a_robot_loaded_without_root_rpy(go2):
    config = replace(geared("position"), root_rpy=(0.0, 0.0, np.pi), joint_feedback=False)
    turned = Robot.from_description(Urdf().text(), config)
    ours, theirs = (Controller(each, config).step(Command(), None, None) for each in (turned, go2))
    assert turned.joint_names != go2.joint_names
    assert dict(zip(turned.joint_names, ours.position, strict=True)) == pytest.approx(
        dict(zip(go2.joint_names, theirs.position, strict=True))
    )


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"motor_scales": [1.0] * 11 + [0.0]}, "at least 0.01"),
        ({"motor_offsets": [0.0] * 11}, "12 items"),
        ({"knee_coupling": [1.0] * 4, "actuation": "impedance"}, "position or velocity"),
    ],
)
def test_what_cannot_work_is_refused(settings, cause):
    with pytest.raises(ValueError, match=cause):
        Config(**settings)
