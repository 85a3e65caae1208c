"""A look at a simulated run from another process, which never holds the run up."""

from __future__ import annotations

import sys
import time
from typing import Any

import rclpy
from rclpy.signals import SignalHandlerOptions
from std_msgs.msg import Float64MultiArray, String
from tqdm import tqdm

from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.nodes.shared.topics import PROGRESS, TELEMETRY, TRUTH, Mailbox, best_effort
from feelbert_ros.nodes.shared.wire import Progress, TrueState
from feelbert_ros.plants.plant import Truth

FRAME = 0.05  # s


class Watcher:
    """The latest of what the course, the simulator and the controller have published."""

    def __init__(self) -> None:
        self.progress: Progress | None = None
        self.states: list[tuple[float, Truth]] = []  # since the last frame, by the course's time
        self.telemetry: Telemetry | None = None

    def __enter__(self) -> Watcher:
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        self._node = node = rclpy.create_node("feelbert_watcher")
        self._progress = Mailbox(node, String, PROGRESS, best_effort(1))
        self._truth = Mailbox(node, Float64MultiArray, TRUTH, best_effort(50))
        self._telemetry = Mailbox(node, Float64MultiArray, TELEMETRY, best_effort(1))
        return self

    def __exit__(self, *exception: object) -> None:
        self._node.destroy_node()
        rclpy.try_shutdown()

    def refresh(self) -> None:
        """Wait for the next frame, and take what has come."""
        time.sleep(FRAME)
        for message in self._progress.take():
            self.progress = Progress.unpack(message.data)
        self.states = []
        for message in self._truth.take():
            state = TrueState.unpack(message.data)
            if self.progress is not None:
                since = (state.tick - self.progress.tick) / state.rate
                self.states.append((self.progress.time + since, state.truth))
        for message in self._telemetry.take():
            self.telemetry = Telemetry.unflatten(message.data)


class ProgressBar:
    """It appears with the first progress, and redraws seldom when not on a terminal."""

    def __init__(self) -> None:
        self._bar: Any = None

    def show(self, progress: Progress) -> None:
        if self._bar is None:
            self._bar = tqdm(
                total=progress.duration,
                bar_format="{percentage:3.0f}% |{bar:30}| {n:.0f}/{total:.0f} s  {desc}",
                mininterval=0.1 if sys.stderr.isatty() else 5.0,
                miniters=0,
            )
        self._bar.set_description_str(progress.segment, refresh=False)
        self._bar.n = min(progress.time, progress.duration)
        self._bar.update(0)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
