"""The parameters that `feelbert check` writes for Nav2."""

import json

import numpy as np
import pytest
import yaml

from feelbert_ros import Config, Robot
from feelbert_ros.cli.main import main
from feelbert_ros.common.share import share_path
from feelbert_ros.launching.plan import make_plan
from feelbert_ros.plants.gazebo.eyes import lidar_height
from feelbert_ros.robot.robot import anatomy_of, description_of
from feelbert_ros.settings.derive import resolve


def written(folder, urdf, **settings):
    given, file = folder / "given.yaml", folder / "nav2.yaml"
    given.write_text(yaml.safe_dump({"/**": {"ros__parameters": settings}}))
    assert main(["check", str(urdf), "--config", str(given), "--write-nav2", str(file)]) == 0
    tree = yaml.safe_load(file.read_text())
    return file, {name: part.get(name, part)["ros__parameters"] for name, part in tree.items()}


@pytest.mark.parametrize(
    ("name", "actuation"), [("go2", "impedance"), ("hobby", "position"), ("hobby", "velocity")]
)
def test_they_fit_the_robot(tmp_path, name, actuation):
    urdf = share_path(f"urdf/{name}.urdf")
    _, nodes = written(tmp_path, urdf, actuation=actuation)
    robot = Robot.from_urdf(urdf)
    anatomy, follower = anatomy_of(robot), nodes["controller_server"]["FollowPath"]
    config = resolve(Config(actuation=actuation), anatomy)
    limits = [config.max_forward_speed, config.max_sideways_speed, config.max_yaw_rate]
    speeds = [follower["vx_max"], follower["vy_max"], follower["wz_max"]]
    assert speeds == nodes["velocity_smoother"]["max_velocity"] and min(speeds) > 0.0
    assert all(np.less(speeds, limits)) and follower["motion_model"] == "Omni"
    assert nodes["controller_server"]["min_y_velocity_threshold"] < 0.1 * speeds[1]
    feet = np.array([leg.foot[:2] for leg in anatomy.legs])
    for costmap in (nodes["local_costmap"], nodes["global_costmap"]):
        corners, scan = (
            np.array(json.loads(costmap["footprint"])),
            costmap["obstacle_layer"]["scan"],
        )
        assert (corners.min(axis=0) < feet).all() and (feet < corners.max(axis=0)).all()
        assert np.abs(corners).max() < 3.0 * np.abs(feet).max()
        height = lidar_height(description_of(robot), anatomy)
        assert 0.0 < scan["min_obstacle_height"] < height < scan["max_obstacle_height"]


def test_every_frame_has_the_prefix_and_feelbert_takes_the_same_file(tmp_path):
    settings = {"frame_prefix": "dog/", "enable_stamped_cmd_vel": True, "max_yaw_rate": 1.0}
    file, nodes = written(tmp_path, share_path("urdf/go2.urdf"), **settings)
    keys = [(key, value) for node in nodes.values() for key, value in node.items()]
    frames = {value for key, value in keys if key.endswith(("frame", "frame_id"))}
    assert frames == {"dog/map", "dog/odom", "dog/base_footprint"}
    assert nodes["docking_server"]["base_frame"] == "dog/base_footprint"
    assert nodes["velocity_smoother"]["enable_stamped_cmd_vel"]
    ours = make_plan(["controller"], {"params_file": str(file)}).parameters["controller"]
    assert ours.items() >= (settings | {"planar_odom": True}).items()


def test_an_existing_file_is_kept(tmp_path):
    file = tmp_path / "nav2.yaml"
    file.write_text("mine")
    assert main(["check", str(share_path("urdf/go2.urdf")), "--write-nav2", str(file)]) == 2
    assert file.read_text() == "mine"


def test_the_launch_has_defaults_of_its_own_that_arguments_outrank():
    plan = make_plan(["controller", "simulator"], {"actuation": "effort"}, navigation=True)
    controller, simulator = plan.parameters.values()
    assert (
        controller["planar_odom"] and controller["actuation"] == simulator["actuation"] == "effort"
    )
    assert (simulator["plant"], simulator["world"]) == ("gazebo", "rooms")
