"""Node processes in a ROS domain of their own, on this computer alone. No ROS here."""

from __future__ import annotations

import contextlib
import ctypes
import json
import os
import random
import signal
import socket
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import IO, Any

# Any of these could take discovery past localhost.
_WAYS_OUT = (
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_SUPER_CLIENT",
    "ROS2_EASY_MODE",
    "ROS_LOCALHOST_ONLY",
    "RMW_IMPLEMENTATION",
    "CYCLONEDDS_URI",
    "FASTDDS_DEFAULT_PROFILES_FILE",
    "FASTRTPS_DEFAULT_PROFILES_FILE",
)
_DOMAINS = range(1, 100)  # higher ones run into Linux's ephemeral ports
_PR_SET_PDEATHSIG = 1


@contextlib.contextmanager
def own_domain() -> Iterator[int]:
    """Set this process's environment, which its children inherit, to a local, unused domain."""
    before = dict(os.environ)
    domain, claim = _claim_domain(before.get("ROS_DOMAIN_ID", "0"))
    for name in _WAYS_OUT:
        os.environ.pop(name, None)
    os.environ.update(
        ROS_DOMAIN_ID=str(domain),
        ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST",
        SKIP_DEFAULT_XML_FILE="1",
    )
    if os.environ.get("ROS_DISTRO") == "humble":
        os.environ["ROS_LOCALHOST_ONLY"] = "1"
    try:
        yield domain
    finally:
        os.environ.clear()
        os.environ.update(before)
        claim.close()


def _claim_domain(usual: str) -> tuple[int, socket.socket]:
    """A domain whose DDS ports are free, and a socket on its last port that marks it as taken."""
    for domain in random.SystemRandom().sample(_DOMAINS, len(_DOMAINS)):
        first = 7400 + 250 * domain
        if str(domain) != usual.strip():
            with contextlib.suppress(OSError):
                for port in (first, *range(first + 10, first + 50)):
                    _bind(port).close()
                return domain, _bind(first + 249)
    raise OSError("no ROS domain is free on this computer")


def _bind(port: int) -> socket.socket:
    claim = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        claim.bind(("127.0.0.1", port))
    except OSError:
        claim.close()
        raise
    return claim


def node_command(role: str, parameters: Mapping[str, Any], *ros_args: str) -> list[str]:
    """The command line of the node `feelbert_<role>`."""
    command = [sys.executable, "-m", "feelbert_ros.nodes", role, "--ros-args", *ros_args]
    for name, value in parameters.items():
        command += ["-p", f"{name}:={json.dumps(value, ensure_ascii=False)}"]
    return command


class Processes(contextlib.AbstractContextManager["Processes"]):
    """Children that end with the `with` block, and on Linux with this process even if killed."""

    def __init__(self) -> None:
        self._children: list[subprocess.Popen[bytes]] = []

    def start(self, command: Sequence[str], output: IO[Any] | None) -> subprocess.Popen[bytes]:
        """`output` takes both of its streams. A terminal's Ctrl-C reaches only this process."""
        child = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
            preexec_fn=_end_with_parent(),
        )
        self._children.append(child)
        return child

    def __exit__(self, *exception: object) -> None:
        for child in self._children:
            child.terminate()
        for child in self._children:
            try:
                child.wait(10.0)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                child.kill()
                child.wait()


def _end_with_parent() -> Callable[[], object] | None:
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, int(signal.SIGTERM))
