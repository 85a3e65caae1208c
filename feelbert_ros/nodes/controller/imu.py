"""What an IMU's message says, and in which frame. No ROS here."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.messages import Imu
from feelbert_ros.robot.description import Description

NUMBERS = 37  # after the header: three parts, each followed by its 3×3 covariance
_PARTS = (
    (4, "orientation; pass it through an attitude filter"),
    (16, "angular velocity"),
    (28, "linear acceleration"),
)
SAME_TURN = 0.01  # rad


def imu_of(numbers: Sequence[float]) -> Imu:
    """A covariance that begins with −1 marks its part as absent."""
    for covariance, part in _PARTS:
        if numbers[covariance] == -1.0:
            raise ValueError(f"it has no {part}")
    return Imu(numbers[:4], numbers[13:16], numbers[25:28])


class ImuFrame:
    """Follows the messages' `frame_id` to any link on the trunk, unless `imu_link` is set.

    `mount` is given the frame's pose in that of `link`, which the controller was made for.
    """

    def __init__(
        self,
        description: Description,
        link: str,
        prefix: str,
        *,
        insisted: bool,
        mount: Callable[[Array], None],
    ) -> None:
        self.doubt: str | None = None  # about the last message's frame
        poses = description.link_poses()
        from_root = np.linalg.inv(poses[link])
        trunk = description.rigid_with(description.root_link)
        self._mounts = {name: from_root @ poses[name] for name in trunk}
        self._links = description.links
        self._link, self._prefix, self._insisted, self._mount = link, prefix, insisted, mount
        self._frame = b""

    def follow(self, frame: bytes) -> None:
        """A `ValueError` says that the message cannot be used."""
        if frame == self._frame:
            return
        given = frame.decode(errors="replace")
        name = self._link_of(given) if given else self._link
        pose = self._mounts.get(name)
        doubt = None
        if self._insisted:
            turned = pose is None or not np.allclose(pose[:3, :3], np.eye(3), atol=SAME_TURN)
            if turned and name in self._links:
                doubt = (
                    f"is in the frame '{given}', but is read in '{self._link}', as imu_link says"
                )
        elif pose is not None:
            self._mount(pose)
        elif name in self._links:
            raise ValueError(f"its frame '{given}' is not rigid with the trunk")
        else:
            self._mount(np.eye(4))
            doubt = (
                f"is in the frame '{given}', which the URDF lacks, and is read in '{self._link}': "
                "set imu_link to a link that has the IMU's axes"
            )
        self._frame, self.doubt = frame, doubt

    def _link_of(self, frame: str) -> str:
        bare = frame.lstrip("/").removeprefix(self._prefix.lstrip("/"))
        return next((name for name in (bare, frame) if name in self._links), bare.split("/")[-1])
