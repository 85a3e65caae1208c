"""The controller node on servos and on torque motors, behind stand-ins for their drivers."""

import signal
from types import SimpleNamespace

import numpy as np
import pytest

from support.rig import URDF, Bench, Rig, go2, twist

# isort: split
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import Float64MultiArray
from trajectory_msgs.msg import JointTrajectory

from feelbert_ros import Command, Config, Controller
from feelbert_ros.control.result import weakened
from feelbert_ros.nodes.controller.descent import Descent
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.shared.topics import best_effort
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import anatomy_of

from support.stand_in import StandIn

pytest.importorskip("mujoco")

CHAMP = "/joint_group_effort_controller/joint_trajectory"
SERVOS = {"actuation": "position", "joint_feedback": False, "rate": 50.0}
LYING = np.concatenate([leg.rest_angles for leg in anatomy_of(go2()).legs])


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


class ChampDriver(StandIn):
    """As the Mini Pupper's: it takes the first point by index, and publishes nothing."""

    def __init__(self, rig):
        super().__init__(
            rig, rig.record(JointTrajectory, CHAMP, 1), f"joint_trajectory:={CHAMP}", SERVOS
        )
        rig.until(lambda: self.messages, self.turn_clock)

    def drive(self, message):
        return SimpleNamespace(position=np.array(message.points[0].positions))


class EffortController(StandIn):
    """As ros2_control: joints in an order of its own, and the last torque held for ever."""

    def __init__(self, rig):
        self.names = sorted(go2().joint_names)
        self.order = [go2().joint_names.index(name) for name in self.names]
        super().__init__(
            rig,
            rig.record(Float64MultiArray, "legs/commands", best_effort(10)),
            "joint_effort_commands:=legs/commands",
            {"actuation": "effort", "rate": 250.0},
            joints=self.names,
        )
        rig.until(lambda: self.messages, self.turn_clock)
        assert not any(self.messages[-1].data)
        self.sense()
        rig.idle(0.2)

    def sense(self):
        read, imu = self.plant.sense(), Imu()
        wire.set_xyzw(imu.orientation, read.imu.orientation.tolist())
        wire.set_xyz(imu.angular_velocity, read.imu.angular_velocity.tolist())
        wire.set_xyz(imu.linear_acceleration, read.imu.linear_acceleration.tolist())
        self.rig.send("imu/data", imu)
        angles, rates = read.joint_positions[self.order], read.joint_velocities[self.order]
        joints = JointState(name=self.names, position=angles.tolist(), velocity=rates.tolist())
        self.rig.send("joint_states", joints)

    def drive(self, message):
        return SimpleNamespace(effort=np.array(message.data)[np.argsort(self.order)])


def test_a_champ_servo_driver_is_stood_up_gently_and_walked(rig):
    states, odometry = rig.record(JointState, "joint_states"), rig.record(Odometry, "odom", 1)
    driver = ChampDriver(rig)
    driver.run(3.0)
    angles = np.array([message.points[0].positions for message in driver.messages])
    assert angles[0] == pytest.approx(LYING, abs=0.02)
    assert np.abs(np.diff(angles, axis=0)).max() * SERVOS["rate"] < 3.0
    assert driver.speed(twist(0.3)) == pytest.approx(0.3, rel=0.15)
    assert wire.pose_of(odometry[-1])[0] == pytest.approx(driver.plant.truth().pose[0], abs=0.15)

    last = driver.messages[-1]
    [point] = last.points
    assert wire.stamp_of(last) == 0 and tuple(last.joint_names) == go2().joint_names
    assert [name[:2] for name in last.joint_names[::3]] == ["FL", "FR", "RL", "RR"]
    assert not (point.velocities or point.accelerations or point.effort)
    rig.until(lambda: wire.stamp_of(states[-1]) == driver.now)
    assert states[-1].position == point.positions and not states[-1].velocity
    assert "dead reckoning" in rig.output(driver.process)

    driver.process.terminate()
    assert rig.exit_status(driver.process) == 0
    assert driver.messages[-1].points[0].positions == pytest.approx(point.positions, abs=1e-9)


def test_servos_that_begin_to_listen_late_are_still_started_from_their_stated_pose(rig):
    node = rig.start("controller", urdf=URDF, **SERVOS)
    rig.reported(state="standing", warnings="no servo listens on /joint_position_commands")
    sent = rig.record(Float64MultiArray, "joint_position_commands")
    rig.until(lambda: "starting again" in rig.output(node))
    rig.until(lambda: sent and sent[-1].data == pytest.approx(go2().stand_angles, abs=0.02))
    far = np.abs(go2().stand_angles - LYING).max()
    assert np.abs(sent[0].data - LYING).max() < 0.5 * far


