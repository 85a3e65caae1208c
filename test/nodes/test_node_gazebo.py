"""The simulator node on Gazebo, and what Nav2 reads from it and from the controller."""

import signal

import numpy as np
import pytest

from support.gazebo import CAMERA, go2_with
from support.rig import Rig, safe_cells, speed_over, twist

# isort: split
from nav_msgs.msg import Odometry
from sensor_msgs.msg import CameraInfo, Image, LaserScan, PointCloud2

WALL = 2.95  # m ahead of the start, in the rooms


@pytest.fixture
def rig(tmp_path, gazebo):
    with Rig(tmp_path) as rig:
        yield rig


def test_it_walks_towards_a_wall_and_sees_it(rig):
    shared = {"robot_description": go2_with(CAMERA), "actuation": "impedance"}
    simulator = rig.start("simulator", plant="gazebo", world="rooms", sight="lidar", **shared)
    rig.start("controller", use_sim_time=True, command_timeout=0, planar_odom=True, **shared)
    truths, odoms = rig.record(Odometry, "ground_truth", 1), rig.record(Odometry, "odom", 1)
    scans = rig.record(LaserScan, "scan", 1)
    rig.reported(state="standing")
    rig.until(lambda: truths and scans)
    rig.send("cmd_vel", twist(0.3))
    rig.reported(state="walking")
    speed_over(rig, truths, 2.5)  # in which the start dies away
    assert speed_over(rig, truths, 1.0) == pytest.approx(0.3, rel=0.15)
    odom = odoms[-1]
    assert odom.child_frame_id == "base_footprint" and odom.pose.pose.position.z == 0.0
    assert odom.twist.twist.linear.x == pytest.approx(0.3, abs=0.03)

    rig.send("cmd_vel", twist())
    rig.reported(state="standing")
    kinds = {"image": Image, "depth_image": Image, "points": PointCloud2, "camera_info": CameraInfo}
    seen = {name: rig.record(kind, f"nose_camera/{name}", 1) for name, kind in kinds.items()}
    rig.until(lambda: all(seen.values()))
    image, depth, cloud, info = (messages[-1] for messages in seen.values())
    ahead, scan = WALL - truths[-1].pose.pose.position.x, scans[-1]
    assert odoms[-1].pose.pose.position.x == pytest.approx(WALL - ahead, abs=0.05)
    assert scan.header.frame_id == "lidar_frame" and min(scan.ranges) > 1.0
    assert scan.ranges[round(-scan.angle_min / scan.angle_increment)] == pytest.approx(ahead, 0.03)
    assert np.frombuffer(depth.data, "f4").reshape(48, 64)[24, 32] == pytest.approx(
        ahead - 0.4, 0.03
    )
    points = np.frombuffer(cloud.data, "f4").reshape(48, 64, -1)
    assert points[24, 32, :3] == pytest.approx([ahead - 0.4, 0.0, 0.0], abs=0.05)
    assert image.encoding == "rgb8" and np.frombuffer(image.data, "u1").min() > 20
    assert info.k[0] == pytest.approx(32 / np.tan(0.5), 0.01)

    seen, cells = rig.record(PointCloud2, "points", 1), safe_cells(rig)
    rig.until(lambda: seen and len(cells()) > 300)
    assert seen[-1].header.frame_id == "sight_frame" and 1000 < seen[-1].width < 1440
    assert np.percentile(np.abs(cells()[:, 2]), 80) < 0.03

    simulator.send_signal(signal.SIGINT)
    assert rig.exit_status(simulator) == 0 and "WARN" not in rig.output(simulator)
