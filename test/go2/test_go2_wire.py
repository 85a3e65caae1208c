"""The bytes, against vectors from Unitree's own serializer and against Cyclone's codec."""

import hashlib
import struct

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller
from feelbert_ros.go2.wire.calls import Request, Response
from feelbert_ros.go2.wire.command import DAMPING, TERMS, CommandWriter
from feelbert_ros.go2.wire.crc import checksum, is_intact, sealed
from feelbert_ros.go2.wire.layout import blank, places_of, put
from feelbert_ros.go2.wire.remote import DAMP, LIE_DOWN, STAND, Remote
from feelbert_ros.go2.wire.state import REMOTE, StateReader, battery_of, is_state

SLOTS = [3, 4, 5, 0, 1, 2, 9, 10, 11, 6, 7, 8]  # of FL, FR, RL, RR


@pytest.fixture
def type_of():
    pytest.importorskip("cyclonedds")
    from feelbert_ros.go2.link.types import type_of

    return type_of


def motors(count, **terms):
    return {
        f"motor_cmd.{slot}.{term}": value[slot % 3] if isinstance(value, tuple) else value
        for slot in range(count)
        for term, value in terms.items()
    }


@pytest.mark.parametrize(
    ("values", "crc", "digest"),
    [
        ({}, 0x322AC991, "a7cc9f7b974dc91f"),
        (
            motors(12, mode=1, q=(0.0, 0.75, -1.5), dq=0.25, tau=-0.5, kp=60, kd=5),
            0x787C11BD,
            "484ba62fad9151ad",
        ),
        (motors(20, mode=1, q=2.146e9, dq=16000), 0x06E577CD, "60d1df51e812a43a"),
    ],
)
def test_commands_are_those_of_unitrees_sdk(values, crc, digest):
    sample = blank("LowCmd")
    put("LowCmd", sample, values)
    sample = sealed(sample)
    assert (len(sample), sample[-4:]) == (812, struct.pack("<I", crc))
    assert hashlib.sha256(sample).hexdigest().startswith(digest)
    assert is_intact(sample) and not is_intact(sample[:40] + b"\1" + sample[41:])


def test_a_states_checksum_is_that_of_its_c_image_bit_by_bit():
    sample = bytearray(np.random.default_rng(0).bytes(1180))
    payload, crc = bytes(sample[4:]), 0xFFFFFFFF
    image = payload[:77] + bytes(3) + payload[77:78] + bytes(3) + payload[80:1172]
    for (word,) in struct.iter_unpack("<I", image):
        crc ^= word
        for _ in range(32):
            crc = (crc << 1 ^ 0x04C11DB7 * (crc >> 31)) & 0xFFFFFFFF
    assert checksum(sample) == struct.pack("<I", crc)


@pytest.mark.parametrize(
    ("name", "minimal", "complete"),
    [
        ("LowCmd", "832876ceec9737d69f6ed62a3f63", "52cc8eb0d427d692aa2b20a90540"),
        ("LowState", "853a99e23d0daa1610b65c526b40", "08f239c471d3a27e67e7c7723184"),
        ("Request", "cba4dc965d393ada76b4de081925", "c47a4429fcbf539486498753c48f"),
        ("Response", "48c997d379c3e18c530b5f8fe946", "d1c32cc02214901a464a6c51325d"),
        ("PointCloud2", "7f62a48efc63a8a6fe5f9eda06d7", "f6f1a7b4132f17b4ae1d7377c5bc"),
    ],
)
def test_the_types_hashes_are_those_in_unitrees_headers(type_of, name, minimal, complete):
    from feelbert_ros.go2.link.types import raw_type_of

    info = raw_type_of(name).__idl__.get_type_info()
    found = [part.typeid_with_size.type_id.value for part in (info.minimal, info.complete)]
    assert [bytes(each).hex() for each in found] == [minimal, complete]


