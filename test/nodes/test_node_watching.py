"""A robot that is not what it should be, as its owner meets it: through the node's topics."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from support.rig import Rig, go2, twist

# isort: split
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from nav_msgs.msg import Odometry
from scipy.spatial.transform import Rotation
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import UInt8MultiArray

from feelbert_ros.nodes.shared import wire

pytest.importorskip("mujoco")

from support.stand_in import StandIn  # noqa: E402

COLUMNS = ("position", "velocity", "effort")
DOWNWARDS = Rotation.from_euler("x", np.pi)


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


class Drives(StandIn):
    """It takes `joint_commands`, and reports its joints once in `every` ticks."""

    def __init__(self, rig, actuation, every=1, imu_axes=None, **parameters):
        self.every, self.ticks = every, itertools.count()
        self.imu_axes = Rotation.identity() if imu_axes is None else imu_axes
        self.odometry = rig.record(Odometry, "odom", 1)
        self.gains = rig.record(JointState, "joint_gains", 1)
        self.diagnostics = rig.record(DiagnosticArray, "/diagnostics")
        commands, settings = rig.record(JointState, "drives", 1), {"actuation": actuation}
        super().__init__(rig, commands, "joint_commands:=drives", settings, **parameters)
        rig.until(lambda: commands and self.odometry and self.diagnostics, self.turn_clock)
        self.sense()
        rig.idle(0.2)

    def sense(self):
        read, axes = self.plant.sense(), self.imu_axes
        if read.imu is not None:
            imu, turn = Imu(), axes * Rotation.from_quat(read.imu.orientation) * axes.inv()
            wire.set_xyzw(imu.orientation, turn.as_quat().tolist())
            wire.set_xyz(imu.angular_velocity, axes.apply(read.imu.angular_velocity).tolist())
            wire.set_xyz(imu.linear_acceleration, axes.apply(read.imu.linear_acceleration).tolist())
            self.rig.send("imu/data", imu)
        if read.contacts is not None:
            self.rig.send("foot_contacts", UInt8MultiArray(data=read.contacts.astype(int).tolist()))
        if next(self.ticks) % self.every == 0:
            joints = JointState(name=go2().joint_names, position=read.joint_positions.tolist())
            if read.joint_velocities is not None:
                joints.velocity = read.joint_velocities.tolist()
            wire.set_stamp(joints.header.stamp, self.now)
            self.rig.send("joint_states", joints)

    def drive(self, message):
        order = [list(message.name).index(name) for name in go2().joint_names]
        drive = {name: np.array(getattr(message, name))[order] for name in COLUMNS}
        if self.config.actuation == "impedance":
            self.rig.until(lambda: self.gains and wire.stamp_of(self.gains[-1]) >= self.now)
            drive["stiffness"] = np.array(self.gains[-1].position)[order]
            drive["damping"] = np.array(self.gains[-1].velocity)[order]
        return SimpleNamespace(**drive)

    def place(self):
        return self.plant.truth().pose[:2]

    def statuses(self):
        every = (status for message in self.diagnostics for status in message.status)
        return [{item.key: item.value for item in status.values} for status in every]

    def states(self):
        return [state for state, _ in itertools.groupby(each["state"] for each in self.statuses())]


@pytest.mark.parametrize("actuation", ["impedance", "velocity", "position"])
def test_readings_at_20_hz_keep_the_speed_and_the_odometry(rig, actuation):
    robot = Drives(rig, actuation, every=5)
    robot.run(0.5)
    assert robot.speed(twist(0.4)) == pytest.approx(0.4, rel=0.1)
    assert wire.pose_of(robot.odometry[-1])[0] == pytest.approx(robot.place()[0], rel=0.1)
    assert rig.reported(state="walking")["level"] == DiagnosticStatus.OK


@pytest.mark.parametrize("actuation", ["impedance", "velocity", "position"])
def test_readings_at_7_hz_give_one_steady_state_and_one_warning(rig, actuation):
    robot = Drives(rig, actuation, every=14)
    rig.send("cmd_vel", twist(0.4))
    robot.run(1.5)
    rig.reported(state="standing", warnings="7 Hz")
    before, log = robot.place(), rig.output(robot.process)
    robot.diagnostics.clear()
    robot.run(2.0)
    rig.until(lambda: robot.diagnostics)
    assert robot.states() == ["standing"]
    assert all("7 Hz" in status["warnings"] for status in robot.statuses())
    assert rig.output(robot.process) == log and log.count("7 Hz") == 1
    assert robot.place() == pytest.approx(before, abs=0.01)


def test_an_imu_whose_z_points_down_is_named_and_left_out(rig):
    robot = Drives(rig, "impedance", imu_axes=DOWNWARDS)
    robot.run(1.0)
    rig.reported(state="standing", warnings="forward-right-down")
    assert robot.speed(twist(0.4)) == pytest.approx(0.4, rel=0.15)


@pytest.mark.parametrize("actuation", ["impedance", "position"])
def test_a_failed_joint_is_named_whatever_the_order_of_the_joints(rig, actuation):
    robot = Drives(rig, actuation, joints=list(go2().joint_names[::-1]))
    start = robot.run(1.0)[-1].pose
    robot.plant.fail(go2().joint_names.index("RL_calf_joint"), "limp")
    robot.run(0.5)
    rig.reported(warnings="RL_calf_joint")
    robot.run(2.5)
    assert rig.reported(state="halted", reason="RL_calf_joint")["level"] == DiagnosticStatus.ERROR
    assert np.linalg.norm(robot.place() - start[:2]) < 0.3


def test_with_wait_for_stand_it_lies_limp_and_forgets_what_it_was_told_before(rig):
    robot = Drives(rig, "impedance", wait_for_stand=True)
    rig.send("cmd_vel", twist(0.4))
    assert robot.run(1.5)[-1].pose[2] < 0.5 * go2().stand_height
    rig.reported(state="waiting", reason="`stand`")
    assert not np.any([gains.position for gains in robot.gains])
    assert not np.any([command.effort for command in robot.messages])
    assert rig.call("stand").success
    assert robot.run(3.0)[-1].pose[2] == pytest.approx(go2().stand_height, abs=0.02)
    rig.reported(state="standing")
    assert "walking" not in robot.states()
