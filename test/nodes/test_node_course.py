"""The course node beside the simulator and the controller."""

import json

import pytest

from support.rig import Rig, go2, twist

# isort: split
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry

from feelbert_ros import Config, Controller
from feelbert_ros.course.follower import course_for
from feelbert_ros.course.run import run_course
from feelbert_ros.course.score import score
from feelbert_ros.nodes.shared.topics import PROGRESS
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import anatomy_of


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


def start(rig, *ros_args, factor=100, **parameters):
    course = rig.start("course", *ros_args, speed="fast", **parameters)
    rig.until(lambda: rig.node.count_publishers(f"/{PROGRESS}"))
    rig.start("simulator", real_time_factor=factor)
    rig.start("controller", use_sim_time=True)
    return course


def in_one_process(open_loop):
    robot, anatomy, config = go2(), anatomy_of(go2()), Config()
    course, plant = (
        course_for("fast", anatomy, config, open_loop),
        create_plant("ideal", robot, config),
    )
    return score(run_course(course, Controller(robot), plant, config.rate), anatomy)


def test_the_course_over_ros_scores_as_it_does_in_one_process(rig, tmp_path):
    pytest.importorskip("matplotlib")
    course = start(rig, report=str(tmp_path / "report"))
    assert rig.exit_status(course) == 0
    assert "It kept to the path" in rig.output(course)
    alone = in_one_process(open_loop=False)
    over_ros = json.loads((tmp_path / "report" / "score.json").read_text())
    assert over_ros["duration"] == pytest.approx(alone.duration)
    assert over_ros["error_max"] == pytest.approx(alone.error_max, abs=1e-3)


def test_the_open_loop_needs_no_odom_and_a_lost_path_is_status_1(rig):
    course = start(rig, "-r", "odom:=nothing", open_loop=True)
    assert rig.exit_status(course) == 1
    assert "It LOST the path" in rig.output(course)
    assert in_one_process(open_loop=True).table().splitlines()[-1] in rig.output(course)


def test_it_does_not_begin_without_odom_and_stops_when_odom_does(rig):
    speeds, odometry = rig.record(Twist, "cmd_vel"), rig.record(Odometry, "odom", 1)
    course = start(rig, "-r", "odom:=relayed", factor=3)
    rig.until(lambda: "waiting: /relayed is silent" in rig.output(course))
    assert not speeds
    rig.until(
        lambda: speeds and speeds[-1].linear.x > 0.1, lambda: rig.send("relayed", odometry[-3])
    )
    assert rig.exit_status(course) == 1
    assert "/relayed has been silent" in rig.output(course)
    rig.until(lambda: speeds[-1] == twist())
