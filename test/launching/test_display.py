"""What robot_state_publisher and RViz are given."""

import xml.etree.ElementTree as ET

import pytest
import yaml

from feelbert_ros import Robot
from feelbert_ros.common.share import share_path
from feelbert_ros.launching.display import MODEL_TOPIC, displayed, rviz_config
from feelbert_ros.launching.plan import make_plan
from feelbert_ros.robot.robot import description_of

from support.urdf_edits import Urdf


def shown(robot, prefix=""):
    return ET.fromstring(displayed(description_of(robot), prefix))


def view_of(name, prefix, length):
    text = rviz_config(share_path(f"rviz/{name}.rviz").read_text(), prefix, length)
    manager = yaml.safe_load(text)["Visualization Manager"]
    robot = next(each for each in manager["Displays"] if each["Name"] == "Robot")
    return robot, manager["Views"]["Current"]


def test_a_simulator_gets_the_fixed_footprint_and_robot_state_publisher_a_floating_one(tmp_path):
    urdf = Urdf()
    urdf.add('<link name="base_footprint"/>')
    urdf.add(
        '<joint name="up" type="fixed"><parent link="base_footprint"/><child link="base"/></joint>'
    )
    plan = make_plan(["controller"], {"robot_description": urdf.text()})
    ours = plan.parameters["controller"]
    assert ours["publish_description"] and ours["robot_description"].strip() == urdf.text()
    assert ET.fromstring(plan.description).find("joint[@name='up']").get("type") == "floating"


def test_the_root_has_no_inertia_and_no_shape_is_left_red():
    urdf = Urdf()
    for visual in urdf.link("FL_calf").findall("visual"):
        visual.remove(visual.find("material"))
    robot = shown(urdf.robot())
    assert robot.find("link[@name='base']/inertial") is None
    assert all(visual.find("material") is not None for visual in robot.iter("visual"))


def test_a_mesh_beside_the_urdf_is_given_by_its_whole_path(tmp_path):
    (tmp_path / "my shell.stl").touch()
    visual = '<visual><geometry><mesh filename="my shell.stl"/></geometry></visual>'
    text = Urdf().text().replace('<link name="base">', f'<link name="base">{visual}')
    (tmp_path / "dog.urdf").write_text(text)
    mesh = shown(Robot.from_urdf(tmp_path / "dog.urdf")).find(".//mesh")
    assert mesh.get("filename") == (tmp_path / "my shell.stl").as_uri()


def test_each_of_the_go2s_shins_begins_with_a_light_material(go2):
    robot = shown(go2)
    colours = {each.get("name"): each[0].get("rgba") for each in robot.findall("material")}
    for leg in ("FL", "FR", "RL", "RR"):
        first = robot.find(f"link[@name='{leg}_calf']/visual/material").get("name")
        assert float(colours[first].split()[0]) > 0.5


@pytest.mark.parametrize("prefix", ["", "dog/", "dog_"])
def test_rviz_looks_for_each_link_in_the_frame_that_has_the_prefix(go2, prefix):
    robot, view = view_of("feelbert", prefix, 0.426)
    before = robot["TF Prefix"] and robot["TF Prefix"] + "/"
    assert before + shown(go2, prefix).find("link").get("name") == f"{prefix}base"
    assert view["Target Frame"] == f"{prefix}base_footprint"
    assert robot["Description Topic"]["Value"] == MODEL_TOPIC


@pytest.mark.parametrize("name", ["feelbert", "nav2"])
def test_the_view_is_in_proportion_to_the_robot(name):
    (_, large), (_, small) = (view_of(name, "", length) for length in (0.4, 0.1))
    assert large["Distance"] == pytest.approx(4.0 * small["Distance"])
