"""The process that damps the robot when the driver is killed or frozen."""

from __future__ import annotations

import contextlib
import os
import threading
import time

from feelbert_ros.go2.driver.guard import POLL, Guard
from feelbert_ros.go2.link import child, priority
from feelbert_ros.go2.link.address import Address
from feelbert_ros.go2.link.bus import Bus
from feelbert_ros.go2.wire.command import DAMPING
from feelbert_ros.go2.wire.layout import COMMAND_TOPIC, STATE_TOPIC


def watch(address: Address) -> None:
    """It is ready once it has heard the robot, which shows that the two have found each other."""
    priority.ask_for(priority.WATCHDOG)
    with contextlib.closing(Bus(address)) as bus:
        commands, states = bus.outlet(COMMAND_TOPIC, "LowCmd"), bus.inlet(STATE_TOPIC, "LowState")
        guard, ready, damped = Guard(), False, False
        while not guard.over:
            time.sleep(POLL)
            if not ready and (ready := bool(states.take())):
                states.close()
                child.say(child.READY)
            if damping := guard.look(*child.drain(), time.monotonic()):
                commands.send(DAMPING)
                if not damped:  # on a thread, as a terminal can hold a write up for ever
                    threading.Thread(target=_tell, daemon=True).start()
            damped = damping


def _tell() -> None:
    with contextlib.suppress(OSError):
        os.write(2, b"feelbert watchdog: the driver is silent, so the robot is being damped\n")


if __name__ == "__main__":
    watch(*child.begin())
