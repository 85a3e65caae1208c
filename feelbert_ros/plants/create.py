"""Plants by name."""

from __future__ import annotations

from typing import TYPE_CHECKING

from feelbert_ros.plants.conditions import Conditions, Scene
from feelbert_ros.plants.geared import Geared, drawn
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.plants.plant import Plant
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import Transmission

if TYPE_CHECKING:
    from feelbert_ros.plants.powered import PoweredPlant

PLANTS = ("ideal", "mujoco", "gazebo")


def create_plant(
    kind: str,
    robot: Robot,
    config: Config,
    *,
    seed: int = 0,
    flaws: int | None = None,
    scene: Scene | None = None,
    servos: int | None = None,
) -> Plant:
    """The ideal plant, or a physical one with the motors that `config.actuation` implies.

    Its motors' zeros, scales and linkages are as configured, or else drawn from the seed `servos`.
    """
    transmission = Transmission.of(config) if servos is None else drawn(servos, robot, config)
    plant = _direct_plant(kind, robot, config, seed, flaws, scene)
    return plant if transmission.is_direct else Geared(plant, transmission)


def _direct_plant(
    kind: str, robot: Robot, config: Config, seed: int, flaws: int | None, scene: Scene | None
) -> Plant:
    if kind not in PLANTS:
        raise ValueError(f"plant must be one of {', '.join(PLANTS)}, not {kind!r}")
    if kind != "ideal":
        return physical_plant(kind, robot, config, Conditions(seed=seed, flaws=flaws), scene)
    if flaws is not None:
        raise ValueError("the ideal plant has no flaws: a flawed robot needs the mujoco plant")
    return IdealPlant(robot, config)


def physical_plant(
    kind: str, robot: Robot, config: Config, conditions: Conditions, scene: Scene | None = None
) -> PoweredPlant:
    if kind == "gazebo":
        from feelbert_ros.plants.gazebo.plant import GazeboPlant

        return GazeboPlant(robot, config, conditions, scene)
    try:
        from feelbert_ros.plants.physical import MujocoPlant
    except ImportError as error:
        raise ValueError(f"the mujoco plant needs `pip install mujoco`: {error}") from error
    return MujocoPlant(robot, config, conditions)
