"""The robot's own lidar: where it is, and the way of its clouds to the controller. No DDS here."""

from __future__ import annotations

from collections import deque

from feelbert_ros.clouds.intake import Intake
from feelbert_ros.clouds.message import Cloud
from feelbert_ros.clouds.mounts import Mounts
from feelbert_ros.common.arrays import Array
from feelbert_ros.go2.wire.layout import CLOUD_TOPIC, LIDAR_FRAME
from feelbert_ros.robot.description import Description

# Unitree's URDF has `radar`, and does not say that the clouds are in it. Some owners find their
# lidar turned about its own axis, and can give the true pose as a link of the clouds' name.
LINKS = (LIDAR_FRAME, "radar")
FIRST_CLOUD, SILENT = 3.0, 1.0  # s without a cloud, after which that is said


class Lidar:
    """`taken` has the newest clouds that were used, each with when it was measured."""

    def __init__(self, description: Description, intake: Intake) -> None:
        link = next((name for name in LINKS if name in description.links), None)
        if link is None:
            raise ValueError(f"`lidar` needs a link named {' or '.join(LINKS)} in the URDF")
        try:
            self.mount: Array = Mounts(description).pose_of(link)
        except ValueError:
            raise ValueError(f"`lidar` needs the link '{link}' to be fixed to the trunk") from None
        self.link, self._intake = link, intake
        self._due: float | None = None
        self.taken: deque[tuple[Cloud, float]] = deque(maxlen=2)

    def hear(self, samples: list[bytes], now: float) -> list[str]:
        """Return what is wrong. The robot stamps its clouds by a clock of its own."""
        troubles = []
        self._due = self._due or now + FIRST_CLOUD
        for sample in samples:
            self._due = now + SILENT
            try:
                cloud = Cloud(sample)
                if cloud.frame != LIDAR_FRAME:
                    raise ValueError(f"its frame is '{cloud.frame}', and not '{LIDAR_FRAME}'")
                self.taken.append((cloud, now - self._intake.put(cloud, self.mount, now, None)))
            except ValueError as error:
                troubles.append(f"{CLOUD_TOPIC} has a cloud that was ignored: {error}")
        if now > self._due:
            troubles.append(f"there is nothing on {CLOUD_TOPIC}: the lidar may be switched off")
        return troubles
