"""An exchange with Cyclone DDS 0.10 in C, which is what the robot runs, and Debian 12 ships."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller
from feelbert_ros.clouds.message import Cloud
from feelbert_ros.go2.link.address import Address
from feelbert_ros.go2.wire.calls import Request, Response
from feelbert_ros.go2.wire.command import CommandWriter
from feelbert_ros.go2.wire.crc import is_intact
from feelbert_ros.go2.wire.layout import CLOUD_TOPIC, PACKAGE_OF, PACKAGES, fields_of
from feelbert_ros.go2.wire.state import StateReader, battery_of

from support.go2_processes import Field

VERSION = Path("/usr/include/dds/version.h")
IDL = {
    "byte": "octet",
    "u16": "unsigned short",
    "i16": "short",
    "u32": "unsigned long",
    "i32": "long",
    "i64": "long long",
    "f32": "float",
    "bool": "boolean",
    "string": "string",
    "bytes": "sequence<octet>",
}


def idl():
    for package, structs in PACKAGES.items():
        yield f"module {package} {{ module msg {{ module dds_ {{"
        for struct in structs:
            yield f"@final struct {struct}_ {{"
            for name, kind, length in fields_of(struct):
                inner = IDL.get(kind) or f"::{PACKAGE_OF[kind]}::msg::dds_::{kind}_"
                inner = f"sequence<{inner}>" if length == 0 else inner
                yield f"{inner} {name}{f'[{length}]' if length else ''};"
            yield "};"
        yield "}; }; };"


@pytest.fixture
def peer(tmp_path):
    tools = all(shutil.which(tool, path="/usr/bin") for tool in ("idlc", "gcc"))
    if not (tools and VERSION.exists() and '"0.10.' in VERSION.read_text()):
        pytest.skip("needs gcc, and version 0.10 of cyclonedds-dev and cyclonedds-tools")
    (tmp_path / "messages.idl").write_text("\n".join(idl()))
    source = Path(__file__).with_name("peer.c")
    for command in (["idlc", "messages.idl"], ["gcc", "-I.", source, "messages.c", "-lddsc"]):
        subprocess.run(command, cwd=tmp_path, env={"PATH": "/usr/bin"}, check=True)
    return tmp_path / "a.out"


def test_commands_states_calls_and_clouds_pass(go2, peer, tmp_path):
    angles = go2.stand_angles + np.linspace(0.1, 0.3, 12)
    result = Controller(go2, Config(actuation="impedance")).step(Command(), angles, None)
    command, request = CommandWriter(go2.joint_names).write(result), Request(2**61, 1005, "{}")
    with Field(tmp_path) as field:
        bus, config = field.bus, Address("lo", field.domain).cyclone_config()
        robot = subprocess.Popen([peer, str(field.domain)], env={"CYCLONEDDS_URI": config})
        field.enter_context(robot)
        field.callback(robot.kill)

        def exchange(outlet, inlet, sample):
            heard = []
            field.until(lambda: outlet.send(sample) or heard.extend(inlet.take()) or heard)
            return heard[0][0]

        low = bus.outlet("rt/lowcmd", "LowCmd"), bus.inlet("rt/lowstate", "LowState")
        state = exchange(*low, command)
        sport = "rt/api/sport/"
        calls = bus.outlet(sport + "request", "Request"), bus.inlet(sport + "response", "Response")
        assert Response.unpack(exchange(*calls, request.pack())) == (2**61, 1005, 7002, "{}")
        cloud = Cloud(exchange(calls[0], bus.inlet(CLOUD_TOPIC, "PointCloud2"), request.pack()))
        assert robot.poll() is None
    assert (cloud.frame, cloud.stamp) == ("utlidar_lidar", 7 * 10**9)
    assert cloud.points(np.arange(cloud.size)).tolist() == [[1.0, 2.0, 3.0]]
    assert StateReader(go2.joint_names).motion(state)[0] == pytest.approx(result.position)
    assert is_intact(state) and battery_of(state).charge == 100
