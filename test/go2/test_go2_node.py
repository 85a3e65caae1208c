"""`feelbert_go2` on its mock. The robot's DDS and ROS each have a domain of their own."""

import signal

import numpy as np
import pytest

from support.go2_processes import Field
from support.rig import Rig, go2, safe_cells, twist

# isort: split
from nav_msgs.msg import Odometry
from sensor_msgs.msg import BatteryState, Imu, JointState, PointCloud2

from feelbert_ros.launching.plan import make_plan
from feelbert_ros.nodes.shared.wire import SECOND, stamp_of
from feelbert_ros.robot.robot import description_of


@pytest.fixture
def places(tmp_path):
    with Field(tmp_path) as field, Rig(tmp_path) as rig:
        yield field, rig


def test_it_waits_for_stand_walks_on_cmd_vel_and_ends_in_order(places):
    field, rig = places
    joints, imus = rig.record(JointState, "joint_states", 1), rig.record(Imu, "imu/data", 1)
    batteries, odometry = rig.record(BatteryState, "battery_state"), rig.record(Odometry, "odom", 1)
    node = rig.start("go2", sim=True, domain=field.domain, frame_prefix="dog/", lidar=True)
    rig.reported(node="go2", state="waiting", reason="limp")
    rig.until(lambda: joints and imus and batteries and odometry)
    assert list(joints[-1].name) == list(go2().joint_names) and joints[-1].position[2] < -2.4
    assert imus[-1].header.frame_id == "dog/imu"
    assert imus[-1].linear_acceleration.z == pytest.approx(9.8, abs=1.5)
    battery = batteries[-1]
    assert (battery.percentage, battery.voltage, battery.current) == pytest.approx((0.8, 30.5, -2))

    assert rig.call("damp").success
    assert "halted" in rig.call("lie_down").message
    assert rig.set_parameter("feelbert_go2", "max_forward_speed", 0.3).successful
    assert not rig.set_parameter("feelbert_go2", "interface", "other").successful

    def drive():
        if rig.reported(node="go2")["state"] == "halted":  # also after a busy computer's stall
            rig.call("stand")
        rig.send("cmd_vel", twist(0.5))

    rig.until(lambda: odometry[-1].pose.pose.position.x > 0.2, drive)
    rig.reported(node="go2", warnings="faster than the robot's limits")
    clouds, cells = rig.record(PointCloud2, "lidar/points", 1), safe_cells(rig)
    heights = np.array(rig.until(lambda: clouds and cells()[:, 2].tolist(), drive))
    assert (clouds[-1].header.frame_id, clouds[-1].point_step) == ("dog/radar", 32)
    assert stamp_of(clouds[-1]) == pytest.approx(stamp_of(odometry[-1]), abs=10 * SECOND)
    assert np.percentile(np.abs(heights - np.median(heights)), 80) < 0.05
    node.send_signal(signal.SIGINT)
    assert rig.exit_status(node) == 0
    assert "its mode 'normal'" in rig.output(node) and "Traceback" not in rig.output(node)


def test_a_refusal_ends_the_node_with_its_reason(places):
    field, rig = places
    field.mock().send(b"8")
    refused = {
        "use_sim_time": rig.start("go2", domain=field.domain, use_sim_time=True),
        "charge it": rig.start("go2", domain=field.domain),
    }
    for cause, node in refused.items():
        assert rig.exit_status(node) == 2 and cause in rig.output(node)


def test_the_launch_gives_the_node_and_robot_state_publisher_one_robot():
    given = {"sim": "true", "domain": "7", "namespace": "dog", "max_yaw_rate": "1"}
    plan = make_plan(["go2", "visualizer"], given)
    ours = plan.parameters["go2"]
    assert (ours["sim"], ours["domain"], ours["max_yaw_rate"]) == (True, 7, 1.0)
    assert ours["robot_description"] == description_of(go2()).text
    assert '<link name="FL_foot"' in plan.description and not ours["use_sim_time"]
    assert "interface" not in ours and plan.parameters["visualizer"]["frame_prefix"] == "dog/"
