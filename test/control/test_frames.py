"""The tree that the node and robot_state_publisher make together, against the URDF's own."""

import numpy as np
import pytest

from feelbert_ros import Robot
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.control.frames import FOOTPRINT, Frames
from feelbert_ros.core.maths.rotations import from_quaternion
from feelbert_ros.robot.dissection.facing import turned
from feelbert_ros.robot.files.urdf import parse_urdf
from feelbert_ros.robot.robot import description_of

GO2 = description_of(Robot.go2())
POSE, GROUND = [1.0, -2.0, 0.5, 0.2, -0.3, 2.0], 0.15
LEVEL = matrix_of(np.array([1.0, -2.0, GROUND, 0.0, 0.0, 2.0]))
SHAPES = {"none": None, "root": (FOOTPRINT, GO2.root_link), "leaf": (GO2.root_link, FOOTPRINT)}


def with_footprint(ends, kind="fixed"):
    if ends is None:
        return GO2
    extra = f"""<link name="{FOOTPRINT}"/><joint name="down" type="{kind}">
        <parent link="{ends[0]}"/><child link="{ends[1]}"/><origin xyz="0.01 0 0.3"/></joint>"""
    return parse_urdf(GO2.text.replace("</robot>", extra + "</robot>"))


def matrix(numbers):
    pose = np.eye(4)
    pose[:3, 3], pose[:3, :3] = numbers[:3], from_quaternion(tuple(numbers[3:7]))
    return pose


@pytest.mark.parametrize("root_rpy", [None, (1.5708, 0.0, 3.0)])
@pytest.mark.parametrize("shape", SHAPES)
def test_base_footprint_is_level_and_every_other_link_is_where_it_is(shape, root_rpy):
    own = with_footprint(SHAPES[shape])
    description = turned(own, root_rpy)
    frames = Frames(description)
    freed = {joint.name for joint in frames.freed}
    edges = [
        (j.parent, j.child, j.pose(j.idle_position))
        for j in own.joints.values()
        if j.name not in freed
    ]
    rows = np.reshape(frames.transforms(POSE, GROUND), (-1, 7))
    edges += [(*edge, matrix(row)) for edge, row in zip(frames.edges, rows, strict=True)]
    tree = {child: (parent, pose) for parent, child, pose in edges}
    assert len(tree) == len(edges)

    def placed(link):
        return np.eye(4) if link == "odom" else placed(tree[link][0]) @ tree[link][1]

    expected = {n: matrix_of(np.array(POSE)) @ at for n, at in description.link_poses().items()}
    for link, pose in {**expected, FOOTPRINT: LEVEL}.items():
        assert placed(link) == pytest.approx(pose, abs=1e-9), link
    assert matrix(frames.odometry(POSE, [0.0] * 6, GROUND)) == pytest.approx(placed(frames.child))


def test_a_level_root_has_a_planar_twist():
    frames = Frames(with_footprint(SHAPES["root"]))
    tilt = matrix_of(np.array([0.0, 0.0, 0.0, *POSE[3:5], 0.0]))[:3, :3]
    twist = [*tilt.T @ (0.5, 0.1, 0.2), *tilt.T @ (0.3, 0.0, -0.4)]
    assert frames.odometry(POSE, twist, GROUND)[7:] == pytest.approx([0.5, 0.1, 0, 0, 0, -0.4])


def test_a_base_footprint_on_a_moving_joint_is_left_alone():
    frames = Frames(with_footprint(SHAPES["leaf"], "continuous"))
    assert frames.stuck
    assert frames.edges == [("odom", GO2.root_link)]
