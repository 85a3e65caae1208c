"""Position and effort actuation, in MuJoCo and in PyBullet."""

from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.common.share import share_path
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.derive import resolve
from feelbert_ros.trials import measures
from feelbert_ros.trials.table import setups, trials

from support.loops import Loop, limits, states

[SERVOS] = setups("position").values()


@pytest.fixture(scope="module")
def hobby():
    return Robot.from_urdf(share_path("urdf/hobby.urdf"))


@pytest.fixture(params=["mujoco", "pybullet"])
def engine(request):
    if request.param == "mujoco":
        return measures.Rig
    pytest.importorskip("pybullet")
    from support.bullet import BulletRig

    return BulletRig


@pytest.mark.parametrize("trial", trials("position")[:3], ids=lambda trial: trial.name)
def test_servos_that_report_nothing(hobby, engine, trial):
    reached, met = trial.run(engine(hobby, SERVOS))
    assert met, f"{reached}, for a target of {trial.target}"


def test_servos_finish_the_slow_course(hobby):
    assert not measures.walk_course(measures.Rig(hobby, SERVOS), "slow", False).fallen


def test_with_an_imu_servos_walk_level_on_a_tilted_floor(hobby):
    loop = Loop(hobby, SERVOS, imu=True)
    for share in np.linspace(0.0, 1.0, 30):
        loop.plant.tilt_floor(-0.14 * share, -0.14 * share)
        loop.run(0.1, Command(vx=0.15))
    loop.run(4.0, Command(vx=0.15))
    tilts = loop.true("pose", 3.0)[:, 3:5]
    assert np.hypot(*tilts.mean(axis=0)) < 0.02 and np.abs(tilts).max() < 0.1


def test_without_an_imu_the_trunk_tilts_with_the_floor(hobby):
    assert measures.tilt_on_floor(measures.Rig(hobby, SERVOS), 0.2, 0.0) > 0.19


def test_servos_start_gently_from_the_stated_pose_and_keep_to_their_speed(hobby):
    controller = Controller(hobby, SERVOS)
    results = [controller.step(Command(vx=5.0), None, None) for _ in range(300)]
    angles = np.array([result.position for result in results])
    speeds = 50.0 * np.abs(np.diff(angles, axis=0))
    assert angles[0] == pytest.approx(limits(hobby, "rest_angles"), abs=1e-3)
    assert states(results) == ["standing_up", "walking"]
    assert speeds[[r.state == "standing_up" for r in results[1:]]].max() < 2.0
    assert 6.0 < speeds.max() <= 8.0 + 1e-9

    standing = Controller(hobby, replace(SERVOS, start_pose="standing"))
    assert standing.step(Command(), None, None).position == pytest.approx(hobby.stand_angles)


def test_only_servos_can_do_without_angles(hobby):
    with pytest.raises(ValueError, match="actuation: position"):
        Config(actuation="effort", joint_feedback=False)
    with pytest.raises(ValueError, match="joint_positions"):
        Controller(hobby, Config(actuation="position")).step(Command(), None, None)


def test_servos_with_feedback_walk_too(hobby):
    loop = Loop(hobby, Config(actuation="position"))
    results = loop.run(4.0, Command(vx=0.2))
    assert loop.speed(2.0)[0] == pytest.approx(0.2, rel=0.15)
    assert not any(result.warnings for result in results)
    loop.assert_sound()


@pytest.mark.parametrize("feedback", [False, True])
@pytest.mark.parametrize("rate", [50.0, 200.0])
@pytest.mark.parametrize("name", ["hobby", "go2"])
def test_servos_of_any_size_reach_their_top_speed_without_rocking(request, name, rate, feedback):
    robot = request.getfixturevalue(name)
    config = Config(actuation="position", rate=rate, joint_feedback=feedback)
    top = resolve(config, anatomy_of(robot, config)).max_forward_speed
    for speed in (0.6 * top, top):
        log = measures.walk(measures.Rig(robot, config), Command(vx=speed), 4.5)
        assert measures.speeds_reached(log)[0] == pytest.approx(speed, rel=0.15)
        assert np.abs(log.poses[log.times > measures.RUN_UP, 3:5]).max() < 0.1


@pytest.mark.parametrize(("lag", "flaws"), [(0.01, None), (0.06, None), (0.03, 1), (0.03, 3)])
def test_servos_that_are_late_or_flawed_raise_no_alarm(go2, lag, flaws):
    loop = Loop(go2, Config(actuation="position", rate=50.0), flaws=flaws)
    loop.plant.hardware.motors.lag = lag
    results = loop.run(5.0, Command(vx=0.45))
    assert not any(result.warnings for result in results)
    assert loop.speed(2.0)[0] == pytest.approx(0.45, rel=0.15)


@pytest.mark.parametrize("config", setups("effort").values(), ids=setups("effort"))
def test_torque_motors(go2, engine, config):
    rig = engine(go2, config)
    steps, drift = measures.stand(rig, 2.0)
    assert steps == 0 and drift < 0.005
    log = measures.walk(rig, Command(vx=1.2), 3.5)
    assert measures.speeds_reached(log)[0] == pytest.approx(1.2, rel=0.1)
    assert measures.survives_push(rig, 20.0, 0.0)


def test_a_loop_too_slow_for_torque_is_refused_with_a_rate_that_works(go2):
    with pytest.raises(ValueError, match=r"at 50 Hz .* `rate: (\d+)` can") as refusal:
        Controller(go2, Config(actuation="effort", rate=50.0))
    rate = float(str(refusal.value).split("rate: ")[1].split("`")[0])
    loop = Loop(go2, Config(actuation="effort", rate=rate))
    results = loop.run(2.5, Command(vx=0.5))
    assert loop.speed()[0] == pytest.approx(0.5, rel=0.1)
    assert not np.any([(result.stiffness, result.damping) for result in results])
    with pytest.raises(ValueError, match="at most .* ms late"):
        Controller(go2, Config(actuation="effort", rate=500.0, sensor_delay=0.02))


def test_torque_motors_let_go_when_the_readings_stop(go2):
    loop = Loop(go2, Config(actuation="effort", rate=250.0))
    assert np.abs(loop.run(0.5)[-1].effort).max() > 3.0
    lost = loop.run(0.1, joint_positions=np.full(12, np.nan))
    assert not np.any([result.effort for result in lost[10:]])
