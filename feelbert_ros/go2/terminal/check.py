"""`feelbert go2 --check`: what the robot reports, live. It has no writer, and can move nothing."""

from __future__ import annotations

import contextlib
import math
import sys
import time
from collections.abc import Iterable, Iterator

import numpy as np

from feelbert_ros.clouds.intake import Intake
from feelbert_ros.core.maths.rotations import from_quaternion, to_euler
from feelbert_ros.go2.companions import Companions
from feelbert_ros.go2.driver.driver import STALE
from feelbert_ros.go2.driver.feed import Feed
from feelbert_ros.go2.driver.handover import FIRST_STATE, LISTENING, objection, silence
from feelbert_ros.go2.driver.identity import check_urdf
from feelbert_ros.go2.driver.rivals import Rivals
from feelbert_ros.go2.driver.tuning import tuned
from feelbert_ros.go2.driver.vitals import Vitals
from feelbert_ros.go2.lidar import Lidar
from feelbert_ros.go2.link.address import Address
from feelbert_ros.go2.link.bus import Bus
from feelbert_ros.go2.record import frames
from feelbert_ros.go2.terminal.floor import Floor
from feelbert_ros.go2.wire.crc import is_intact
from feelbert_ros.go2.wire.layout import CLOUD_TOPIC, COMMAND_TOPIC, STATE_TOPIC
from feelbert_ros.go2.wire.remote import BUTTONS, Remote
from feelbert_ros.go2.wire.state import REMOTE, StateReader, battery_of
from feelbert_ros.robot.robot import Robot, description_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.nodes import Go2Settings

ON_A_TERMINAL, IN_A_FILE = 0.1, 1.0  # s between two pictures
_CLEAR = "\x1b[H\x1b[J"


def check(robot: Robot, config: Config, settings: Go2Settings) -> None:
    """Until it is interrupted."""
    check_urdf(robot)
    address, live = Address.of(settings.interface, settings.domain), sys.stdout.isatty()
    feed, rivals = Feed(StateReader(robot.joint_names), STALE), Rivals()
    vitals = Vitals(feed.reader, settings)
    lidar = Lidar(description_of(robot, config), Intake()) if settings.lidar else None
    with (
        contextlib.closing(Companions(robot, tuned(config), settings, address)) as more,
        contextlib.closing(Bus(address)) as bus,
    ):
        states = bus.inlet(STATE_TOPIC, "LowState", 64, wakes=True)
        commands = bus.inlet(COMMAND_TOPIC, "LowCmd", 8)
        look = None if lidar is None else _Look(lidar, bus)
        began = shown = time.monotonic()
        while True:
            bus.wait(ON_A_TERMINAL)
            now = time.monotonic()
            for state, sender in states.take():
                feed.put(state, sender, now, upright=False)
                if more.recorder is not None:
                    more.recorder.put(frames.STATE, state)
            if more.recorder is not None:
                more.recorder.flush()
            for _, sender in commands.take():
                rivals.hear(sender, now)
            if not feed.count:
                if now - began > FIRST_STATE:
                    raise ValueError(silence(feed, address.real))
                continue
            vitals.look(feed.state, now)
            if now - shown >= (ON_A_TERMINAL if live else IN_A_FILE):
                shown, rate, writers = now, feed.mean_rate(now), rivals.since(now - 1.0)
                head = f"{address}: {rate:.0f} states a second; {writers} writing {COMMAND_TOPIC}"
                worries = [*vitals.warnings, *more.troubles()]
                if now - feed.began > LISTENING and (problem := objection(robot, feed, now)):
                    worries.append(f"the driver would refuse: {problem}")
                seen = [] if look is None else look.lines(feed, now)
                table = picture(feed.reader, feed.state)
                lines = [head, *table, *seen, *worries, "Ctrl-C ends.", ""]
                print(_CLEAR * live + "\n".join(lines), flush=True)


class _Look:
    """Through the lidar."""

    def __init__(self, lidar: Lidar, bus: Bus) -> None:
        self._lidar, self._floor = lidar, Floor(lidar.mount)
        self._clouds = bus.inlet(CLOUD_TOPIC, "PointCloud2", 2)

    def lines(self, feed: Feed, now: float) -> list[str]:
        lidar = self._lidar
        troubles = lidar.hear([sample for sample, _ in self._clouds.take()], now)
        while lidar.taken:
            self._floor.put(lidar.taken.popleft()[0])
        x, y, z, w = feed.reader.motion(feed.state)[2].orientation
        if troubles or not 0.0 < math.hypot(x, y, z, w) < math.inf:
            return troubles
        up = np.array(from_quaternion((x, y, z, w)))[2]
        return [f"{'lidar':<16}at the link '{lidar.link}'; {self._floor.words(up)}"]


def picture(reader: StateReader, state: bytes) -> Iterator[str]:
    angles, rates, imu = reader.motion(state)
    yield f"{'joint':<16}{'rad':>8}{'rad/s':>8}{'N·m':>8}{'°C':>6}"
    columns = (reader.names, angles, rates, reader.torques(state), reader.temperatures(state))
    for name, angle, rate, torque, heat in zip(*columns, strict=True):
        yield f"{name:<16}{_row((angle, rate, torque))}{heat or '-':>6}"
    if 0.0 < math.hypot(*imu.orientation) < math.inf:
        x, y, z, w = imu.orientation
        turn = to_euler(from_quaternion((x, y, z, w)))
        yield f"{'roll, pitch, yaw':<16}{_row(turn)}  rad"
    else:
        yield "the IMU has no orientation"
    yield f"{'gyro':<16}{_row(imu.angular_velocity)}  rad/s"
    yield f"{'accelerometer':<16}{_row(imu.linear_acceleration)}  m/s²"
    yield f"{'feet FL FR RL RR':<16}" + "".join(f"{f:>8}" for f in reader.foot_forces(state))
    parts = zip(battery_of(state), ("{}%", "{:.1f} V", "{:.1f} A"), strict=True)
    power = ", ".join(form.format(value) for value, form in parts if value is not None)
    yield f"{'battery':<16}{power or 'not reported'}; the checksum is " + (
        "right" if is_intact(state) else "absent or other than expected"
    )
    yield f"{'remote':<16}{_remote(state[REMOTE])}"


def _remote(data: bytes) -> str:
    if not any(data):
        return "none"
    remote = Remote.unpack(data)
    held = "+".join(name for name, bit in BUTTONS.items() if remote.holds(bit)) or "no button"
    forward, left, turn = remote.left_y + 0.0, 0.0 - remote.left_x, 0.0 - remote.right_x
    return f"forward {forward:+.2f}, left {left:+.2f}, turn left {turn:+.2f}; {held}"


def _row(numbers: Iterable[float]) -> str:
    return "".join(f"{number:>8.2f}" for number in numbers)
