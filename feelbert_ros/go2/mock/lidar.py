"""The mock's lidar: the plant's points as an L1's messages. No DDS here."""

from __future__ import annotations

import numpy as np

from feelbert_ros.clouds.message import SECOND, XYZ, Field, packed
from feelbert_ros.go2.driver.identity import shipped_go2
from feelbert_ros.go2.mock.robot import MockGo2
from feelbert_ros.go2.wire.layout import LIDAR_FRAME
from feelbert_ros.plants.eyes import Eye
from feelbert_ros.robot.robot import description_of

EPOCH = 1_700_000_000 * SECOND  # of the robot's own clock, which is not the computer's
UINT16 = 4
FIELDS = (*XYZ, Field("intensity", 16), Field("ring", 20, UINT16), Field("time", 24))


class MockLidar:
    def __init__(self, mock: MockGo2, seed: int) -> None:
        self._mock, self._eye = mock, Eye(mock.plant, "lidar", seed)
        self._pose = description_of(shipped_go2()).link_poses()["radar"]

    def look(self) -> bytes | None:
        """After a step: a cloud, if one is due."""
        if (cloud := self._eye.look()) is None:
            return None
        points = cloud.points[np.isfinite(cloud.points).all(axis=1)]
        rows = np.zeros((len(points), 8), "<f4")
        rows[:, :3] = (points - self._pose[:3, 3]) @ self._pose[:3, :3]
        stamp = EPOCH + round(SECOND * (self._mock.time - cloud.age))
        return packed(stamp, LIDAR_FRAME, rows, FIELDS)
