"""Random rides: they repeat, they say what they find, and each verdict can go either way."""

import json
import math

import numpy as np
import pytest
from mcap.reader import make_reader

from feelbert_ros import Command, Config
from feelbert_ros.cli.main import main
from feelbert_ros.common.share import share_path
from feelbert_ros.control import tuning
from feelbert_ros.course.run import tick
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.rides import faults, handling, judge, ride
from feelbert_ros.trials.rides.fleet import rides
from feelbert_ros.trials.rides.loop import Loop
from feelbert_ros.trials.rides.outfit import Outfit, Subject
from feelbert_ros.trials.rides.promises import PROMISES
from feelbert_ros.trials.rides.rider import Rider
from feelbert_ros.trials.workers import Workers

IMPEDANCE = Config(actuation="impedance")


@pytest.fixture
def rider(go2):
    """On a sound robot with no flaws, standing."""
    outfit = Outfit(Rig(go2, IMPEDANCE), "level", 0.0, "standing", False, ())
    made = Rider(outfit, np.random.default_rng(0), None)
    handling.start(made)
    return made


def kinds(rider):
    return [incident.kind for incident in rider.judge.incidents]


def run(capsys, *words):
    status = main(["trials", *map(str, words)])
    return status, *capsys.readouterr()


@pytest.mark.parametrize("actuation", PROMISES)
def test_the_quick_loop_is_the_public_one(go2, actuation):
    rig = Rig(go2, Config(actuation=actuation), Conditions(flaws=1, contact_sensors=True))
    loop, (controller, plant) = Loop(rig), rig.start()
    for command in (Command(), Command(0.3, 0.1, 0.2, 0.28, 0.05)):
        loop.ask(command)
        loop.wait(0.5)
        for _ in range(50):
            _, result = tick(controller, plant, command)
    assert np.array_equal(loop.result.position, result.position)
    assert np.array_equal(loop.plant.qpos, plant.qpos)


def test_a_sound_robot_that_is_treated_gently_has_no_incident(rider):
    rider.take_up(Command(0.5))
    start = rider.time
    rider.loop.wait(3.0)
    rider.judge.keeps_speed(start, rider.radius)
    rider.judge.knows_its_way(start)
    rider.judge.is_calm(start, "a walk")
    handling.lie_and_stand(rider)
    rider.judge.stays(rider.time - 1.0, 0.05, "nothing")
    assert kinds(rider) == []


def test_a_fall_ends_the_ride_and_takes_its_last_alarms_with_it(rider):
    rider.plant.push(np.array([0.0, 150.0, 0.0]))
    with pytest.raises(judge.RideOver):
        rider.loop.wait(3.0)
    assert kinds(rider)[-1] == judge.FALL and judge.FALSE_ALARM not in kinds(rider)


def test_a_warning_about_a_fault_that_the_judge_was_not_told_of_is_a_false_alarm(rider):
    rider.plant.fail(8, "limp")
    with pytest.raises(judge.RideOver):
        rider.go(Command(0.3), 3.0)
    assert kinds(rider)[-1] == judge.FALSE_ALARM


def test_a_floor_that_slides_away_loses_speed_spoils_odom_and_moves_it(rider):
    def slide():
        rider.plant.qpos[0] -= 0.3 * rider.plant.hardware.dt

    rider.take_up(Command(0.5))
    start, rider.plant.each_step = rider.time, slide
    rider.loop.wait(3.0)
    rider.judge.keeps_speed(start, rider.radius)
    rider.judge.knows_its_way(start)
    rider.judge.stays(start, 0.3, "the floor")
    rider.judge.goes(start, 1.5 + 0j)
    assert kinds(rider) == [judge.SPEED_LOSS, judge.ODOMETRY, judge.DRIFT, judge.SPEED_LOSS]


def test_a_joint_that_flies_is_violence(rider):
    rider.plant.qvel[8] = 30.0
    rider.loop.wait(0.1)
    rider.judge.is_calm(0.0, "nothing")
    assert kinds(rider) == [judge.VIOLENCE]


@pytest.mark.parametrize("real", [True, False])
def test_a_planted_fault_is_timed_or_missed(rider, real):
    if not real:
        rider.plant.fail = lambda joint, how: None
    with pytest.raises(judge.RideOver):
        faults.failed_joint(rider)
    assert kinds(rider) == [judge.MISSED_FAULT] * (not real)
    assert len(rider.naming_times) == real and all(0 < t <= 1.0 for t in rider.naming_times)


