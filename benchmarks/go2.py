"""The Go2 driver's time for each state, and how soon its watchdog damps. All is on loopback.

python benchmarks/go2.py [--seconds 20] [--kills 5] [--record FILE] [--lidar]
"""

from __future__ import annotations

import argparse
import contextlib
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from feelbert_ros import Command, Config, Robot
from feelbert_ros.go2.link import priority
from feelbert_ros.go2.link.address import LOOPBACK, Address
from feelbert_ros.go2.link.bus import Bus
from feelbert_ros.go2.session import Session
from feelbert_ros.go2.wire.layout import COMMAND_TOPIC
from feelbert_ros.launching.sandbox import own_domain
from feelbert_ros.settings.nodes import Go2Settings


def clocked(owner: Any, name: str, spans: dict[str, tuple[float, float]]) -> None:
    """Keep when the last call of that method began and ended."""
    method: Callable[..., Any] = getattr(owner, name)

    def timed(*arguments: Any) -> Any:
        began = time.perf_counter()
        result = method(*arguments)
        spans[name] = began, time.perf_counter()
        return result

    setattr(owner, name, timed)


def time_states(domain: int, seconds: float, record: str | None, lidar: bool) -> None:
    """While the mock walks at 1 m/s, in real time, so that the caches are as cold as in use."""
    settings = Go2Settings(sim=True, domain=domain, record=record, lidar=lidar)
    with contextlib.closing(Session(Robot.go2(), Config(), settings)) as session:
        driver, spans, rows = session.driver, {}, []
        print(session.refused_priority or "With real-time priority.")
        while not driver.commanding:
            session.turn()
            assert not driver.over, driver.failure
        driver.stand()
        for owner, name in ((session._states, "take"), (session._commands, "send")):
            clocked(owner, name, spans)
        end, sent = time.monotonic() + seconds + 3.0, []
        while time.monotonic() < end:
            count = driver.feed.count
            reviewed = session.turn()
            done = time.perf_counter()
            if driver.status[0] == "walking" and driver.feed.count > count:
                (woke, taken), (answered, gone) = spans["take"], spans["send"]
                rows.append((answered - taken, answered - taken + done - gone, gone - woke))
                sent.append(gone)
            if reviewed:
                driver.ask(Command(vx=1.0), time.monotonic())
        assert driver.status[0] == "walking", driver.status
        driver.end()
        while not driver.over:
            session.turn()
    print(f"{len(rows)} states, {len(rows) / (sent[-1] - sent[0]):.0f} answers a second")
    print(f"{'µs':<44}{'mean':>8}{'median':>8}{'99%':>8}{'worst':>8}")
    names = ("from a state's bytes to its command's", "the same, and all that follows the answer")
    for name, times in zip(
        (*names, "from waking to sent, with DDS"), np.transpose(rows), strict=True
    ):
        figures = (times.mean(), *np.percentile(times, (50, 99, 100)))
        print(f"{name:<44}" + "".join(f"{1e6 * figure:>8.0f}" for figure in figures))


def time_watchdog(bus: Bus, commands: Any, domain: int, number: int) -> tuple[float, float]:
    """Seconds from the signal to the watchdog's first command, and to its last."""

    def senders(seconds: float) -> set[int]:
        bus.wait(seconds)
        return {sender for _, sender in commands.take()}

    words = [sys.executable, "-m", "feelbert_ros.cli.main", "go2", "--sim", "--domain", str(domain)]
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    with subprocess.Popen(words, **quiet) as process:
        try:
            while not (driver := senders(1.0)):
                assert process.poll() is None, "the driver did not start"
            priority.ask_for(priority.DRIVER)
            time.sleep(0.3)
            process.send_signal(number)
            began, heard = time.monotonic(), []
            while time.monotonic() - (heard or [began])[-1] < 1.0:
                if senders(0.1) - driver:
                    heard.append(time.monotonic())
        finally:
            priority.give_up()
            process.kill()
    return heard[0] - began, heard[-1] - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20.0)
    parser.add_argument("--kills", type=int, default=5)
    parser.add_argument("--record", metavar="FILE")
    parser.add_argument("--lidar", action="store_true", help="map the mock's clouds too")
    arguments = parser.parse_args()
    with own_domain() as domain:
        time_states(domain, arguments.seconds, arguments.record, arguments.lidar)
    with own_domain() as domain, contextlib.closing(Bus(Address(LOOPBACK, domain))) as bus:
        commands = bus.inlet(COMMAND_TOPIC, "LowCmd", 64, wakes=True)
        for number in (signal.SIGKILL, signal.SIGSTOP) if arguments.kills else ():
            runs = [time_watchdog(bus, commands, domain, number) for _ in range(arguments.kills)]
            first, last = np.max(runs, axis=0)
            print(f"{number.name}: damped within {1e3 * first:.0f} ms, and silent by {last:.1f} s")


if __name__ == "__main__":
    main()
