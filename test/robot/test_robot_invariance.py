"""How a URDF is written makes no difference to the machine that it describes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.common.geometry import rotation_from_rpy, transform
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.robot.robot import anatomy_of

from support.urdf_edits import FEET, LEG_JOINTS, Urdf, vector

SEEDS = st.integers(0, 2**32 - 1)


def reexpressed(seed):
    """The Go2 in other frames, signs, zeros, names and order, with its signs, zeros and names."""
    random, urdf = np.random.default_rng(seed), Urdf()
    signs, offsets = random.choice([-1.0, 1.0], 12), random.uniform(-np.pi, np.pi, 12)
    for name, sign, offset in zip(LEG_JOINTS, signs, offsets, strict=True):
        urdf.recalibrate(name, sign, offset)
    for joint in urdf.root.findall("joint"):
        if joint.get("name") != "imu_joint":
            slide = vector(joint.find("axis"), "xyz") * random.uniform(-0.2, 0.2)
            rotation = rotation_from_rpy(random.uniform(-np.pi, np.pi, 3))
            urdf.reframe(joint.get("name"), transform(rotation, slide))
    parts = [*urdf.root.findall("link"), *urdf.root.findall("joint")]
    numbers = random.permutation(len(parts))
    names = {part.get("name"): f"part{n}" for part, n in zip(parts, numbers, strict=True)}
    names["imu"] = "an_imu"
    for element in urdf.root.iter():
        for key in {"name", "link"} & set(element.attrib):
            element.set(key, names.get(element.get(key), element.get(key)))
    urdf.root[:] = [urdf.root[index] for index in random.permutation(len(urdf.root))]
    return urdf.robot(), signs.reshape(4, 3), offsets.reshape(4, 3), names


def assert_same_body(found, expected):
    assert found.mass == pytest.approx(expected.mass)
    assert_allclose(found.centre, expected.centre, atol=1e-9)
    assert_allclose(found.inertia, expected.inertia, atol=1e-9)


@pytest.fixture(scope="module")
def go2():
    return Robot.go2()


@settings(max_examples=20, derandomize=True, deadline=None, database=None)
@given(seed=SEEDS)
def test_the_anatomy_is_the_same(go2, seed):
    robot, signs, offsets, names = reexpressed(seed)
    found, expected = anatomy_of(robot), anatomy_of(go2)
    assert robot.joint_names == tuple(names[name] for name in LEG_JOINTS)
    assert robot.foot_links == tuple(names[name] for name in FEET)
    assert found.imu_link == "an_imu"
    assert all("far from the URDF's zero pose" in note for note in found.notes)
    assert_same_body(found.whole, expected.whole)
    for field in ("stand_height", "foot_radius", "imu_position", "imu_rotation"):
        assert_allclose(getattr(found, field), getattr(expected, field), atol=1e-9)
    for leg, same, sign, offset in zip(found.legs, expected.legs, signs, offsets, strict=True):
        for field in ("foot", "pivots", "length", "max_speed", "max_torque"):
            assert_allclose(getattr(leg, field), getattr(same, field), atol=1e-9)
        assert_allclose(leg.axes * sign[:, None], same.axes, atol=1e-9)
        assert_allclose(leg.stand_angles * sign + offset, same.stand_angles, atol=1e-9)
        assert_allclose(leg.rest_angles * sign + offset, same.rest_angles, atol=1e-9)
        working = np.sort([leg.working_lower, leg.working_upper] * sign + offset, axis=0)
        assert_allclose(working, [same.working_lower, same.working_upper], atol=1e-9)
        for body, same_body in zip(leg.links, same.links, strict=True):
            assert_same_body(body, same_body)


def feet_paths(robot, config):
    controller, plant = Controller(robot, config), IdealPlant(robot, config)
    paths = []
    for command in [Command(vx=0.2, vy=0.05)] * 200 + [Command(vx=0.4, yaw_rate=0.4)] * 150:
        sensors = plant.sense()
        plant.advance(controller.step(command, sensors.joint_positions, sensors.contacts))
        paths.append(plant.truth().feet)
    return np.array(paths)


@pytest.fixture(scope="module", params=["default", "paper"])
def walk(request, go2):
    config = Config(preset=request.param)
    return config, feet_paths(go2, config)


@settings(max_examples=4, derandomize=True, deadline=None, database=None)
@given(seed=SEEDS)
def test_the_feet_walk_the_same_paths(walk, seed):
    config, expected = walk
    assert np.linalg.norm(expected[-1] - expected[0], axis=1).min() > 0.2
    assert_allclose(feet_paths(reexpressed(seed)[0], config), expected, atol=1e-6)