def test_a_stall_keeps_the_last_command_and_tells_the_controller_how_long(rider):
    rider.take_up(Command(0.5))
    before, start = bytes(rider.plant.order), rider.time
    rider.loop.stall(0.05, link_only=True)
    assert bytes(rider.plant.order) == before and rider.time == pytest.approx(start + 0.04)
    rider.loop.stall(0.05, link_only=False)
    assert rider.controller._engine.whole_memory()["clock"]["elapsed"] == pytest.approx(0.05)


@pytest.mark.parametrize("actuation", PROMISES)
def test_rides_draw_all_that_is_promised_and_nothing_more(go2, actuation):
    subject, promise = Subject(go2, Config(actuation=actuation)), PROMISES[actuation]
    outfits = [ride.outfit_of(subject, seed) for seed in range(150)]
    assert {each.rig.config.rate for each in outfits} == set(promise.rates)
    assert {each.start for each in outfits} == {"standing", "lying", "sprawled"}
    assert len({each.ground for each in outfits}) == (4 if promise.climbs else 1)
    assert 0.9 < max(each.rig.conditions.payload for each in outfits) / promise.payload <= 1.0
    assert any(each.rig.conditions.staggered for each in outfits) == (actuation != "effort")


def test_the_findings_depend_on_the_seed_and_the_tuning_and_not_on_the_cores(go2):
    subject = Subject(go2, IMPEDANCE, floor="level", seconds=15.0, eye="none")
    with tuning.changed({"even_gains.lead": 0.6}), Workers(1) as one, Workers(2) as two:
        alone, shared = (list(rides(subject, 0.01, 3, each)) for each in (one, two))
    assert alone == shared and len(alone) > 1 and alone[0] != ride.ride(subject, 3)


def test_an_incidents_seed_replays_it_alone_with_a_picture_and_a_recording(capsys, tmp_path):
    blind = ("--eye", "none")
    with tuning.changed({"blocked_check.blocked": 1.5}):
        status, out, _ = run(capsys, "--rides", 0.03, "--seed", 1, *blind, "--json")
        found = json.loads(out)
        assert status == 1 and 0.03 <= found["hours"] < 0.06
        seed = min(found["incidents"], key=lambda each: (each["seed"] == 1, each["time"]))["seed"]
        wanted = [each for each in found["incidents"] if each["seed"] == seed]
        assert {"kind", "seed", "time", "what"} <= wanted[0].keys()
        assert (
            json.loads(run(capsys, "--rides", 1e-4, "--seed", seed, *blind, "--json")[1])[
                "incidents"
            ]
            == wanted
        )
        files = ("--report", tmp_path, "--record", tmp_path / "ride.mcap")
        _, out, _ = run(capsys, "--ride", seed, *blind, *files)
    assert all(each["what"] in out for each in wanted)
    assert (tmp_path / f"ride-{seed}.png").stat().st_size > 20_000
    with (tmp_path / "ride.mcap").open("rb") as file:
        assert (
            make_reader(file).get_summary().statistics.message_end_time >= 1e9 * wanted[-1]["time"]
        )


def test_a_users_robot_and_settings_are_ridden_as_they_are(capsys, tmp_path):
    (config := tmp_path / "robot.yaml").write_text(
        "actuation: position\nrate: 60.0\njoint_feedback: false\nmax_joint_speed: 8.0\n"
    )
    status, out, _ = run(
        capsys, "--ride", 5, "--urdf", share_path("urdf/hobby.urdf"), "--config", config
    )
    assert status in (0, 1) and "60 Hz" in out and "start lying" in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--rides", 0), "above 0"),
        (("--rides", math.nan), "above 0"),
        (("--rides", math.inf), "above 0"),
        (("--ride", -1), "0 or more"),
        (("--rides", 1, "--floor", "rough"), "level floors only"),
        (("--rides", 1, "--flawed", 0), "takes no --flawed"),
        (("--rides", 1, "--report", "report"), "goes with --ride"),
        (("--rides", 1, "--urdf", "absent.urdf"), "absent.urdf"),
        (("--json",), "goes with --rides or --ride"),
        (("--ground", "--robots", 0), "1 or more"),
    ],
)
def test_bad_options_are_refused_with_the_cause(capsys, words, cause):
    status, out, said = run(capsys, *words)
    assert (status, out) == (2, "") and cause in said
