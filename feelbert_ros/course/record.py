"""A run as an MCAP file of ROS 2 messages, which appears whole or not at all."""

from __future__ import annotations

import contextlib
import os
import shutil
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import yaml
from mcap.exceptions import McapError
from mcap.records import Header
from mcap.stream_reader import StreamReader
from mcap.writer import Writer

from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result
from feelbert_ros.course.record_messages import SECOND, TYPES, Messages
from feelbert_ros.course.run import Watcher
from feelbert_ros.plants.plant import Sensors, Truth
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

LIBRARY = "feelbert_ros"  # in the file's header, by which an earlier recording is known

# Reliable and transient local, in the numbers that rosbag2 expects of a file on its own.
_LATCHED = {
    "history": 1,
    "depth": 1,
    "reliability": 1,
    "durability": 1,
    "liveliness": 1,
    "avoid_ros_namespace_conventions": False,
    **{
        name: {"sec": 0, "nsec": 0}
        for name in ("deadline", "lifespan", "liveliness_lease_duration")
    },
}


@contextlib.contextmanager
def recording(path: Path, robot: Robot, config: Config) -> Iterator[Watcher]:
    """A `watch` for `run_course`. `path` is written only if the block ends without an error."""
    target = Path(os.path.realpath(path))
    with _explained(path):
        _check_replaceable(path, target)
        scratch = tempfile.TemporaryFile(dir=target.parent)  # noqa: SIM115
    try:
        bag = Bag(scratch)
        messages = Messages(robot, config)
        for topic, message in messages.latched():
            bag.write(topic, 0, message, latched=True)

        def watch(end: float, asked: Command, read: Sensors, result: Result, truth: Truth) -> None:
            began, ended = round((end - 1.0 / config.rate) * SECOND), round(end * SECOND)
            with _explained(path):
                for topic, message in messages.of_tick(began, asked, read, result):
                    bag.write(topic, began, message)
                bag.write("/ground_truth", ended, messages.of_truth(ended, truth))

        yield watch
        with _explained(path):
            bag.finish()
            _put_in_place(scratch, target)
    finally:
        with contextlib.suppress(OSError):  # a full disk has been reported already
            scratch.close()


class Bag:
    """A topic gets its channel with its first message."""

    def __init__(self, file: IO[bytes], library: str = LIBRARY) -> None:
        self._writer = Writer(file)
        self._writer.start(profile="ros2", library=library)
        self._schemas: dict[str, int] = {}
        self._channels: dict[str, int] = {}

    def write(self, topic: str, stamp: int, message: Any, *, latched: bool = False) -> None:
        kind = message.__msgtype__
        if kind not in self._schemas:
            definition, _ = TYPES.generate_msgdef(kind, ros_version=2)
            self._schemas[kind] = self._writer.register_schema(kind, "ros2msg", definition.encode())
        self._add(topic, stamp, kind, bytes(TYPES.serialize_cdr(message, kind)), latched)

    def _add(self, topic: str, stamp: int, kind: str, data: bytes, latched: bool) -> None:
        if topic not in self._channels:
            metadata = {"offered_qos_profiles": yaml.safe_dump([_LATCHED]) if latched else ""}
            schema = self._schemas[kind]
            self._channels[topic] = self._writer.register_channel(topic, "cdr", schema, metadata)
        self._writer.add_message(self._channels[topic], stamp, data, stamp)

    def finish(self) -> None:
        self._writer.finish()  # type: ignore[no-untyped-call]


@contextlib.contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ValueError(f"cannot record to {path}: {error.strerror or error}") from error


def _check_replaceable(path: Path, target: Path) -> None:
    """A slip of the hand must not cost a URDF, or a bag from a real robot."""
    if not target.parent.is_dir():
        problem = f"there is no folder {target.parent}"
    elif not target.exists():
        return
    elif not target.is_file():
        problem = "it is a folder" if target.is_dir() else "it is not a regular file"
    elif target.stat().st_size and not _is_recording(target):
        problem = "it exists, and is not one of Feelbert's recordings; move it, or use another name"
    elif not os.access(target, os.W_OK):
        problem = "it is read-only"
    else:
        return
    raise ValueError(f"cannot record to {path}: {problem}")


def _is_recording(path: Path) -> bool:
    with path.open("rb") as file:
        try:
            first = next(StreamReader(file).records, None)
        except (McapError, struct.error, UnicodeDecodeError):
            return False
    return isinstance(first, Header) and first.library == LIBRARY


def _put_in_place(scratch: IO[bytes], target: Path) -> None:
    """The scratch file has no name, so that even a killed run leaves nothing behind."""
    scratch.seek(0)
    with tempfile.TemporaryDirectory(prefix=".feelbert", dir=target.parent) as folder:
        whole = Path(folder, target.name)
        with whole.open("wb") as file:
            shutil.copyfileobj(scratch, file)
            file.flush()
            os.fsync(file.fileno())
        whole.replace(target)
