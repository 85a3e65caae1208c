"""From the simulator's camera, through `points`, to the map that RViz is sent."""

from array import array
from unittest.mock import Mock

import numpy as np
import pytest

from support.rig import Rig, twist

# isort: split
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import PointCloud2

from feelbert_ros.clouds.message import packed
from feelbert_ros.control.seeing import HOLE, SAFE, Seen
from feelbert_ros.nodes.shared.map import COLOURS, EVERY, MapOutputs


def rows_of(cloud):
    return np.frombuffer(cloud.data, "<f4").reshape(-1, cloud.point_step // 4)


def test_it_maps_what_the_camera_sees_and_names_the_clouds_that_it_cannot_use(tmp_path):
    pytest.importorskip("mujoco")
    with Rig(tmp_path) as rig:
        shared = {"actuation": "impedance", "frame_prefix": "dog/"}
        simulator = rig.start("simulator", plant="mujoco", sight="camera", **shared)
        controller = rig.start("controller", use_sim_time=True, command_timeout=0, **shared)
        maps, steps = (rig.record(PointCloud2, name, 1) for name in ("height_map", "footholds"))
        rig.until(lambda: maps and maps[-1].width > 200)
        cells = rows_of(maps[-1])
        assert maps[-1].header.frame_id == "dog/odom" and cells[:, 0].max() > 0.8
        assert np.percentile(np.abs(cells[cells[:, 0] < 0.8, 2]), 95) < 0.03
        assert set(cells[:, 3].view("<u4").tolist()) <= set(COLOURS.values())
        assert "WARN" not in rig.output(controller) + rig.output(simulator)

        rig.send("cmd_vel", twist(0.3))
        for frame, kept, cause in (
            ("nowhere", 36, "'nowhere' is no link"),
            ("dog/FL_calf", 36, "'dog/FL_calf' is not rigid"),
            ("dog/radar", 30, "cut short"),
        ):
            cloud = deserialize_message(packed(0, frame, np.ones((3, 3), "<f4")), PointCloud2)
            cloud.data = array("B", cloud.data[:kept])
            rig.until(
                lambda cause=cause: cause in rig.output(controller),
                lambda cloud=cloud: rig.send("points", cloud),
            )
        rig.reported(state="walking", warnings="/points has a cloud that was ignored")
        assert steps[-1].header.frame_id == "dog/odom"


def test_the_map_is_coloured_lowered_with_planar_odom_and_made_only_for_a_listener(monkeypatch):
    places = np.array([[1.0, 0.0, 0.5], [2.0, 0.0, -0.25]])
    look = Mock(return_value=Seen(0.03, places, np.array([SAFE, HOLE]), places[:1]))
    monkeypatch.setattr("feelbert_ros.nodes.shared.map.sight_of", look)
    topics = [Mock(), Mock()]
    outputs = MapOutputs(Mock(create_publisher=Mock(side_effect=topics)), "odom")
    for listeners in (0, 1):
        assert not look.called
        for topic in topics:
            topic.get_subscription_count.return_value = listeners
        for _ in range(EVERY):
            outputs.send(0, None, 0.5)
    cells, steps = (
        rows_of(deserialize_message(*topic.publish.call_args.args, PointCloud2)) for topic in topics
    )
    assert cells[:, :3].tolist() == [[1, 0, 0], [2, 0, -0.75]] and steps.tolist() == [[1, 0, 0]]
    assert cells[:, 3].view("<u4").tolist() == [COLOURS[SAFE], COLOURS[HOLE]]
