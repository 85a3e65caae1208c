"""Plants by name."""

from __future__ import annotations

from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.plants.plant import Plant
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

PLANTS = ("ideal", "mujoco")


def create_plant(
    kind: str, robot: Robot, config: Config, *, seed: int = 0, flaws: int | None = None
) -> Plant:
    """The ideal plant, or MuJoCo with the motors and sensors that `config.actuation` implies."""
    if kind == "ideal":
        if flaws is not None:
            raise ValueError("the ideal plant has no flaws: a flawed robot needs the mujoco plant")
        return IdealPlant(robot, config)
    if kind != "mujoco":
        raise ValueError(f"plant must be one of {', '.join(PLANTS)}, not {kind!r}")
    try:
        from feelbert_ros.plants.physical import MujocoPlant
    except ImportError as error:
        raise ValueError(f"the mujoco plant needs `pip install mujoco`: {error}") from error
    return MujocoPlant(robot, config, Conditions(seed=seed, flaws=flaws))
