"""Other people's robots, with no configuration, against Pinocchio."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Robot
from feelbert_ros.robot.robot import anatomy_of, description_of

from support.robots import EXAMPLE_ROBOTS, example_file, example_urdf, shared_file
from support.urdf_edits import GO2

pin = pytest.importorskip("pinocchio")

OTHERS = {
    "our go2": lambda: GO2,
    "unitree go1": lambda: shared_file("unitree/go1.urdf"),
    "unitree go2": lambda: shared_file("unitree/go2_description.urdf"),
    "b1 with an arm": lambda: example_file("b1_description/urdf/b1-z1.urdf"),
}


class Pair:
    """One robot, as we read it and as Pinocchio does."""

    def __init__(self, path):
        self.robot = Robot.from_urdf(path)
        self.anatomy = anatomy_of(self.robot)
        self.model = pin.buildModelFromUrdf(str(path), pin.JointModelFreeFlyer())
        self.data = self.model.createData()
        self.joints = [self.model.getJointId(name) for name in self.robot.joint_names]

    def place(self, angles):
        q = pin.neutral(self.model)
        q[[self.model.idx_qs[joint] for joint in self.joints]] = angles
        pin.ccrba(self.model, self.data, q, np.zeros(self.model.nv))
        pin.computeJointJacobians(self.model, self.data, q)
        pin.framesForwardKinematics(self.model, self.data, q)

    def frame(self, link):
        return self.data.oMf[self.model.getFrameId(link, pin.BODY)]


@pytest.fixture(scope="module", params=[*EXAMPLE_ROBOTS, *OTHERS])
def pair(request):
    return Pair(OTHERS[request.param]() if request.param in OTHERS else example_urdf(request.param))


def test_foot_positions_agree(pair):
    for angles in np.random.default_rng(0).uniform(-np.pi, np.pi, (20, 12)):
        pair.place(angles)
        expected = [pair.frame(link).translation for link in pair.robot.foot_links]
        assert_allclose(pair.robot.foot_positions(angles), expected, rtol=0, atol=1e-9)


def test_every_links_pose_agrees(pair):
    angles = np.random.default_rng(1).uniform(-1.0, 1.0, 12)
    pair.place(angles)
    named = dict(zip(pair.robot.joint_names, angles, strict=True))
    for link, pose in description_of(pair.robot).link_poses(named).items():
        assert_allclose(pose, pair.frame(link).homogeneous, atol=1e-9, err_msg=link)


def test_the_standing_robots_mass_centre_and_inertia_agree(pair):
    pair.place(pair.robot.stand_angles)
    assert pair.anatomy.whole.mass == pytest.approx(pair.data.Ig.mass)
    assert_allclose(pair.anatomy.whole.centre, pair.data.com[0], atol=1e-9)
    assert_allclose(pair.anatomy.whole.inertia, pair.data.Ig.inertia, atol=1e-9)


def test_each_joints_axis_and_body_agree(pair):
    pair.place(pair.robot.stand_angles)
    for index, joint in enumerate(pair.joints):
        leg, i = pair.anatomy.legs[index // 3], index % 3
        twist = pair.data.J[:, pair.model.idx_vs[joint]]
        assert_allclose(
            [np.cross(leg.pivots[i], leg.axes[i]), leg.axes[i]], twist.reshape(2, 3), atol=1e-9
        )
        body = pair.data.oMi[joint].act(pair.model.inertias[joint])
        assert leg.links[i].mass == pytest.approx(body.mass)
        assert_allclose(leg.links[i].centre, body.lever, atol=1e-9)
        assert_allclose(leg.links[i].inertia, body.inertia, atol=1e-9)
        assert leg.max_torque[i] == pair.model.effortLimit[pair.model.idx_vs[joint]]
        assert leg.max_speed[i] == pair.model.velocityLimit[pair.model.idx_vs[joint]]


def test_it_stands_level_with_a_foot_at_each_corner_about_its_centre_of_mass(pair):
    feet = pair.robot.foot_positions(pair.robot.stand_angles)
    assert_allclose(feet[:, 2], pair.robot.foot_radius - pair.robot.stand_height, atol=1e-9)
    assert_allclose(feet.mean(axis=0)[:2], pair.anatomy.whole.centre[:2], atol=1e-4)
    assert np.sign(feet[:, :2]).tolist() == [[1, 1], [1, -1], [-1, 1], [-1, -1]]
    for leg in pair.anatomy.legs:
        assert 0.64 < (leg.pivots[1, 2] - leg.foot[2]) / leg.length < 0.84


def test_its_poses_are_within_a_working_range_that_is_within_the_limits(pair):
    for leg in pair.anatomy.legs:
        assert np.isfinite([leg.working_lower, leg.working_upper]).all()
        assert (leg.lower + 0.029 < leg.working_lower).all()
        assert (leg.working_upper < leg.upper - 0.029).all()
        for angles, margin in ((leg.stand_angles, 0.2), (leg.rest_angles, 0.0)):
            assert (leg.working_lower + margin <= angles).all()
            assert (angles <= leg.working_upper - margin).all()


def test_it_rests_with_its_feet_drawn_straight_up(pair):
    resting = pair.robot.foot_positions(
        np.concatenate([leg.rest_angles for leg in pair.anatomy.legs])
    )
    lift = resting - pair.robot.foot_positions(pair.robot.stand_angles)
    assert_allclose(lift, np.tile([0.0, 0.0, lift[0, 2]], (4, 1)), atol=1e-9)
    assert lift[0, 2] > 0.3 * pair.anatomy.leg_length