@pytest.mark.parametrize("feedback", [True, False])
def test_servos_are_sent_no_angle_until_the_controller_starts(rig, feedback):
    sent = rig.record(Float64MultiArray, "joint_position_commands")
    points = rig.record(JointTrajectory, "joint_trajectory")
    answers = rig.record(JointState, "joint_commands")
    settings = {"joint_feedback": feedback, "wait_for_stand": not feedback}
    first = rig.start("controller", urdf=URDF, actuation="position", **settings)
    rig.reported(state="waiting", reason="joint_feedback:=false" if feedback else "`stand`")
    rig.until(lambda: len(answers) > 20)
    first.terminate()
    assert rig.exit_status(first) == 0
    assert not sent and not points and not any(answer.position for answer in answers)

    rig.start("controller", urdf=URDF, actuation="position", **settings)
    if feedback:
        lying = JointState(name=go2().joint_names, position=LYING.tolist())
        rig.until(lambda: sent, lambda: rig.send("joint_states", lying))
    else:
        assert rig.call("stand").success
    assert rig.until(lambda: sent)[0].data == pytest.approx(LYING, abs=0.05)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGHUP])
def test_a_forward_effort_controller_is_walked_and_left_without_torque(rig, ending):
    robot = EffortController(rig)
    robot.run(0.5)
    if ending == signal.SIGINT:
        assert robot.speed(twist(0.5)) == pytest.approx(0.5, rel=0.15)
    count = len(robot.messages)
    robot.process.send_signal(ending)
    truths = robot.run(2.5, until=lambda: robot.process.poll() is not None)
    assert rig.exit_status(robot.process) == 0
    rig.idle(0.2)
    assert list(robot.messages[-1].data) == [0.0] * 12

    torques = np.array([message.data for message in robot.messages[count:]])
    assert np.count_nonzero(torques.any(axis=1)) > 20  # it was damped on the way down
    assert truths[-1].pose[2] < 0.5 * go2().stand_height and abs(truths[-1].pose[3]) < 0.5


def test_a_standing_robot_is_let_down_at_half_the_speed_of_a_drop():
    config, speeds = Config(actuation="effort", rate=250.0), []
    for dropped in (True, False):
        controller, plant = Controller(go2(), config), create_plant("mujoco", go2(), config)
        share, fastest = 1.0, 0.0
        for now in np.arange(-0.5, 1.5, 1.0 / config.rate):
            if now < 0.0:
                descent = None
            else:
                descent = descent or Descent(controller, now, walking=False)
                share = 0.0 if dropped else descent.share_at(now)
            read = plant.sense()
            result = controller.step(
                Command(),
                read.joint_positions,
                read.contacts,
                joint_velocities=read.joint_velocities,
                imu=read.imu,
            )
            plant.advance(weakened(result, share))
            fastest = max(fastest, -plant.truth().twist[2])
        assert plant.truth().pose[2] < 0.5 * go2().stand_height
        speeds.append(fastest)
    assert speeds[1] < 0.5 * speeds[0]


def test_torque_ends_soon_after_the_readings_do_and_slow_ones_are_named(rig):
    robot = EffortController(rig)
    robot.run(0.3)
    assert any(robot.messages[-1].data)
    sense, robot.sense = robot.sense, lambda: None
    robot.run(0.08)
    assert not any(robot.messages[-1].data)
    rig.reported(state="waiting", reason="nothing on /joint_states for 0.03 s")

    robot.sense = lambda: robot.now // robot.period % 2 or sense()
    robot.run(0.4)
    rig.reported(warnings="lower `rate`")
    robot.process.terminate()  # with the clock at a stand
    assert rig.exit_status(robot.process) == 0
    rig.until(lambda: not any(robot.messages[-1].data))


def test_a_rate_that_effort_cannot_work_at_is_refused_with_one_that_can(rig):
    node = rig.start("controller", urdf=URDF, actuation="effort", rate=50)
    assert rig.exit_status(node) == 2 and "` can" in rig.output(node)


def test_damp_takes_the_stiffness_away_until_stand(rig):
    gains = rig.record(JointState, "joint_gains")
    bench = Bench(rig, actuation="impedance")
    bench.run(10)
    for service, state, stiff in (("damp", "halted", False), ("stand", "standing", True)):
        assert rig.call(service).success
        bench.run(10)
        rig.reported(state=state)
        rig.until(lambda: wire.stamp_of(gains[-1]) == bench.now)
        assert any(gains[-1].position) == stiff and all(gains[-1].velocity)


def test_calibrated_servos_get_their_own_angles_and_rviz_the_joints(rig):
    servos = {"actuation": "position", "joint_feedback": False, "start_pose": "standing"}
    servos |= {"motor_offsets": [0.5] * 12, "motor_scales": [-1.0] * 12, "knee_coupling": [1.0] * 4}
    rig.start("simulator", plant="mujoco", real_time_factor=100, **servos)
    rig.start("controller", use_sim_time=True, command_timeout=0, **servos)
    sent, shown = (rig.record(JointState, topic, 1) for topic in ("joint_commands", "joint_states"))
    truths = rig.record(Odometry, "ground_truth", 1)
    rig.reported(state="standing")
    rig.until(lambda: shown and truths and sent and sent[-1].position)
    hip, thigh, knee = go2().stand_angles[:3]
    assert shown[-1].position[:3] == pytest.approx([hip, thigh, knee], abs=1e-3)
    assert sent[-1].position[:3] == pytest.approx(
        0.5 - np.array([hip, thigh, thigh + knee]), abs=1e-3
    )
    rig.send("cmd_vel", twist(0.2))
    rig.until(lambda: truths[-1].pose.pose.position.x > 0.3)
