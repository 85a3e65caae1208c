"""The robot's own clouds, from the mock's bytes to the controller, without DDS."""

import numpy as np
import pytest

from feelbert_ros import Robot
from feelbert_ros.clouds.intake import Intake
from feelbert_ros.clouds.message import Cloud
from feelbert_ros.common.share import share_path
from feelbert_ros.go2.lidar import Lidar
from feelbert_ros.go2.terminal.floor import Floor
from feelbert_ros.robot.robot import description_of

URDF = share_path("urdf/go2.urdf").read_text()
UP = np.array([0.0, 0.0, 1.0])


def lidar_of(text=URDF):
    return Lidar(description_of(Robot.from_description(text)), Intake())


@pytest.fixture(scope="module")
def samples():
    pytest.importorskip("mujoco")
    from feelbert_ros.go2.mock.lidar import MockLidar
    from feelbert_ros.go2.mock.robot import MockGo2

    mock = MockGo2()
    lidar = MockLidar(mock, 0)
    return [sample for _ in range(250) if mock.step() and (sample := lidar.look())]


def test_cyclone_reads_the_mocks_cloud(samples):
    pytest.importorskip("cyclonedds")
    from feelbert_ros.go2.link.types import type_of

    message = type_of("PointCloud2").deserialize(samples[-1])
    assert (message.header.frame_id, message.point_step) == ("utlidar_lidar", 32)
    assert len(message.data) == 32 * message.width > 32 * 500


def test_the_floor_shows_a_lidar_that_is_turned_from_the_urdfs(samples):
    turned = """<link name="utlidar_lidar"/><joint name="turned" type="fixed"><parent link="radar"/>
        <child link="utlidar_lidar"/><origin rpy="0 0 2.1"/></joint></robot>"""
    said = []
    for text in (URDF, URDF.replace("</robot>", turned)):
        floor = Floor(lidar_of(text).mount)
        assert floor.words(UP) == "no floor in sight"
        for sample in samples:
            floor.put(Cloud(sample))
        said.append(floor.words(UP))
    assert "wrong" not in said[0] and "pose wrong" in said[1]


def test_silence_a_strange_cloud_and_a_urdf_without_the_lidar_are_named(samples):
    lidar = lidar_of()
    assert lidar.hear([], 10.0) == lidar.hear(samples[:1], 12.0) == [] and len(lidar.taken) == 1
    assert "nothing on rt/utlidar/cloud" in lidar.hear([], 13.5)[0]
    short, strange = lidar.hear([samples[0][:200], Cloud(samples[0]).relabelled(0, "odom")], 14.0)
    assert "cut short" in short and "'odom'" in strange and len(lidar.taken) == 1
    with pytest.raises(ValueError, match="utlidar_lidar or radar"):
        lidar_of(URDF.replace('"radar"', '"other"'))
