"""The plant in Gazebo itself."""

import math
import os
import signal

import numpy as np
import pytest

from feelbert_ros import Command, Config, Robot
from feelbert_ros.common.share import share_path
from feelbert_ros.plants.conditions import Conditions, Scene, Terrain
from feelbert_ros.plants.create import create_plant
from feelbert_ros.plants.plant import PlantError
from feelbert_ros.trials import ground, measures
from feelbert_ros.trials.measures import Rig

from support.urdf_edits import Urdf

pytestmark = pytest.mark.usefixtures("gazebo")

IMPEDANCE = Config(actuation="impedance")
PLATFORM = """<sdf version="1.6"><world name="mine">
  <plugin name="old" filename="libgazebo_ros_state.so"/>
  <include><uri>model://{}</uri><pose>5 2 0.5 0 0 0</pose></include>
</world></sdf>"""
BLOCK = """<sdf version="1.6"><model name="block"><static>true</static><link name="block">
  <collision name="block"><geometry><box><size>2 2 1</size></box></geometry></collision>
</link></model></sdf>"""


def speed_of(robot, config, command):
    log = measures.walk(Rig(robot, config, Conditions(), "gazebo"), Command(command), 3.0)
    return measures.speeds_reached(log)[0]


@pytest.mark.parametrize(
    ("actuation", "rate", "speed"),
    [("velocity", 100, 0.8), ("position", 50, 0.3), ("effort", 500, 1.0)],
)
def test_the_go2_keeps_to_its_command(go2, actuation, rate, speed):
    config = Config(actuation=actuation, rate=rate)
    assert speed_of(go2, config, speed) == pytest.approx(speed, rel=0.15)


def test_a_flawed_robots_geared_knees_do_not_stop_it(go2):
    log = measures.walk(Rig(go2, Config(), Conditions(flaws=3), "gazebo"), Command(1.0), 4.0)
    assert measures.speeds_reached(log)[0] == pytest.approx(1.0, rel=0.15)


def test_it_climbs_stairs_of_15_cm(go2):
    stairs = Conditions(terrain=Terrain.stairs(0.15, start=0.6, count=3))
    assert ground.cross(Rig(go2, IMPEDANCE, stairs, "gazebo"), 1.7).crossed


def test_the_configured_joint_speed_outranks_the_urdfs():
    urdf, config = Urdf(share_path("urdf/hobby.urdf")), Config(max_joint_speed=14.0)
    for name in urdf.robot().joint_names:
        urdf.limit(name, velocity=1.5)
    robot = Robot.from_description(urdf.text(), config)
    assert speed_of(robot, config, 0.2) == pytest.approx(0.2, rel=0.15)


def users_world(folder, model):
    block = folder / "models" / "block"
    block.mkdir(parents=True)
    (block / "model.sdf").write_text(BLOCK)
    (block / "model.config").write_text('<model><sdf version="1.6">model.sdf</sdf></model>')
    (folder / "mine.world").write_text(PLATFORM.format(model))
    return Scene(str(folder / "mine.world"), spawn=(5.0, 2.0, 1.0, math.pi / 2))


def test_it_stands_where_it_is_put_in_a_users_world(go2, tmp_path):
    plant = create_plant("gazebo", go2, Config(), scene=users_world(tmp_path, "block"))
    start = plant.truth().pose
    for _ in range(50):
        plant.run()
    assert plant.qpos[:3] == pytest.approx([5.0, 2.0, 1.0 + start[2]], abs=0.02)
    assert np.abs(plant.truth().pose - start).max() < 0.02 and plant.truth().contacts.all()
    assert "libgazebo_ros_state.so" in " ".join(plant.notes)


def test_a_world_that_gazebo_refuses_is_named_with_its_reason(go2, tmp_path):
    with pytest.raises(PlantError, match="model://absent"):
        create_plant("gazebo", go2, Config(), scene=users_world(tmp_path, "absent"))


def test_a_crash_of_gazebo_is_an_error_and_leaves_no_files(go2):
    plant = create_plant("gazebo", go2, Config())
    os.kill(plant.engine._children[0].pid, signal.SIGKILL)
    with pytest.raises(PlantError, match="Gazebo ended on signal 9"):
        plant.run()
    assert not plant.engine.folder.exists()
