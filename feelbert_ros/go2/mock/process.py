"""The mock on loopback, in real time. It obeys the keys of `CONTROLS` on its pipe."""

from __future__ import annotations

import contextlib
import gc
import time

from feelbert_ros.go2.link import child, priority
from feelbert_ros.go2.link.address import LOOPBACK, Address
from feelbert_ros.go2.link.bus import Bus
from feelbert_ros.go2.mock.controls import Controls
from feelbert_ros.go2.mock.lidar import MockLidar
from feelbert_ros.go2.mock.robot import RATE, MockGo2
from feelbert_ros.go2.wire.calls import SERVICES, topic_of
from feelbert_ros.go2.wire.layout import CLOUD_TOPIC, COMMAND_TOPIC, STATE_TOPIC
from feelbert_ros.plants.conditions import Conditions

LONGEST_CATCH_UP = 0.01  # s


def serve(domain: int, flaws: int | None) -> None:
    mock = MockGo2(Conditions(flaws=flaws))
    controls, lidar = Controls(mock), MockLidar(mock, flaws or 0)
    priority.ask_for(priority.MOCK)
    with contextlib.closing(Bus(Address(LOOPBACK, domain))) as bus:
        states, commands = bus.outlet(STATE_TOPIC, "LowState"), bus.inlet(COMMAND_TOPIC, "LowCmd")
        clouds = bus.outlet(CLOUD_TOPIC, "PointCloud2")
        services = {
            name: (
                bus.inlet(topic_of(name, "request"), "Request", 8),
                bus.outlet(topic_of(name, "response"), "Response", 8),
            )
            for name in SERVICES
        }
        gc.freeze()
        child.say(child.READY)
        due, closed = time.monotonic(), False
        while not closed:
            for command, _ in commands.take():
                mock.hear(command)
            states.send(mock.step())
            if clouds.heard and (cloud := lidar.look()) is not None:
                clouds.send(cloud)
            for name, (requests, responses) in services.items():
                for request, _ in requests.take():
                    if response := mock.serve(name, request):
                        responses.send(response)
            keys, closed = child.drain()
            controls.press(keys.decode(errors="ignore"))
            now = time.monotonic()
            due = max(due + 1.0 / RATE, now - LONGEST_CATCH_UP)
            time.sleep(max(due - now, 1e-4))


if __name__ == "__main__":
    serve(*child.begin())
