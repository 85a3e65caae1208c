"""From the simulator's camera, through `points`, to the map that RViz is sent."""

from array import array
from unittest.mock import Mock

import numpy as np
import pytest

from support.rig import Bench, Rig, safe_cells, twist

# isort: split
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import PointCloud2
from visualization_msgs.msg import Marker

from feelbert_ros.clouds.message import packed
from feelbert_ros.control.seeing import HOLE, SAFE, Seen
from feelbert_ros.nodes.shared.map import LAYERS, MapOutputs
from feelbert_ros.nodes.shared.topics import LATCHED
from feelbert_ros.nodes.shared.transforms import transform_message
from feelbert_ros.nodes.shared.wire import xyz_of


def test_it_maps_what_the_camera_sees_and_names_the_clouds_that_it_cannot_use(tmp_path):
    pytest.importorskip("mujoco")
    with Rig(tmp_path) as rig:
        shared = {"actuation": "impedance", "frame_prefix": "dog/"}
        simulator = rig.start("simulator", plant="mujoco", sight="camera", **shared)
        controller = rig.start("controller", use_sim_time=True, command_timeout=0, **shared)
        newest = safe_cells(rig)
        rig.until(lambda: len(newest()) > 200)
        x, _, z = newest().T
        assert x.max() > 0.8 and np.percentile(np.abs(z[x < 0.8]), 95) < 0.03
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


def test_a_frame_that_only_tf_static_knows_is_found_even_late(tmp_path):
    messages = pytest.importorskip("tf2_msgs.msg", reason="tf2_msgs comes with a ROS installation")
    ahead, left = np.mgrid[0.3:0.9:0.01, -0.3:0.3:0.01].reshape(2, -1)
    optical = np.column_stack([-left, np.full(len(ahead), 0.3), ahead]).astype("<f4")
    cloud = deserialize_message(packed(0, "depth_optical_frame", optical), PointCloud2)
    transforms = [
        transform_message("front_camera", "depth_frame", 0, [0.0, 0.5, 0.0, 0.0, 0.0, 0.0, 1.0]),
        transform_message("depth_frame", "depth_optical_frame", 0, [0, 0, 0, -0.5, 0.5, -0.5, 0.5]),
    ]
    with Rig(tmp_path) as rig:
        bench, newest = Bench(rig), safe_cells(rig)

        def show():
            rig.send("points", cloud)
            bench.run(5)

        rig.until(lambda: "joins it to none" in rig.output(bench.process), show)
        rig.send("/tf_static", messages.TFMessage(transforms=transforms), LATCHED)
        rig.until(lambda: len(newest()) > 100, show)
        middle = bench.pose()[:3] + (0.327 + 0.6, 0.5, 0.043 - 0.3)
        assert newest().mean(axis=0) == pytest.approx(middle, abs=0.03)


@pytest.mark.parametrize("frame", ["odom", "dog/odom"])
def test_the_map_is_lowered_with_planar_odom_and_is_made_only_for_a_listener(monkeypatch, frame):
    places = np.array([[1.0, 0.0, 0.5], [1.5, 0.0, 0.5], [2.0, 0.0, -0.25]])
    look = Mock(return_value=Seen(0.03, places, np.array([SAFE, SAFE, HOLE]), places[:1]))
    monkeypatch.setattr("feelbert_ros.nodes.shared.map.sight_of", look)
    topic = Mock()
    outputs = MapOutputs(Mock(create_publisher=Mock(return_value=topic)), frame)
    for listeners in (0, 1):
        assert not look.called
        topic.get_subscription_count.return_value = listeners
        for _ in LAYERS:
            outputs.send(None, 0.5)
    markers = [deserialize_message(*call.args, Marker) for call in topic.publish.call_args_list]
    assert {each.header.frame_id for each in markers} == {frame}
    assert {each.ns: (each.action, [*map(xyz_of, each.points)]) for each in markers} == {
        "safe": (Marker.ADD, [(1, 0, 0), (1.5, 0, 0)]),
        "edges": (Marker.DELETE, []),
        "holes": (Marker.ADD, [(2, 0, -0.75)]),
        "footholds": (Marker.ADD, [(1, 0, 0)]),
    }
