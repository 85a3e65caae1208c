"""What the simulated robot sees, with either physical plant."""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import transform
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.simulator.points import SIGHT_FRAME, PointOutputs, publish_frames
from feelbert_ros.plants.eyes import Eye
from feelbert_ros.plants.gazebo.plant import GazeboPlant
from feelbert_ros.plants.geared import Geared
from feelbert_ros.plants.plant import Plant
from feelbert_ros.settings.nodes import SimulatorSettings

if TYPE_CHECKING:
    from feelbert_ros.plants.physical import MujocoPlant


class Views:
    """Of a robot that has no camera and no lidar."""

    def look(self) -> None:
        """After each step of the plant."""

    def send(self, now: int) -> None:
        """`now` is the node's time for the plant's last step."""


class _GazeboViews(Views):
    def __init__(self, host: Host, plant: GazeboPlant, root: str, prefix: str) -> None:
        try:
            from feelbert_ros.nodes.simulator.eyes import EyeOutputs
        except ImportError as error:
            remedy = "`pip install protobuf`, or sensors:=false"
            raise ValueError(f"Gazebo's cameras and lidars need {remedy}: {error}") from error
        assert plant.eyes is not None
        self._outputs = EyeOutputs(host, plant, plant.eyes, prefix)
        sight = {} if plant.sight is None else {SIGHT_FRAME: (root, plant.sight.pose)}
        if frames := plant.eyes.frames | sight:
            publish_frames(host.node, prefix, frames)

    def send(self, now: int) -> None:
        self._outputs.send(now)


class _MujocoViews(Views):
    """The sensor's frame has the root link's axes."""

    def __init__(
        self, host: Host, plant: MujocoPlant, root: str, settings: SimulatorSettings
    ) -> None:
        self._plant, self._eye = plant, Eye(plant, settings.sight, settings.flawed or 0)
        self._outputs = PointOutputs(host.node, settings.frame_prefix)
        self._seen: deque[tuple[Array, float]] = deque(maxlen=2)
        pose = transform(np.eye(3), self._eye.origin)
        publish_frames(host.node, settings.frame_prefix, {SIGHT_FRAME: (root, pose)})

    def look(self) -> None:
        if (cloud := self._eye.look()) is not None:
            self._seen.append((cloud.points - cloud.origin, self._plant.time - cloud.age))

    def send(self, now: int) -> None:
        while self._seen:
            points, time = self._seen.popleft()
            self._outputs.send(now, points, self._plant.time - time)


def views_of(host: Host, plant: Plant, root: str, settings: SimulatorSettings) -> Views:
    plant = plant.plant if isinstance(plant, Geared) else plant
    if isinstance(plant, GazeboPlant):
        host.log.info(f"`gz` reaches it with GZ_IP=127.0.0.1 GZ_PARTITION={plant.engine.partition}")
        host.on_close.append(plant.engine.close)
        plant.engine.while_paused = host.end_if_signalled
        if plant.eyes is not None:
            return _GazeboViews(host, plant, root, settings.frame_prefix)
    elif settings.sight != "none":
        from feelbert_ros.plants.physical import MujocoPlant

        assert isinstance(plant, MujocoPlant)
        return _MujocoViews(host, plant, root, settings)
    return Views()
