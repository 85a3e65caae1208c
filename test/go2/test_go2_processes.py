"""`feelbert go2` over DDS. How soon things happen is in benchmarks/go2.py."""

import os
import signal

import pytest

from feelbert_ros.cli.main import main
from feelbert_ros.go2.link import priority
from feelbert_ros.go2.link.address import Address
from feelbert_ros.go2.wire.command import DAMPING

from support.go2_processes import Field, children_of, is_running

LIMP = "waiting: limp"


@pytest.fixture
def field(tmp_path):
    with Field(tmp_path) as field:
        yield field


def messages_in(path, whole):
    """Decoded by another library than ours, from the definitions in the file."""
    reader = pytest.importorskip("mcap.reader")
    factories = [pytest.importorskip("mcap_ros2.decoder").DecoderFactory()]
    kind, found = reader.SeekingReader if whole else reader.NonSeekingReader, {}
    with path.open("rb") as file:
        bag = kind(file, decoder_factories=factories)
        assert not whole or bag.get_summary().statistics.message_count
        try:
            for schema, channel, message in bag.iter_messages(log_time_order=False):
                found[channel.topic] = factories[0].decoder_for("cdr", schema), message.data
        except Exception:  # where a file that is not whole breaks off
            if whole:
                raise
    return {topic: decode(data) for topic, (decode, data) in found.items()}


def test_a_killed_driver_leaves_damping_a_whole_recording_and_no_process(field, tmp_path):
    pytest.importorskip("rosbags")
    driver = field.start("--sim", "--flawed", 3, "--record", path := tmp_path / "run.mcap")
    field.says(driver, LIMP)
    children = children_of(driver)
    assert children.keys() == {"mock", "record", "watchdog"}
    field.until(lambda: "/odom" in messages_in(path, whole=False))  # as a power cut would leave it
    os.write(driver.stdin.fileno(), b"1")  # Start, on the mock's remote
    field.until(lambda: any(set(sent) - {DAMPING} for sent in field.commands.values()))
    driver.kill()
    field.until(lambda: not any(map(is_running, children.values())))
    assert set(list(field.commands.values())[1]) == {DAMPING}
    assert "the driver is silent" in field.output(driver)

    last = messages_in(path, whole=True)
    assert last["/go2/lowstate"].bms_state.soc == 80
    assert last["/go2/lowcmd"].motor_cmd[11].kd > 0.0
    assert last["/go2/response"].data == '{"form": "0", "name": ""}'
    assert last["/joint_states"].position[2] == pytest.approx(
        last["/go2/lowstate"].motor_state[5].q, abs=0.1
    )
    assert last["/diagnostics"].status[0].values[0].key == "state"
    assert {"/imu/data", "/tf", "/robot_description", "/go2/request"} <= last.keys()

    again = field.start("--record", path)
    assert field.exit_status(again) == 2 and "never replaced" in field.output(again)


def test_a_stuck_recorder_holds_nothing_up_is_warned_of_and_leaves_a_sound_file(field, tmp_path):
    pytest.importorskip("rosbags")
    field.mock()
    check = field.start("--check", "--record", path := tmp_path / "run.mcap")
    field.says(check, "battery")
    os.kill(recorder := children_of(check)["record"], signal.SIGSTOP)
    try:
        field.says(check, "has gaps")
    finally:
        os.kill(recorder, signal.SIGCONT)
    check.send_signal(signal.SIGINT)
    field.exit_status(check)
    assert messages_in(path, whole=True)["/go2/lowstate"].power_v == 30.5


def test_a_frozen_driver_is_covered_a_second_is_refused_and_the_end_is_orderly(field):
    field.mock()
    driver = field.start()
    field.says(driver, LIMP)
    second = field.start("--record", field.folder / "refused.mcap")
    assert field.exit_status(second) == 2 and not (field.folder / "refused.mcap").exists()
    assert "something else writes rt/lowcmd" in field.output(second)

    driver.send_signal(signal.SIGSTOP)
    field.until(lambda: len(field.commands) == 2)
    driver.send_signal(signal.SIGCONT)
    field.says(driver, "left the driver waiting")
    watchdog = children_of(driver)["watchdog"]
    driver.send_signal(signal.SIGTERM)
    assert field.exit_status(driver) == 0 and not is_running(watchdog)
    assert "back in its mode 'normal'" in field.output(driver)
    assert {command for sent in field.commands.values() for command in sent} == {DAMPING}


FAULTY = """
import sys
from feelbert_ros.cli.main import main
from feelbert_ros.go2.wire.command import CommandWriter
CommandWriter.write = lambda *_: 1 / 0
sys.exit(main())
"""


def test_an_exception_ends_in_damping(field):
    driver = field.start("--sim", python=["-c", FAULTY])
    field.says(driver, LIMP)
    os.write(driver.stdin.fileno(), b"u")
    assert field.exit_status(driver) == 1 and "ZeroDivisionError" in field.output(driver)
    assert [set(sent) for sent in field.commands.values()] == [{DAMPING}] * 2


def test_the_driver_does_not_go_on_without_its_watchdog(field):
    driver = field.start("--sim")
    field.says(driver, LIMP)
    os.kill(children_of(driver)["watchdog"], signal.SIGKILL)
    assert field.exit_status(driver) == 2 and "watchdog is gone" in field.output(driver)


def test_check_shows_the_robot_and_sends_it_nothing(field):
    mock = field.mock()
    requests = field.bus.inlet("rt/api/motion_switcher/request", "Request", 8)
    check = field.start("--check", "--lidar")
    field.says(check, "80%, 30.5 V, 2.0 A; the checksum is right")
    field.says(check, "° from level\n")
    mock.send(b"47")
    field.says(check, "forward +1.00")
    field.says(check, "FR_calf_joint has reached 70")
    check.send_signal(signal.SIGINT)
    assert field.exit_status(check) == 130
    assert "RR_calf_joint" in field.output(check) and "accelerometer" in field.output(check)
    assert not field.commands and not requests.take()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--interface", "no-such"], "no network interface 'no-such'"),
        (["--sim", "--interface", "no-such"], "stays on loopback"),
        (["--flawed", "1"], "needs `sim`"),
        (["--domain", "300"], "between 0 and 232"),
        (["--stick-speed", "nan"], "finite"),
    ],
)
def test_bad_flags_are_named(capsys, flags, cause):
    assert main(["go2", *flags]) == 2 and cause in capsys.readouterr().err


def test_a_file_alone_cannot_take_the_command_off_loopback(capsys, tmp_path):
    (file := tmp_path / "go2.yaml").write_text("interface: no-such\n")
    assert main(["go2", "--config", str(file)]) == 2
    assert "give it as --interface too" in capsys.readouterr().err


def test_the_default_is_loopback_without_multicast():
    address = Address.of("lo", None)
    assert (address.real, address.domain) == (False, 1)
    for part in ('name="lo"', "<AllowMulticast>false", '<Peer address="127.0.0.1"/>'):
        assert part in address.cyclone_config()


def test_a_refused_priority_is_told(monkeypatch):
    def refuse(*arguments):
        raise PermissionError(1, "Operation not permitted")

    monkeypatch.setattr(os, "sched_setscheduler", refuse)
    assert "refused (Operation not permitted)" in priority.ask_for(priority.DRIVER)
