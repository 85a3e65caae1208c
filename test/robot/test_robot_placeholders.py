"""Files as people publish them: with a template's masses, limits and friction."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Command, Config, Robot
from feelbert_ros.robot.anatomy import LEG_NAMES
from feelbert_ros.robot.robot import anatomy_of, description_of
from feelbert_ros.settings.advice import notes_on
from feelbert_ros.settings.derive import resolve

from support.loops import ACTUATIONS, Loop, limits
from support.urdf_edits import FEET, LEG_JOINTS, Urdf

GO2 = anatomy_of(Robot.go2())


def notes(robot, **settings):
    config = Config(**settings)
    return " ".join(notes_on(anatomy_of(robot, config), config))


def with_inertias(value):
    urdf = Urdf()
    for inertia in urdf.root.iter("inertia"):
        inertia.attrib = dict.fromkeys(("ixx", "iyy", "izz"), str(value))
    return urdf


def without_inertials(*links):
    urdf = Urdf()
    for link in links or [link.get("name") for link in urdf.root.findall("link")]:
        urdf.strip(link, "inertial")
    return urdf


def with_dynamics(**values):
    urdf = Urdf()
    for name in LEG_JOINTS:
        ET.SubElement(urdf.joint(name), "dynamics", {k: str(v) for k, v in values.items()})
    return urdf


@pytest.mark.parametrize("value", [0, 1e-6, 1, 100, 1e6, -1])
def test_a_templates_inertias_are_estimated_from_mass_and_shape(value):
    anatomy = with_inertias(value).anatomy()
    assert "estimated from mass and shape" in anatomy.notes[0]
    assert anatomy.whole.mass == pytest.approx(GO2.whole.mass)
    assert_allclose(np.diag(anatomy.whole.inertia), np.diag(GO2.whole.inertia), rtol=0.2)


@pytest.mark.parametrize(
    ("link", "moments"),
    [
        ("base", {"ixx": 1, "iyy": 1, "izz": 1}),
        ("FL_thigh", {"ixx": -0.01}),
        ("RR_calf", {"izz": 0.01}),
    ],
)
def test_one_impossible_inertia_is_named_and_the_others_are_kept(link, moments):
    urdf = Urdf()
    urdf.link(link).find("inertial/inertia").attrib.update({k: str(v) for k, v in moments.items()})
    anatomy = urdf.anatomy()
    assert f"The inertia of '{link}' is" in anatomy.notes[0]
    assert_allclose(anatomy.legs[1].links[1].inertia, GO2.legs[1].links[1].inertia)
    assert_allclose(np.diag(anatomy.whole.inertia), np.diag(GO2.whole.inertia), rtol=0.2)


def test_a_sensors_token_inertia_is_no_cause_for_a_note():
    urdf = Urdf()
    urdf.attach("switch", "FL_foot", mass=1e-6)
    assert urdf.anatomy().notes == ()


def test_missing_masses_are_estimated_from_size():
    anatomy = without_inertials().anatomy()
    assert "The mass of every link is missing" in anatomy.notes[0]
    assert anatomy.whole.mass == pytest.approx(GO2.whole.mass, rel=0.2)
    assert_allclose(np.diag(anatomy.whole.inertia), np.diag(GO2.whole.inertia), rtol=0.4)


def test_a_missing_mass_is_estimated_from_those_that_are_given():
    assert without_inertials("base").anatomy().whole.mass == pytest.approx(GO2.whole.mass, rel=0.2)
    anatomy = without_inertials("RL_calf", "RL_foot").anatomy()
    assert "'RL_calf' is missing" in anatomy.notes[0]
    assert anatomy.whole.mass == pytest.approx(GO2.whole.mass)


@pytest.mark.parametrize("kind", ["friction", "damping"])
def test_joints_that_would_be_seized_are_freed_and_real_ones_are_not(kind):
    for value, kept in ((10000, 0.0), (0.3, 0.3)):
        robot = with_dynamics(**{kind: value}).robot()
        assert getattr(description_of(robot).joints["RL_calf_joint"], kind) == kept
        assert (f"{kind} of {value} looks like a placeholder" in notes(robot)) == (not kept)


@pytest.mark.parametrize("actuation", ACTUATIONS)
@pytest.mark.parametrize(
    "edit",
    [lambda: with_inertias(100), without_inertials, lambda: with_dynamics(friction=10000)],
    ids=["inertias", "no masses", "friction"],
)
def test_such_a_robot_walks(edit, actuation):
    loop = Loop(edit().robot(), Config(actuation=actuation))
    loop.run(4.0, Command(vx=0.5))
    loop.assert_sound()
    assert_allclose(loop.speed(2.0), [0.5, 0.0], atol=0.07)


def test_a_slow_limit_is_kept_and_its_cost_is_told():
    urdf = Urdf()
    for name in LEG_JOINTS:
        urdf.limit(name, velocity=1.5)
    robot = urdf.robot()
    assert (limits(robot, "max_speed") == 1.5).all()
    then = resolve(Config(), anatomy_of(robot, Config(max_joint_speed=9))).max_forward_speed
    assert f"with `max_joint_speed: 9`, {then:.2f} m/s" in notes(robot)
    confirmed = notes(robot, max_joint_speed=1.5)
    assert "creeps" in confirmed and "template" not in confirmed
    assert notes(robot, max_joint_speed=7) == notes(Robot.go2()) == ""


def test_the_motors_true_limits_replace_the_files_in_either_direction():
    robot = Urdf().robot(max_joint_speed=20, max_joint_torque=30)
    assert (limits(robot, "max_speed") == 20).all() and (limits(robot, "max_torque") == 30).all()
    loop = Loop(Robot.go2(), Config(actuation="impedance", max_joint_speed=6, max_joint_torque=17))
    results = loop.run(2.0, Command(vx=3.0))
    assert 3.0 < np.abs([result.velocity for result in results]).max() <= 6.0
    assert 5.0 < np.abs([result.effort for result in results]).max() <= 17.0


def test_a_limit_that_is_too_high_is_named_alone():
    urdf = Urdf()
    for name in LEG_JOINTS:
        urdf.limit(name, effort=5000)
    assert "effort limit of 5000 N·m" in notes(urdf.robot())
    assert "velocity" not in notes(urdf.robot())
    assert notes(urdf.robot(), max_joint_torque=40) == ""


def test_a_floating_toe_is_taken_as_fixed():
    urdf = Urdf()
    urdf.joint("FL_foot_joint").set("type", "floating")
    assert urdf.robot().foot_links == FEET
    assert "give 'FL_foot_joint' type=\"fixed\"" in notes(urdf.robot())


def test_a_foot_with_no_depth_is_noted():
    urdf = Urdf()
    for leg in LEG_NAMES:
        urdf.link(f"{leg}_foot").find("collision/geometry/sphere").set("radius", "1e-5")
        urdf.link(f"{leg}_foot").find("collision/origin").set("xyz", "0 0 0")
    assert "each foot is taken to be a point" in notes(urdf.robot())
    assert notes(urdf.robot(foot_radius=0.02)) == ""
