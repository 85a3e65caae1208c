"""A picture of the controller's inner state, for the overlays."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array


def _shaped(*shape: int) -> Any:
    return field(metadata={"shape": shape})


@dataclass(frozen=True, eq=False)
class Telemetry:
    """Points are in `odom`; legs are ordered FL, FR, RL, RR."""

    pose: Array = _shaped(6)  # of the root link
    wanted_pose: Array = _shaped(6)
    centre_of_mass: Array = _shaped(3)
    wanted_zmp: Array = _shaped(3)
    safe_zmp: Array = _shaped(3)
    feet: Array = _shaped(4, 3)  # contact points
    contacts: Array = _shaped(4)  # 1 where the foot bears weight
    swinging: Array = _shaped(4)  # 1 where the foot is on its arc
    swing_starts: Array = _shaped(4, 3)
    swing_ends: Array = _shaped(4, 3)
    wheels: Array = _shaped(4, 3)
    workspaces: Array = _shaped(4, 4, 3)  # four corners a leg, in order around
    step_height: Array = _shaped(1)

    def flatten(self) -> Array:
        """All the numbers, in the order of the fields."""
        return np.concatenate([np.ravel(getattr(self, item.name)) for item in fields(self)])

    def lowered(self, drop: float) -> Telemetry:
        """In a frame whose origin is `drop` higher."""
        copy = self.unflatten(self.flatten())
        for item in fields(copy):
            if item.metadata["shape"][-1] in (3, 6):
                getattr(copy, item.name)[..., 2] -= drop
        return copy

    @classmethod
    def unflatten(cls, numbers: Sequence[float] | Array) -> Telemetry:
        """The inverse of `flatten`."""
        shapes = [item.metadata["shape"] for item in fields(cls)]
        ends = np.cumsum([math.prod(shape) for shape in shapes])
        if len(numbers) != ends[-1]:
            raise ValueError(f"telemetry has {ends[-1]} numbers, not {len(numbers)}")
        parts = np.split(np.array(numbers, dtype=float), ends[:-1])
        return cls(*(part.reshape(shape) for part, shape in zip(parts, shapes, strict=True)))


def observe(state: np.void) -> Telemetry:
    """Read the picture from the memory of a `core.state.State`."""
    body, reference, ground = state["body"], state["reference"], state["ground"]
    feet, shapes = state["feet"], state["shapes"]
    drift = np.array([0.0, 0.0, state["treads"]["drift"]])

    def on_ground(points: Array) -> Array:
        placed = np.array(points)
        placed[..., 2] = ground["point"][2] + (points - ground["point"]) @ ground["slope"]
        placed -= drift
        return placed

    low, high = shapes["workspace_low"], shapes["workspace_high"]
    takes_high = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], dtype=bool)
    corners = np.where(takes_high, high[:, None], low[:, None])
    cosine, sine = body["heading"]
    unturn = np.array([[cosine, sine, 0.0], [-sine, cosine, 0.0], [0.0, 0.0, 1.0]])
    return Telemetry(
        pose=state["outputs"]["pose"].flatten(),
        wanted_pose=np.concatenate([reference["root"] - drift, reference["angles"]]),
        centre_of_mass=body["position"] - drift,
        wanted_zmp=on_ground(state["zmp"]["wanted"]),
        safe_zmp=on_ground(state["zmp"]["safe"]),
        feet=feet["position"] - drift,
        contacts=feet["grounded"].astype(float),
        swinging=feet["swinging"].astype(float),
        swing_starts=feet["start"] - drift,
        swing_ends=feet["target"] - drift,
        wheels=on_ground(feet["wheel"]),
        workspaces=on_ground(body["position"] + corners @ unturn),
        step_height=np.array([state["gait"]["step_height"]]),
    )
