"""The topic `points`, and the fixed frames that its clouds may be in."""

from __future__ import annotations

import contextlib
import ctypes
import time

import numpy as np
from geometry_msgs.msg import TransformStamped
from sensor_msgs.msg import PointCloud2

from feelbert_ros.clouds.intake import Intake
from feelbert_ros.clouds.message import Cloud
from feelbert_ros.clouds.mounts import Mounts
from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import FIXED_FRAMES, Mailbox, best_effort, latched
from feelbert_ros.nodes.shared.transforms import tree_kind
from feelbert_ros.nodes.shared.wire import angles_of, xyz_of, xyzw_of
from feelbert_ros.robot.description import Description

QUEUE = 4  # clouds, of all sensors together
FRAMES_PATIENCE = 0.4  # s for which a cloud's frame may still be on its way
IGNORED = "has a cloud that was ignored: {}"
COPY_RATE = 3e9  # bytes a second, at which a cloud is taken from the middleware
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _KEPT = -1, -3, 2**25


class PointInputs:
    def __init__(
        self, host: Host, intake: Intake, description: Description, prefix: str, period: float
    ) -> None:
        self.mailbox = Mailbox(host.node, PointCloud2, "points", best_effort(QUEUE))
        self._host, self._intake, self._mounts = host, intake, Mounts(description, prefix)
        self._largest = 0.5 * period * COPY_RATE
        self._frames = [Mailbox(host.node, TransformStamped, FIXED_FRAMES, latched(100))]
        if (tree := tree_kind()) is not None:
            self._frames.append(Mailbox(host.node, tree, "/tf_static", latched(100)))
        self._begun = False
        self._faults: set[str] = set()
        self._unplaced: dict[str, float] = {}  # since when, by frame

    def read(self, now: float, stamp: int) -> None:
        """Take one cloud at the most, just after the tick at `now`, which was stamped `stamp`."""
        if (sample := self.mailbox.take_next_bytes()) is None:
            return
        if not self._begun:
            self._begun = True
            _keep_freed_memory()
            self._read_frames()
        if len(sample) > self._largest:
            size = f"over {self._largest / 1e6:.2g} MB"
            self._faults.add(f"has clouds of {size}, which can delay a tick: have them thinned")
        try:
            cloud = Cloud(sample)
            if (mount := self._mount_of(cloud.frame)) is not None:
                self._intake.put(cloud, mount, now, stamp)
        except ValueError as error:
            self._faults.add(IGNORED.format(error))

    def faults(self) -> list[str]:
        """Since the last call, which is on each heartbeat."""
        self._read_frames()
        for frame, since in list(self._unplaced.items()):
            if time.monotonic() - since > FRAMES_PATIENCE:
                del self._unplaced[frame]
                try:
                    self._mounts.pose_of(frame)
                except ValueError as error:
                    self._faults.add(IGNORED.format(error))
        while self._intake.notes:
            self._host.log.info(self._intake.notes.pop(0))
        faults, self._faults = self._faults, set()
        return [f"{self.mailbox.topic} {text}" for text in sorted(faults)]

    def _mount_of(self, frame: str) -> Array | None:
        try:
            return self._mounts.pose_of(frame)
        except ValueError:
            self._unplaced.setdefault(frame, time.monotonic())
            return None

    def _read_frames(self) -> None:
        for message in (message for mailbox in self._frames for message in mailbox.take()):
            for each in getattr(message, "transforms", [message]):
                numbers = (*xyz_of(each.transform.translation), *xyzw_of(each.transform.rotation))
                if np.isfinite(numbers).all():
                    pose = matrix_of(np.array([*numbers[:3], *angles_of(numbers[3:])]))
                    self._mounts.fix(each.header.frame_id, each.child_frame_id, pose)


def _keep_freed_memory() -> None:
    """glibc would get each cloud's pages from the kernel anew, which takes five times as long."""
    with contextlib.suppress(AttributeError, OSError, TypeError):
        tune = ctypes.CDLL(None).mallopt
        tune(_M_MMAP_THRESHOLD, _KEPT)
        tune(_M_TRIM_THRESHOLD, 2 * _KEPT)
