"""The course node beside the simulator and the controller."""

import json
import signal

import pytest

from support.rig import URDF, Rig, go2, twist

# isort: split
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from geometry_msgs.msg import Pose, Twist
from nav_msgs.msg import Odometry
from std_msgs.msg import Float64MultiArray, String

from feelbert_ros import Config, Controller
from feelbert_ros.course.follower import course_for
from feelbert_ros.course.run import run_course
from feelbert_ros.course.score import score
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.shared.topics import PROGRESS, TRUTH
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import anatomy_of


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


RATE = 50.0  # Hz, as each tick of a whole course is a round of messages


def start(rig, *ros_args, **parameters):
    course = rig.start("course", *ros_args, speed="fast", **parameters)
    rig.until(lambda: rig.node.count_publishers(f"/{PROGRESS}"))
    start_robot(rig)
    return course


def start_robot(rig):
    rig.start("simulator", real_time_factor=100, rate=RATE)
    rig.start("controller", use_sim_time=True, rate=RATE)


def in_one_process(open_loop):
    robot, anatomy, config = go2(), anatomy_of(go2()), Config(rate=RATE)
    course, plant = (
        course_for("fast", anatomy, config, open_loop),
        create_plant("ideal", robot, config),
    )
    return score(run_course(course, Controller(robot, config), plant, config.rate), anatomy)


def test_the_course_over_ros_scores_as_it_does_in_one_process(rig, tmp_path):
    pytest.importorskip("matplotlib")
    course = start(rig, report=str(tmp_path / "report"))
    assert rig.exit_status(course) == 0
    assert "It kept to the path" in rig.output(course)
    alone = in_one_process(open_loop=False)
    over_ros = json.loads((tmp_path / "report" / "score.json").read_text())
    assert over_ros["duration"] == pytest.approx(alone.duration)
    assert over_ros["error_max"] == pytest.approx(alone.error_max, abs=1e-3)


def test_the_open_loop_needs_no_odom_can_join_late_and_a_lost_path_is_status_1(rig):
    start_robot(rig)
    rig.reported(state="standing")
    course = rig.start("course", "-r", "odom:=nothing", speed="fast", open_loop=True)
    assert rig.exit_status(course) == 1
    assert "It LOST the path" in rig.output(course)
    assert in_one_process(open_loop=True).table().splitlines()[-1] in rig.output(course)


class Scene:
    """A simulator and a controller whose robot stands still. Time moves only when it is told to."""

    def __init__(self, rig):
        self.rig, self.tick = rig, 0
        self.truth = create_plant("ideal", go2(), Config()).truth()
        self.speeds, self.progress = rig.record(Twist, "cmd_vel"), rig.record(String, PROGRESS)
        rig.record(Pose, "body_pose")
        self.course = rig.start("course", speed="fast", urdf=URDF)

    def step(self, odometry=True, runs_ahead=False):
        self.tick += 10
        stamp = self.tick * wire.period_of(100.0)
        values = [KeyValue(key="state", value="standing"), KeyValue(key="reason")]
        status = DiagnosticStatus(name="/feelbert_controller", values=values)
        self.rig.send("/diagnostics", DiagnosticArray(status=[status]))
        if odometry:
            self.rig.send("odom", wire.stamped(Odometry(), stamp))
        state = wire.TrueState(stamp, self.tick, 100.0, self.truth, runs_ahead)
        self.rig.send(TRUTH, Float64MultiArray(data=state.pack()))

    def step_without_odometry(self):
        self.step(odometry=False)


def test_it_does_not_begin_without_odom_and_stops_when_odom_does(rig):
    scene = Scene(rig)
    speeds, course = scene.speeds, scene.course
    rig.until(lambda: "waiting: /odom is silent" in rig.output(course), scene.step_without_odometry)
    assert not speeds
    rig.until(lambda: speeds and speeds[-1].linear.x > 0.1, scene.step)
    assert rig.exit_status(course, scene.step_without_odometry) == 1
    assert "/odom has been silent" in rig.output(course)
    rig.until(lambda: speeds[-1] == twist())


def test_it_does_not_begin_until_the_simulator_waits_for_it(rig):
    scene = Scene(rig)
    rig.until(lambda: len(scene.progress) > 20, lambda: scene.step(runs_ahead=True))
    assert {wire.Progress.unpack(message.data).time for message in scene.progress} == {0.0}
    assert scene.speeds == [twist()]
    rig.until(lambda: scene.speeds[-1].linear.x > 0.1, scene.step)


def test_it_does_not_begin_until_its_commands_are_received(rig):
    """A frozen listener is like one that has yet to find the course's publishers."""
    aside = ("-r", "odom:=other_odom", "-r", "/diagnostics:=/other_diagnostics")
    listener = rig.start("controller", *aside, urdf=URDF)
    rig.until(lambda: rig.node.count_subscribers("/body_pose"))
    scene = Scene(rig)
    rig.until(lambda: "/odom is silent" in rig.output(scene.course), scene.step_without_odometry)
    listener.send_signal(signal.SIGSTOP)
    try:
        rig.until(lambda: "is not listening" in rig.output(scene.course), scene.step)
        rig.idle(0.5, scene.step)
        assert not scene.progress
    finally:
        listener.send_signal(signal.SIGCONT)
    rig.until(lambda: scene.progress, scene.step)
    assert scene.speeds[0] == twist()