def test_each_joints_command_goes_to_its_own_motor(go2, type_of):
    controller = Controller(go2, Config(actuation="impedance"))
    for _ in range(30):
        result = controller.step(Command(), go2.stand_angles + np.linspace(0.1, 0.3, 12), None)
    sample = CommandWriter(go2.joint_names).write(result)
    message = type_of("LowCmd").deserialize(sample)
    for term, name in TERMS.items():
        sent = [getattr(message.motor_cmd[slot], term) for slot in SLOTS]
        assert sent == pytest.approx(getattr(result, name), rel=1e-6)
    assert {(m.mode, m.kp, m.kd, m.tau) for m in message.motor_cmd[12:]} == {(1, 0, 0, 0)}
    assert is_intact(sample) and message.bms_cmd.off == 0


def test_damping_has_no_target_that_a_simulator_would_chase(type_of):
    sent = type_of("LowCmd").deserialize(DAMPING).motor_cmd[:12]
    assert {(m.mode, m.q, m.dq, m.tau, m.kp, m.kd) for m in sent} == {(1, 0, 0, 0, 0, 3)}


def test_a_state_is_read_as_cyclone_wrote_it(go2, type_of):
    message = type_of("LowState").deserialize(bytes(blank("LowState")))
    for slot, motor in enumerate(message.motor_state):
        motor.q, motor.dq, motor.tau_est, motor.temperature = (
            slot,
            -slot,
            2 * slot,
            250 - 20 * (slot % 12),
        )
    imu = message.imu_state
    imu.quaternion, imu.gyroscope, imu.accelerometer = [4, 1, 2, 3], [5, 6, 7], [8, 9, 10]
    message.foot_force, message.power_v, message.power_a = [1, 2, 3, 4], 28.5, 1.5
    message.bms_state.soc = 55
    message.wireless_remote = (
        b"\0\0\x20\x02" + struct.pack("<5f", 0.25, 0.5, 0.75, 9, -1) + bytes(16)
    )
    state, reader = message.serialize(), StateReader(go2.joint_names)
    angles, rates, imu = reader.motion(state)
    assert is_state(state) and not is_state(message.serialize(use_version_2=True))
    assert (list(angles), list(rates)) == (SLOTS, [-slot for slot in SLOTS])
    assert reader.torques(state) == tuple(2 * slot for slot in SLOTS)
    assert [*imu.orientation, *imu.angular_velocity, *imu.linear_acceleration] == [*range(1, 11)]
    assert reader.temperatures(state)[3:6] == [-6, -26, 210]
    assert (reader.foot_forces(state), battery_of(state)) == ((2, 1, 4, 3), (55, 28.5, 1.5))
    assert Remote.unpack(state[REMOTE]) == Remote(0, DAMP, 0.25, 0.5, 0.75, -1.0)
    assert (STAND, LIE_DOWN) == (0x0004, 0x0120)
    assert battery_of(bytes(blank("LowState"))) == (None, None, None)
    assert places_of("LowState")["motor_state.0.mode"].offset == 4 + 77


@pytest.mark.parametrize("text", ["", "{}", '{"name": "ai"}', '{"name": "normal"}', "ü"])
def test_calls_are_those_that_cyclone_reads_and_writes(type_of, text):
    request = type_of("Request").deserialize(Request(2**60, 1002, text).pack())
    header = request.header
    assert (header.identity.id, header.identity.api_id, request.parameter) == (2**60, 1002, text)
    assert (header.lease.id, header.policy.priority, header.policy.noreply) == (0, 0, False)
    assert Request.unpack(request.serialize()) == (2**60, 1002, text) and not request.binary
    response = type_of("Response").deserialize(Response(7, 1001, 7002, text).pack())
    assert (response.header.status.code, response.data) == (7002, text)
    assert Response.unpack(response.serialize()) == (7, 1001, 7002, text)


def test_a_stick_that_is_no_number_or_far_out_of_range_is_centred():
    remote = Remote.unpack(Remote(1, 0, float("nan"), 100.0, -1.02, float("inf")).pack())
    assert remote == Remote(1, 0, 0.0, 0.0, -1.0, 0.0)
