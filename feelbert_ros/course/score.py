"""How well a run kept to its course."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from feelbert_ros.course.log import Log
from feelbert_ros.robot.anatomy import Anatomy

AXES = {"x": "m", "y": "m", "z": "m", "roll": "rad", "pitch": "rad", "yaw": "rad"}

# A run that is ever farther than this from its path has lost it.
LOST_DISTANCE = 1.2  # leg lengths
LOST_HEADING = 0.5  # rad
SMALLEST_SHARE = 0.4  # of those, on a shrunken course: a gait's own sway does not shrink with it


@dataclass(frozen=True)
class Score:
    """Errors are the root link's true pose less the course's, in m and rad."""

    fallen: bool
    on_path: bool
    extent: float  # of the course: under 1 if it was shrunk for a slow robot
    duration: float
    error_p95: dict[str, float]
    error_max: dict[str, float]
    foot_travel: float  # m that the four feet's centres moved while on the ground
    joint_speed_ratio: float  # the fastest joint, as a share of its limit
    joint_limit_margin: float  # rad left to the nearest position limit; negative beyond it

    @property
    def verdict(self) -> str:
        return "fell" if self.fallen else "followed" if self.on_path else "lost"

    @property
    def failed(self) -> bool:
        return self.verdict != "followed"

    def as_dict(self) -> dict[str, Any]:
        return {"verdict": self.verdict} | asdict(self)

    def table(self) -> str:
        rows = [
            f"{axis:<6}{self.error_p95[axis]:>14.4f}{self.error_max[axis]:>10.4f}  {unit}"
            for axis, unit in AXES.items()
        ]
        margin = self.joint_limit_margin
        nearest = f"{margin:.2f} rad short of" if margin >= 0.0 else f"{-margin:.2f} rad past"
        outcome = "FELL after" if self.fallen else "No fall in"
        shrunk = self.extent < 1.0
        return "\n".join(
            [
                f"{'error':<6}{'95% of ticks':>14}{'largest':>10}",
                *rows,
                f"Feet moved {self.foot_travel:.2f} m along the ground.",
                f"Joints reached {self.joint_speed_ratio:.0%} of their speed limit, and came "
                f"{nearest} a position limit.",
                *([f"The course was shrunk to {self.extent:.0%}, as the robot is slow."] * shrunk),
                f"{outcome} {self.duration:.1f} s.{self._about_path()}",
            ]
        )

    def _about_path(self) -> str:
        if self.on_path:
            return "" if self.fallen else " It kept to the path."
        way, turn = max(self.error_max["x"], self.error_max["y"]), self.error_max["yaw"]
        return f" It LOST the path, by up to {way:.2f} m and {turn:.2f} rad."


def score(log: Log, anatomy: Anatomy) -> Score:
    if not log:
        raise ValueError("the run has no ticks to score")
    errors = np.abs(log.poses - log.references)
    contacts, angles = log.contacts, log.joint_positions
    slides = np.linalg.norm(np.diff(log.feet[:, :, :2], axis=0), axis=2)
    speeds = np.abs(np.diff(angles, axis=0)) / np.diff(log.times)[:, None]
    lower, upper, max_speed = (
        np.concatenate([getattr(leg, name) for leg in anatomy.legs])
        for name in ("lower", "upper", "max_speed")
    )
    astray = max(
        np.hypot(errors[:, 0], errors[:, 1]).max() / (LOST_DISTANCE * anatomy.leg_length),
        errors[:, 5].max() / LOST_HEADING,
    )
    return Score(
        fallen=log.fallen,
        on_path=bool(astray <= max(log.extent, SMALLEST_SHARE)),
        extent=log.extent,
        duration=float(log.times[-1]),
        error_p95=dict(zip(AXES, np.percentile(errors, 95, axis=0).tolist(), strict=True)),
        error_max=dict(zip(AXES, errors.max(axis=0).tolist(), strict=True)),
        foot_travel=float(slides[contacts[1:] & contacts[:-1]].sum()),
        joint_speed_ratio=float((speeds / max_speed).max(initial=0.0)),
        joint_limit_margin=float(np.minimum(angles - lower, upper - angles).min(initial=np.pi)),
    )
