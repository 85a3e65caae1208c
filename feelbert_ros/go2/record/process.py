"""The recorder. It finishes the file when its pipe closes, however the driver has ended."""

from __future__ import annotations

import os
import queue
import sys
import threading
import time
from pathlib import Path

from feelbert_ros.go2.link import child
from feelbert_ros.go2.record import frames
from feelbert_ros.go2.record.transcript import Transcript
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

READ_PERIOD, SYNC_PERIOD = 0.02, 0.5  # s
BACKLOG = 1000  # reads


def record(path: Path, robot: Robot, config: Config, facts: dict[str, str]) -> None:
    with path.open("xb") as file:
        transcript = Transcript(file, robot, config, facts)
        reads: queue.Queue[tuple[bytes, bool]] = queue.Queue(BACKLOG)
        threading.Thread(target=_read, args=(reads,), daemon=True).start()
        child.say(child.READY)
        stream, closed, synced = bytearray(), False, 0.0
        while not closed:
            data, closed = reads.get()
            stream += data
            for each in frames.split(stream):
                transcript.take(*each)
            if closed:
                transcript.finish()
            elif time.monotonic() - synced > SYNC_PERIOD:
                transcript.flush()
            else:
                continue
            file.flush()
            os.fsync(file.fileno())
            synced = time.monotonic()


def _read(reads: queue.Queue[tuple[bytes, bool]]) -> None:
    """Apart from the writing, as the pipe holds less than a slow disk may take."""
    closed = False
    while not closed:
        time.sleep(READ_PERIOD)
        data, closed = child.drain()
        reads.put((data, closed))


def main() -> int:
    path, *rest = child.begin()
    try:
        record(path, *rest)
    except OSError as error:
        exists = isinstance(error, FileExistsError)
        problem = "it exists, and a robot's run is never replaced" if exists else error.strerror
        child.say(f"cannot record to {path}: {problem}".encode())
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
