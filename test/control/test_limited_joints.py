"""Joints that are slow, or have a narrow range: every printed speed can still be walked."""

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller
from feelbert_ros.core.model import ports
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.derive import resolve
from feelbert_ros.trials.measures import Rig, walk_course

from support.loops import ACTUATIONS, Loop, warnings_of, warns
from support.urdf_edits import LEG_JOINTS, Urdf


def slow(speed):
    urdf = Urdf()
    for name in LEG_JOINTS:
        urdf.limit(name, velocity=speed)
    return urdf.robot()


def narrow(outwards):
    urdf = Urdf()
    for leg in ("FL", "RL"):
        urdf.limit(f"{leg}_hip_joint", upper=outwards)
    for leg in ("FR", "RR"):
        urdf.limit(f"{leg}_hip_joint", lower=-outwards)
    return urdf.robot()


def assert_walks(robot, actuation, way):
    """Two whole cycles or more at full speed, after one to start."""
    config = Config(actuation=actuation)
    top = resolve(config, anatomy_of(robot))
    speeds = {
        "forward": (top.max_forward_speed, 0.0),
        "backward": (-top.max_backward_speed, 0.0),
        "sideways": (0.0, top.max_sideways_speed),
    }[way]
    cycle = top.swing_time / (1.0 - top.min_duty_factor)
    loop = Loop(robot, config)
    loop.run(max(cycle, 2.0), Command(*speeds))
    seconds = max(2.0 * cycle, 3.0)
    loop.run(seconds, Command(*speeds))
    loop.assert_sound()
    assert loop.speed(seconds) == pytest.approx(speeds, abs=0.2 * np.abs(speeds).max())
    assert np.abs(loop.true("pose")[:, 3:]).max() < 0.25
    assert not warnings_of(loop.results)


@pytest.mark.parametrize("actuation", ACTUATIONS)
@pytest.mark.parametrize(
    ("speed", "way"),
    [
        (1.5, "forward"),
        (1.5, "backward"),
        (4.0, "forward"),
        (5.0, "sideways"),
        (6.0, "forward"),
        (8.0, "sideways"),
    ],
)
def test_slow_joints_walk_at_the_printed_speed(speed, way, actuation):
    assert_walks(slow(speed), actuation, way)


@pytest.mark.parametrize("actuation", ACTUATIONS)
def test_narrow_hips_sidestep_at_the_printed_speed(actuation):
    assert_walks(narrow(0.2), actuation, "sideways")


@pytest.mark.parametrize(
    "robot",
    [lambda: narrow(0.32), lambda: slow(4.0), lambda: Urdf().robot()],
    ids=["narrow hips", "slow joints", "as it is"],
)
def test_it_follows_the_slow_course(robot):
    result = walk_course(Rig(robot(), Config()), "slow", open_loop=False)
    assert result.verdict == "followed"
    assert result.error_p95["yaw"] < 0.3


def test_a_creep_lifts_one_foot_at_a_time_and_comes_to_rest():
    loop = Loop(slow(3.0), ideal=True)
    loop.run(10.0, Command(0.02, 0.005, 0.02))
    assert loop.true("contacts").sum(axis=1).min() == 3
    assert not loop.true("contacts").all(axis=0).any()
    assert loop.run(12.0)[-1].state == "standing"
    assert np.abs(loop.speed()).max() < 1e-3


def test_joints_too_slow_for_any_step_are_refused_with_the_setting_that_mends_it():
    with pytest.raises(ValueError, match=r"only 0\.1 rad/s.*'max_joint_speed'"):
        Controller(slow(0.1), Config())
    assert resolve(Config(), anatomy_of(slow(0.1), Config(max_joint_speed=8.0))).swing_time < 0.2


def test_motors_with_little_torque_to_spare_get_lower_limits(go2):
    strong = Config(actuation="impedance")
    weak = Config(actuation="impedance", max_joint_torque=22.0)
    full, less = (resolve(each, anatomy_of(go2, each)) for each in (strong, weak))
    assert less.max_forward_speed < 0.6 * full.max_forward_speed
    assert less.max_sideways_speed < 0.8 * full.max_sideways_speed


@pytest.mark.parametrize(("every", "limited"), [(1, False), (4, True)])
def test_slow_readings_lower_the_limits_of_a_robot_that_balances(go2, every, limited):
    loop = Loop(go2, Config(actuation="impedance"), reading_every=every)
    assert warns(loop.run(1.5, Command(2.2))[-1], ports.SPEED_LIMITED) == limited


def test_a_top_heavy_robot_is_told_how_wide_to_stand(go2):
    urdf = Urdf()
    urdf.root.find("link[@name='base']/inertial/origin").set("xyz", "0 0 0.2")
    (note,) = (each for each in urdf.anatomy().notes if "tip over" in each)
    wider = float(note.split("stance_width: ")[1].split("`")[0]) + 0.01
    assert "tip over" not in str(urdf.anatomy(stance_width=wider).notes + anatomy_of(go2).notes)
