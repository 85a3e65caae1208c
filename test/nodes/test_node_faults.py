"""The controller node under the faults that come by way of the transport."""

import itertools
import math
import signal

import numpy as np
import pytest

from support.rig import URDF, Bench, Rig, go2, twist

# isort: split
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Pose
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import Float64MultiArray, UInt8MultiArray

from feelbert_ros.common import frames
from feelbert_ros.nodes.shared import wire

WALK = twist(0.3)
SMOOTH = 3.0  # rad/s: the most that a joint may be asked for on the tick after a fault


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


def imu(roll=0.0):
    message = Imu()
    wire.set_xyzw(message.orientation, frames.quaternion_of(roll, 0.0, 0.0))
    message.linear_acceleration.z = 9.81
    return message


def test_it_stands_when_cmd_vel_stops_unless_the_timeout_is_zero(rig):
    bench = Bench(rig)
    bench.run(100, WALK)
    assert bench.speed(40, None) == pytest.approx(0.3, rel=0.25)
    assert np.abs(bench.run(300)[-20:]).max() < 0.02
    rig.reported(state="standing")

    assert rig.set_parameter("feelbert_controller", "command_timeout", 0).successful
    bench.run(1, WALK)
    bench.run(150)
    assert bench.speed(100, None) == pytest.approx(0.3, rel=0.15)


def test_joint_states_may_be_shuffled_padded_split_and_partly_nan(rig):
    bench = Bench(rig)
    shuffle = np.random.default_rng(0).permutation

    def sense():
        for part in np.split(shuffle(12), [5]):
            nans = [math.nan] * (len(part) + 1)
            names = ["head", *(bench.names[index] for index in part)]
            angles = [math.nan, *bench.angles[part].tolist()]
            message = JointState(name=names, position=angles, velocity=nans, effort=nans)
            rig.send("joint_states", message)
        rig.send("joint_states", JointState(name=bench.names, effort=[1.0] * 12))

    bench.sense = sense
    bench.run(100, WALK)
    assert bench.speed(100, WALK) == pytest.approx(0.3, rel=0.15)
    assert rig.reported(state="walking")["level"] == DiagnosticStatus.OK


def test_without_joint_angles_it_sends_zeros_and_names_what_is_missing(rig):
    bench = Bench(rig)
    bench.sense = lambda: None
    assert not bench.run(20, WALK).any()
    assert rig.reported(state="waiting", reason="/joint_states")["level"] == DiagnosticStatus.WARN

    def without_last():
        message = JointState(name=bench.names[:11], position=bench.angles[:11].tolist())
        rig.send("joint_states", message)

    def with_nan():
        angles = [math.nan, *bench.angles[1:].tolist()]
        rig.send("joint_states", JointState(name=bench.names, position=angles))

    def cut_short():
        rig.send("joint_states", JointState(name=bench.names, position=[0.0]))

    for fault, grace, culprit in (
        (lambda: None, 9, "nothing on /joint_states"),
        (without_last, 9, bench.names[11]),
        (with_nan, 0, bench.names[0]),
        (cut_short, 9, "/joint_states lacks"),
    ):
        bench.sense = bench.send_joints
        resumed = bench.run(200, WALK)
        assert np.abs(resumed[0]).max() < SMOOTH
        rig.reported(state="walking")
        bench.sense = fault
        assert not bench.run(30, WALK)[grace:].any()
        rig.reported(state="waiting", reason=culprit)
    rig.reported(warnings="12 names and 1 positions")


def test_slow_readings_get_one_warning_and_repeated_ones_count_as_none(rig):
    bench, ticks = Bench(rig), itertools.count()
    bench.sense = lambda: None if next(ticks) % 14 else bench.send_joints()
    bench.run(200, WALK)
    rig.reported(state="standing", warnings="7 Hz")
    assert np.abs(bench.run(50, WALK)).max() < 0.05

    old = JointState(name=bench.names, position=bench.angles.tolist())
    wire.set_stamp(old.header.stamp, bench.now)
    bench.sense = lambda: rig.send("joint_states", old)
    assert not bench.run(100)[-20:].any()
    rig.reported(state="waiting", reason="old stamp")


