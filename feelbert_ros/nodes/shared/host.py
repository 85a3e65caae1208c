"""What every node shares: start-up, logging, the spin loop, and an orderly end."""

from __future__ import annotations

import gc
import logging
import signal
import sys
import time
from collections.abc import Callable

import rclpy
from rclpy.clock import Clock, ClockType
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from rclpy.utilities import remove_ros_args

from feelbert_ros.common.interrupts import interrupted_by

HEARTBEAT = 0.25  # s; Python sees a signal only when the node wakes
QUIET = 5.0  # s for which a warning must be gone before it is logged again
LINGER = 0.1  # s for the last messages to be read, as they go with their publisher
ENDINGS = [n for n in signal.Signals if n.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")]


class Host:
    """One ROS node, on a single thread."""

    def __init__(self, name: str, signalled: Callable[[], bool] = bool) -> None:
        self._signalled = signalled
        self.node = rclpy.create_node(name, automatically_declare_parameters_from_overrides=True)
        self.log = self.node.get_logger()
        self.on_heartbeat: list[Callable[[], None]] = []
        self.on_close: list[Callable[[], None]] = []
        self.status: int | None = None  # the exit status; setting it ends the node
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.turn: Callable[[], None] = self.executor.spin_once  # returns within a heartbeat
        self._warned: dict[str, float] = {}
        self._beaten = time.monotonic()
        steady = Clock(clock_type=ClockType.STEADY_TIME)
        self._timer = self.node.create_timer(HEARTBEAT, self._beat, clock=steady)

    def warn(self, text: str) -> None:
        """Log `text` once, however long it goes on being true."""
        if text not in self._warned:
            self.log.warning(text)
        self._warned[text] = time.monotonic()

    def end_if_signalled(self) -> None:
        """For a callback that may wait for long."""
        if self._signalled():
            raise KeyboardInterrupt

    def spin_until(self, done: Callable[[], bool]) -> None:
        while not done():
            self.turn()

    def beat_if_due(self) -> None:
        """For a node with a `turn` of its own, at a moment when it can spare the time."""
        if time.monotonic() - self._beaten >= HEARTBEAT:
            self._timer.reset()
            self._beat()

    def _beat(self) -> None:
        self._beaten = time.monotonic()
        oldest = self._beaten - QUIET
        self._warned = {text: last for text, last in self._warned.items() if last > oldest}
        for callback in self.on_heartbeat:
            callback()


class _Relay(logging.Handler):
    """Passes the library's log on to the node's."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host

    def emit(self, record: logging.LogRecord) -> None:
        self._host.warn(record.getMessage())


class _Signals:
    """Once the node runs, a signal lets the callback finish."""

    def __init__(self) -> None:
        self.seen = False
        # One that is ignored stays so, as SIGHUP is under nohup.
        self.numbers = [each for each in ENDINGS if signal.getsignal(each) != signal.SIG_IGN]
        for number in self.numbers:
            signal.signal(number, self._handle)

    def ignore(self) -> None:
        """Nothing may cut the last commands short."""
        for number in ENDINGS:
            signal.signal(number, signal.SIG_IGN)

    def _handle(self, number: int, frame: object) -> None:
        self.seen = True


def serve(name: str, build: Callable[[Host], object]) -> int:
    """Make a node, let `build` give it its work, and spin it. Bad input gives status 2."""
    signals = _Signals()
    try:
        # rclpy's own handlers would shut the context down before a last command could be sent.
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
        if stray := remove_ros_args(sys.argv)[1:]:
            raise ValueError(f"unknown argument {stray[0]}; use --ros-args -p NAME:=VALUE")
        host = Host(name, lambda: signals.seen)
    except Exception as error:  # rclpy's errors have no common base
        print(f"{name}: {' '.join(str(error).split())}", file=sys.stderr)
        return 2
    logging.getLogger("feelbert_ros").addHandler(_Relay(host))
    try:
        try:
            with interrupted_by(*signals.numbers):
                if not signals.seen:
                    build(host)
        except (ValueError, OSError) as error:
            host.log.error(str(error))
            return 2
        gc.freeze()  # a full collection of what start-up made would take several ticks
        host.spin_until(lambda: signals.seen or host.status is not None)
        return host.status or 0
    except KeyboardInterrupt:
        return 0
    finally:
        signals.ignore()
        for callback in host.on_close:
            callback()
        time.sleep(LINGER)
        host.node.destroy_node()
        rclpy.try_shutdown()
