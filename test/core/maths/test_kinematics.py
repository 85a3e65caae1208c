"""The tick's kinematics and leg dynamics, against Pinocchio and finite differences."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros import Config, Robot
from feelbert_ros.core.maths import kinematics, rotations
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, Vec3

from support.loops import core_state
from support.robots import EXAMPLE_ROBOTS, example_urdf

pin = pytest.importorskip("pinocchio")


def triples(bound):
    return st.builds(Vec3, *[st.floats(-bound, bound)] * 3)


class Oracle:
    def __init__(self, name):
        self.robot = Robot.from_urdf(example_urdf(name))
        self.state = core_state(self.robot, Config())
        self.model = pin.buildModelFromUrdf(str(example_urdf(name)))
        self.data = self.model.createData()
        joints = [self.model.joints[self.model.getJointId(n)] for n in self.robot.joint_names]
        self.columns = np.array([joint.idx_v for joint in joints]).reshape(4, 3)
        self.frames = [self.model.getFrameId(link) for link in self.robot.foot_links]

    def spread(self, values):
        vector = np.zeros(self.model.nv)
        vector[self.columns] = np.reshape(values, (4, 3))
        return vector

    def configuration(self, angles):
        return pin.integrate(self.model, pin.neutral(self.model), self.spread(angles))


@pytest.fixture(scope="module", params=EXAMPLE_ROBOTS)
def oracle(request):
    return Oracle(request.param)


def test_foot_jacobian_curving_and_weight_match_pinocchio(oracle):
    random, model, data = np.random.default_rng(0), oracle.model, oracle.data
    aligned = pin.LOCAL_WORLD_ALIGNED
    for _ in range(5):
        angles = oracle.robot.stand_angles.reshape(4, 3) + random.uniform(-1, 1, (4, 3))
        rates = random.uniform(-5, 5, (4, 3))
        q = oracle.configuration(angles)
        weights = pin.computeGeneralizedGravity(model, data, q).copy()
        pin.computeJointJacobians(model, data, q)
        pin.forwardKinematics(model, data, q, oracle.spread(rates), np.zeros(model.nv))
        pin.updateFramePlacements(model, data)
        for leg, shape in enumerate(oracle.state.shapes):
            frame, columns = oracle.frames[leg], oracle.columns[leg]
            pose = kinematics.leg_pose(shape, Vec3(*angles[leg].tolist()))
            foot = np.add(pose.centre, oracle.state.trunk.centre)
            assert foot == pytest.approx(data.oMf[frame].translation, abs=1e-9)
            jacobian = pin.getFrameJacobian(model, data, frame, aligned)[:3, columns]
            assert np.transpose(pose.columns) == pytest.approx(jacobian, abs=1e-9)
            curving = pin.getFrameClassicalAcceleration(model, data, frame, aligned).linear
            assert kinematics.curving(
                pose.axes, pose.columns, Vec3(*rates[leg].tolist())
            ) == pytest.approx(curving, abs=1e-8)
            torques = kinematics.weight_torques(shape, pose, GRAVITY * UP)
            assert torques == pytest.approx(weights[columns], abs=1e-8)


def test_leg_inertia_and_recoil_match_pinocchio(oracle):
    model, data = oracle.model, oracle.data
    q = oracle.configuration(oracle.robot.stand_angles)
    mass = pin.crba(model, data, q).copy()
    momentum = pin.computeCentroidalMap(model, data, q).copy()
    lever = np.array(data.com[0]) - oracle.state.trunk.centre  # its centre leaves the trunk out
    for shape, columns in zip(oracle.state.shapes, oracle.columns, strict=True):
        block = np.triu(mass[np.ix_(columns, columns)])
        assert np.triu(shape.inertia) == pytest.approx(block, abs=1e-9)
        jacobian = np.transpose(kinematics.leg_pose(shape, shape.stand_angles).columns)
        force, moment = np.array([shape.recoil_force, shape.recoil_moment]) @ jacobian
        assert force == pytest.approx(momentum[:3, columns], abs=1e-9)
        assert moment == pytest.approx(momentum[3:, columns] + np.cross(lever, force.T).T, abs=1e-9)


def test_inverse_kinematics_finds_the_angles_again(oracle):
    random = np.random.default_rng(1)
    for shape in oracle.state.shapes:
        angles = random.uniform(-0.25, 0.25, 3) + shape.stand_angles
        angles = Vec3(*np.clip(angles, shape.working_lower, shape.working_upper).tolist())
        target = kinematics.leg_pose(shape, angles).centre
        found, _ = kinematics.solve_leg(shape, shape.stand_angles, target, UP, 8)
        assert found == pytest.approx(angles, abs=1e-6)


@given(triples(5.0))
def test_any_target_gives_angles_in_the_working_range(go2, target):
    shape = core_state(go2, Config()).shapes[0]
    angles, _ = kinematics.solve_leg(shape, shape.stand_angles, target, UP, 4)
    assert (np.array(angles) >= shape.working_lower).all()
    assert (np.array(angles) <= shape.working_upper).all()


def test_a_foot_out_of_reach_keeps_its_height(go2):
    shape = core_state(go2, Config()).shapes[0]
    target = kinematics.leg_pose(shape, shape.stand_angles).centre + Vec3(0.8, 0.0, 0.0)
    angles, _ = kinematics.solve_leg(shape, shape.stand_angles, target, UP, 8)
    pose = kinematics.leg_pose(shape, angles)
    assert pose.centre[2] == pytest.approx(target[2], abs=1e-4)
    assert np.linalg.norm(np.subtract(pose.centre, pose.hip)) == pytest.approx(
        shape.reach, abs=1e-4
    )


@given(triples(1.4), st.floats(0.1, 10.0))
def test_euler_angles_and_quaternions_match_pinocchio(angles, length):
    expected = pin.rpy.rpyToMatrix(*angles)
    assert np.array(rotations.from_euler(angles)) == pytest.approx(expected)
    assert rotations.to_euler(expected.tolist()) == pytest.approx(angles, abs=1e-9)
    quaternion = tuple(length * pin.Quaternion(expected).coeffs())
    assert np.array(rotations.from_quaternion(quaternion)) == pytest.approx(expected, abs=1e-9)


@given(triples(1.2), triples(3.0))
def test_spin_and_its_drift_match_finite_differences(angles, rates):
    step = 1e-6
    before, now, after = (
        rotations.from_euler(tuple(np.add(angles, np.multiply(rates, time))))
        for time in (-step, 0.0, step)
    )
    spin = rotations.spin_of(now, rates)
    assert spin == pytest.approx(
        pin.log3(np.dot(after, np.transpose(before))) / (2 * step), abs=1e-5
    )
    assert rotations.rates_of(now, spin) == pytest.approx(rates, abs=1e-9)
    change = np.subtract(rotations.spin_of(after, rates), rotations.spin_of(before, rates))
    assert rotations.spin_drift(now, rates) == pytest.approx(change / (2 * step), abs=1e-5)