def test_odd_commands_are_ignored_or_limited_with_one_warning(rig):
    bench = Bench(rig)
    pose = Pose()
    for quaternion, roll in (
        ((math.sin(0.05) * 1e200, 0.0, 0.0, math.cos(0.05) * 1e200), 0.1),
        ((math.nan, 0.0, 0.0, 1.0), 0.1),
        ((0.0, 0.0, 0.0, 0.0), 0.0),
    ):
        pose.position.z = -0.03
        wire.set_xyzw(pose.orientation, quaternion)
        rig.send("body_pose", pose)
        bench.run(100)
        assert bench.pose()[2:4] == pytest.approx([go2().stand_height - 0.03, roll], abs=0.01)

    assert abs(bench.speed(50, twist(math.inf, math.nan))) < 0.01
    rig.reported(warnings="/cmd_vel was ignored")
    bench.run(100, twist(50.0))
    rig.reported(state="walking", warnings="faster than")
    log = rig.output(bench.process)
    assert log.count("/cmd_vel was ignored") == log.count("faster than") == 1


def test_it_walks_on_when_contacts_are_wrong_and_the_imu_drops_out(rig):
    bench = Bench(rig)
    extras = {"foot_contacts": UInt8MultiArray(data=[1, 1, 1, 1]), "imu/data": imu()}

    def sense():
        bench.send_joints()
        for topic, message in extras.items():
            rig.send(topic, message)

    bench.sense = sense
    bench.run(20)
    del extras["imu/data"]
    bench.run(80, WALK)
    rig.reported(warnings="/imu/data has stopped")
    for flags in ([0, 0, 0, 0], [1, 0, 0, 0], [1, 1]):
        extras["foot_contacts"] = UInt8MultiArray(data=flags)
        bench.run(100, WALK)
        rig.reported(state="walking")
    rig.reported(warnings="2 flags, not 4")
    assert bench.speed(100, WALK) == pytest.approx(0.3, rel=0.15)


def test_recover_needs_an_imu_and_forgets_the_old_speed(rig):
    bench = Bench(rig, command_timeout=0)
    bench.run(5, WALK)
    refusal = rig.call("recover")
    assert not refusal.success and "needs an IMU" in refusal.message

    rolls = iter([1.5] * 40 + np.linspace(1.5, 0.0, 51).tolist() + [0.0] * 400)

    def sense():
        roll, gravity = next(rolls), 9.81 + 1e-3 * math.sin(bench.now)  # never frozen
        message = imu(roll)
        thrust = (0.0, gravity * math.sin(roll), gravity * math.cos(roll))
        wire.set_xyz(message.linear_acceleration, thrust)
        message.angular_velocity.x = -3.0 * (0.0 < roll < 1.5)
        bench.send_joints()
        rig.send("imu/data", message)

    bench.sense = sense
    assert not bench.run(20)[-10:].any()
    rig.reported(state="halted", reason="`recover`")
    assert rig.call("recover").success
    assert bench.run(20).any()
    rig.reported(state="standing_up", reason="recover")
    assert np.abs(bench.run(450)[-20:]).max() < 0.02
    rig.reported(state="standing")


def test_a_fall_halts_it_until_stand_is_called(rig):
    bench = Bench(rig)
    for roll in (0.0, 2.0, 0.0):
        bench.sense = lambda roll=roll: (bench.send_joints(), rig.send("imu/data", imu(roll)))
        velocities = bench.run(20, WALK if roll else None)
    assert not velocities.any()
    assert rig.reported(state="halted", reason="fallen")["level"] == DiagnosticStatus.ERROR
    assert rig.call("stand").success
    bench.run(200)
    rig.reported(state="standing")


