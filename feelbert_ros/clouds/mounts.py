"""Where a cloud's frame is on the trunk, by the URDF and by the fixed frames of /tf_static."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.frames import FOOTPRINT
from feelbert_ros.robot.description import Description


class Mounts:
    """The URDF outranks /tf_static. `base_footprint` moves, as the controller keeps it level."""

    def __init__(self, description: Description, prefix: str = "") -> None:
        self._prefix = prefix = prefix.lstrip("/")
        poses, trunk = description.link_poses(), description.rigid_with(description.root_link)
        self._links: dict[str, Array | None] = {
            prefix + name: poses[name] if name in trunk else None for name in description.links
        }
        self._links |= {prefix + FOOTPRINT: None, prefix + "odom": None}
        self._fixed: dict[str, tuple[str, Array]] = {}
        self._known: dict[str, Array | None] | None = self._links

    def fix(self, parent: str, child: str, pose: Array) -> None:
        """Take a transform of /tf_static, in place of any earlier one of that child."""
        if np.isfinite(pose).all():
            self._fixed[child.lstrip("/")] = (parent.lstrip("/"), pose)
            self._known = None

    def pose_of(self, frame: str) -> Array:
        """In the root link's frame. A `ValueError` says why there is none."""
        if not (name := frame.lstrip("/")):
            raise ValueError("it has no frame_id")
        known = self._known = self._known or self._spread()
        if name not in known and (name := self._prefix + name) not in known:
            raise ValueError(
                f"its frame '{frame}' is no link of the URDF, and /tf_static joins it to none"
            )
        if (pose := known[name]) is None:
            raise ValueError(f"its frame '{frame}' is not rigid with the trunk")
        return pose

    def _spread(self) -> dict[str, Array | None]:
        """Outwards from the URDF's links, with and against the direction of each transform."""
        beside: dict[str, list[tuple[str, Any]]] = defaultdict(list)
        for child, (parent, pose) in self._fixed.items():
            beside[parent].append((child, pose))
            beside[child].append((parent, np.linalg.inv(pose)))
        known, reached = dict(self._links), list(self._links)
        for name in reached:
            for other, step in beside[name]:
                if other not in known:
                    here = known[name]
                    known[other] = None if here is None else here @ step
                    reached.append(other)
        return known
