"""The five nodes together, and the demo."""

import json
import math
import signal
import sys
from pathlib import Path

import pytest
import yaml

from support.rig import Rig, simulate, speed_over, twist

# isort: split
from geometry_msgs.msg import Pose, Twist
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Imu, Joy
from std_msgs.msg import String
from visualization_msgs.msg import Marker, MarkerArray

from feelbert_ros.common.share import share_path
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.shared.topics import LATCHED


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


@pytest.mark.parametrize(
    ("actuation", "rate"),
    [
        ("velocity", 100),
        ("impedance", 100),
        ("impedance", 200),
        ("impedance", 500),
        ("position", 50),
        ("effort", 250),
    ],
)
def test_it_walks_in_mujoco(rig, actuation, rate):
    pytest.importorskip("mujoco")
    imus, clocks = rig.record(Imu, "imu/data", 1), rig.record(Clock, "/clock", 1)
    truths = simulate(rig, plant="mujoco", actuation=actuation, rate=rate)
    rig.reported(state="standing")
    rig.until(lambda: truths and clocks)
    rig.send("cmd_vel", twist(0.5))
    rig.reported(state="walking")
    speed_over(rig, truths, 1.0)
    assert speed_over(rig, truths, 2.0) == pytest.approx(0.5, rel=0.2)
    assert math.gcd(*map(wire.stamp_of, truths)) == wire.SECOND // rate
    assert bool(imus) == (actuation in ("impedance", "effort"))


def test_servos_that_report_nothing_get_up_and_walk_in_mujoco(rig):
    pytest.importorskip("mujoco")
    truths = simulate(rig, plant="mujoco", actuation="position", joint_feedback=False)
    rig.reported(state="standing")
    rig.until(lambda: truths)
    rig.send("cmd_vel", twist(0.3))
    rig.reported(state="walking")
    speed_over(rig, truths, 1.0)
    assert speed_over(rig, truths, 2.0) == pytest.approx(0.3, rel=0.2)


def test_it_walks_beside_a_simulator_that_runs_free(rig):
    """On servos, which wait out a busy computer. Velocity drives would run on, and trip."""
    truths = simulate(rig, use_sim_time=False, factor=1, free_running=True, actuation="position")
    rig.until(lambda: truths)  # the simulator waits for no controller
    rig.reported(state="standing")
    rig.until(
        lambda: truths[-1].pose.pose.position.x > 0.3, lambda: rig.send("cmd_vel", twist(0.3))
    )
    assert not rig.node.count_publishers("/clock")


def test_the_simulator_follows_a_controller_on_the_wall_clock(rig):
    truths = simulate(rig, use_sim_time=False, factor=1)
    rig.reported(state="standing")
    rig.until(
        lambda: truths and truths[-1].pose.pose.position.x > 0.3,
        lambda: rig.send("cmd_vel", twist(0.3)),
    )
    assert (
        abs(wire.stamp_of(truths[-1]) - rig.node.get_clock().now().nanoseconds) < 60 * wire.SECOND
    )


def test_two_robots_in_two_namespaces_do_not_interfere(rig):
    truths = {name: simulate(rig, f"/{name}", factor=2, frame_prefix=f"{name}/") for name in "ab"}
    odometry = {name: rig.record(Odometry, f"/{name}/odom", 1) for name in "ab"}
    for name, speed in (("a", 0.3), ("b", -0.2)):
        rig.reported(f"/{name}", state="standing")
        rig.send(f"/{name}/cmd_vel", twist(speed))
    rig.until(lambda: all(truths.values()) and all(odometry.values()))
    speed_over(rig, truths["a"], 1.0)
    assert speed_over(rig, truths["a"], 2.0) == pytest.approx(0.3, rel=0.2)
    assert rig.call("/a/stop").success
    rig.reported("/a", state="halted")
    assert speed_over(rig, truths["b"], 2.0) == pytest.approx(-0.2, rel=0.2)
    assert [odometry[name][-1].header.frame_id for name in "ab"] == ["a/odom", "b/odom"]
    shared = {
        topic
        for topic, _ in rig.node.get_topic_names_and_types()
        if topic[:3] not in ("/a/", "/b/")
    }
    assert shared <= {"/diagnostics", "/parameter_events", "/rosout", "/tf"}