def test_the_gait_follows_a_clock_that_pauses_lags_and_is_reset(rig):
    bench = Bench(rig)
    bench.run(100, WALK)
    usual = np.abs(bench.run(100, WALK)).max()

    count = len(bench.commands)
    rig.idle(0.7, lambda: bench.turn_clock(0.0))
    assert len(bench.commands) == count
    assert bench.speed(30, None) == pytest.approx(0.3, rel=0.25)  # cmd_vel has not timed out

    start, began = bench.pose()[0], bench.now
    for seconds in (0.015, 0.01, 0.03, 0.01, 0.025, 0.02) * 10:
        assert np.abs(bench.run(1, WALK, seconds)).max() < 2.5 * usual
    speed = (bench.pose()[0] - start) / ((bench.now - began) / wire.SECOND)
    assert speed == pytest.approx(0.3, rel=0.15)
    assert "late" not in rig.output(bench.process)
    bench.run(1, WALK, 0.06)
    rig.reported(state="walking", warnings="over 0.04 s late")
    bench.run(50, WALK)

    before, bench.now = bench.pose(), 0
    bench.turn_clock()
    rig.idle(0.3)
    bench.settle()
    assert np.abs(bench.run(5, WALK)).max() < 2.5 * usual
    assert bench.pose() == pytest.approx(before, abs=0.05)
    assert bench.speed(100, WALK) == pytest.approx(0.3, rel=0.15)


def test_stop_is_latched_from_the_next_tick_and_stand_forgets_the_old_speed(rig):
    bench = Bench(rig, command_timeout=0)
    assert bench.run(80, WALK)[-1].any()
    assert rig.call("stop").success
    assert not bench.run(50, WALK).any()
    rig.reported(state="halted")
    refusal = rig.call("lie_down")
    assert not refusal.success and "halted" in refusal.message

    assert rig.call("stand").success
    bench.run(300)
    rig.reported(state="standing")
    assert rig.call("lie_down").success
    bench.run(300)
    rig.reported(state="lying_down")
    assert bench.pose()[2] < 0.7 * go2().stand_height


def test_a_changed_parameter_is_applied_or_refused_with_the_reason(rig):
    bench = Bench(rig)
    for name, value, reason in (
        ("rate", 200.0, "restart"),
        ("use_sim_time", False, "restart"),
        ("frame_prefix", "other/", "restart"),
        ("max_forward_speed", -1, "between"),
        ("max_forward_speed", "fast", "a number"),
        ("max_forward_speed", None, "cannot be deleted"),
    ):
        result = rig.set_parameter("feelbert_controller", name, value)
        assert not result.successful and reason in result.reason and name in result.reason
    for limit, speed in ((0.15, 0.15), ("null", 0.3)):
        assert rig.set_parameter("feelbert_controller", "max_forward_speed", limit).successful
        bench.run(100, WALK)
        assert bench.speed(200, WALK) == pytest.approx(speed, rel=0.15)


BREAKS_ON_A_SIGNAL = """
import signal, sys
from feelbert_ros import Controller
from feelbert_ros.nodes.main import controller
signal.signal(signal.SIGUSR1, lambda *_: setattr(Controller, "step", lambda *a, **k: 1 / 0))
sys.exit(controller())
"""


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1])
def test_the_last_message_is_zero_velocity_however_it_ends(rig, ending):
    velocities = rig.record(Float64MultiArray, "joint_velocity_commands")
    commands = rig.record(JointState, "joint_commands")
    rig.start("simulator")
    node = rig.start_script(BREAKS_ON_A_SIGNAL, urdf=URDF, command_timeout=0, actuation="impedance")
    rig.until(
        lambda: commands and velocities and max(velocities[-1].data) > 1.0,
        lambda: rig.send("cmd_vel", WALK),
    )
    node.send_signal(ending)
    broken = ending == signal.SIGUSR1
    assert rig.exit_status(node) == int(broken)
    assert "halted: the node has shut down" in rig.output(node)
    rig.until(lambda: not any(velocities[-1].data) and not any(commands[-1].effort))
    rig.idle(0.3)
    assert list(velocities[-1].data) == list(commands[-1].velocity) == [0.0] * 12
    assert list(commands[-1].effort) == [0.0] * 12
    assert np.abs(np.array(commands[-1].position) - go2().stand_angles).max() < 1.0
    assert ("Traceback" in rig.output(node)) == broken


def test_it_ends_on_a_signal_while_its_clock_is_paused(rig):
    bench = Bench(rig)
    assert bench.run(80, WALK)[-1].any()
    bench.process.terminate()
    assert rig.exit_status(bench.process) == 0
    rig.until(lambda: not any(bench.velocities[-1].data))