def test_rviz_is_sent_all_that_its_config_subscribes_to(rig):
    config = yaml.safe_load(share_path("rviz/feelbert.rviz").read_text())["Visualization Manager"]
    displays = {display["Name"]: display for display in config["Displays"]}
    arrays = rig.record(MarkerArray, displays["Controller"]["Topic"]["Value"], 5)
    descriptions = rig.record(String, displays["Robot"]["Description Topic"]["Value"], LATCHED)
    rig.start("visualizer")
    simulate(rig, factor=1)
    rig.send("cmd_vel", twist(0.3))

    def drawn():
        return {m.ns for array in arrays for m in array.markers if m.action == Marker.ADD}

    rig.until(lambda: descriptions and len(drawn()) == 11)
    assert {"support_polygon", "safe_zmp", "swing_arcs", "workspaces", "actual_path"} <= drawn()
    frames = {marker.header.frame_id for marker in arrays[-1].markers}
    assert frames == {config["Global Options"]["Fixed Frame"]}
    assert "<robot" in descriptions[0].data


def test_teleop_stops_the_robot_on_release_and_when_the_pad_is_unplugged(rig):
    speeds, poses = rig.record(Twist, "cmd_vel"), rig.record(Pose, "body_pose")
    rig.start("teleop", "--params-file", str(share_path("config/pad_xbox.yaml")))
    axes = [0.0, 1.0, 1.0, 0.0, 1.0, 1.0]
    held, released = (Joy(axes=axes, buttons=[0, 0, 0, 0, down, 0]) for down in (1, 0))
    for let_go in (lambda: rig.send("joy", released), None):
        rig.until(
            lambda: speeds and poses and speeds[-1] == twist(0.5) and poses[-1].orientation.y > 0.0,
            lambda: rig.send("joy", held),
        )
        rig.until(lambda: speeds[-1] == twist() and poses[-1].orientation.y == 0.0, let_go)
        count = len(speeds)
        rig.idle(0.3, let_go)
        assert len(speeds) == count  # silence leaves cmd_vel to others


def children_of(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def start_demo(rig, tmp_path):
    for module in ("mujoco", "matplotlib", "tqdm", "viser"):
        pytest.importorskip(module)
    return rig.run(
        [sys.executable, "-m", "feelbert_ros.launching.demo", "--report", str(tmp_path / "out")]
    )


def test_the_demo_walks_the_course_unseen_by_the_users_domain(rig, tmp_path):
    demo = start_demo(rig, tmp_path)
    rig.until(lambda: "%" in rig.output(demo) or demo.poll() is not None)
    assert rig.node.get_node_names() == ["probe"]
    assert rig.exit_status(demo) == 0, rig.output(demo)
    assert "It kept to the path" in rig.output(demo)
    errors = json.loads((tmp_path / "out" / "score.json").read_text())["error_max"]
    assert max(errors["x"], errors["y"]) < 0.10
    assert "Watch it at http://127.0.0.1:" in rig.output(demo)
    plots = {path.stem for path in (tmp_path / "out").glob("*.png")}
    assert plots == {"path", "position", "attitude", "velocities", "gait"}


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_demo_leaves_no_process(rig, tmp_path, ending):
    demo = start_demo(rig, tmp_path)
    rig.until(lambda: "%" in rig.output(demo))
    nodes = children_of(demo)
    assert len(nodes) == 3
    demo.send_signal(ending)
    assert rig.exit_status(demo) != 0
    rig.until(lambda: not any(map(is_running, nodes)))
    assert "Traceback" not in rig.output(demo)


def test_two_controllers_of_the_same_motors_say_so(rig):
    shared = {"urdf": str(share_path("urdf/go2.urdf"))}
    rig.start("controller", **shared)
    other = rig.start("controller", "-r", "__node:=feelbert_second", **shared)
    rig.reported(warnings="/feelbert_second, also commands /joint_velocity_commands")
    other.kill()
    rig.until(lambda: "second" not in rig.reported()["warnings"])
