"""`check --from-champ`: a CHAMP configuration as ours."""

from __future__ import annotations

import reprlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from feelbert_ros.cli.check.champ_files import LEGS, read_champ
from feelbert_ros.cli.check.sections import commented, own_section
from feelbert_ros.common.text import suggest
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.advice import SERVO_SPEED
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import from_mapping
from feelbert_ros.settings.derive import resolve

KNEES = {">>": "backward", "<<": "forward", "><": "inward", "<>": "outward"}
SPEEDS = {
    "max_linear_velocity_x": ("max_forward_speed", "max_backward_speed"),
    "max_linear_velocity_y": ("max_sideways_speed",),
    "max_angular_velocity_z": ("max_yaw_rate",),
}
WITHOUT_MATCH = {
    "stance_duration": "it follows from the speed, swing_time and the duty factors",
    "stance_depth": "a foot on the ground is not pressed into it",
    "com_x_translation": "the centre of mass is taken from the URDF",
    "odom_scaler": "odometry is not scaled",
    "pantograph_leg": "every leg is read from the URDF as three joints in a row",
}
KEPT_SPEED = 0.7  # the least share of the derived top speed that CHAMP's step must leave


class Translation:
    """`config` has CHAMP's values wherever `given` has none. Without `urdf`, less is checked."""

    def __init__(self, folder: str, urdf: str | None, given: dict[str, Any]) -> None:
        parts = read_champ(Path(folder).expanduser())
        self.joints = tuple(name for leg in LEGS for name in parts["joints"][leg][:3])
        if len(set(self.joints)) < 12:
            twice = max(self.joints, key=self.joints.count)
            raise ValueError(f"CHAMP's joints.yaml has '{twice}' twice")
        self._feet = tuple(parts["links"][leg][3] for leg in LEGS)
        self._base = parts["links"].get("base")
        self._given = given
        self._left_out: list[str] = []
        self._cautions: list[str] = []
        servos = self._given.get("actuation", "position") == "position"
        usual = {"actuation": "position", "joint_feedback": not servos, "feet": self._feet}
        self.config = from_mapping(Config, usual | given)
        self._robot = None if urdf is None else Robot.from_urdf(urdf, self.config)
        if self._robot is not None:
            self._check_joints(self._robot)
            self._lift_speed_limit(self._robot)
        gait = parts["gait"]
        for key in sorted(gait, key=lambda key: (key != "knee_orientation", key == "swing_height")):
            try:
                self._take(key, gait[key])
            except ValueError as error:
                self._left_out.append(f"{key}, {reprlib.repr(gait[key])}: {error}")
        if self._robot is not None:
            self._compare_speeds(self._robot)
        for part in ("joints", "links"):
            others = sorted(parts[part].keys() - {*LEGS, "base"})
            self._left_out += [f"{key}, of {part}.yaml: it is not a leg" for key in others]

    def notes(self) -> list[str]:
        return [*(f"Left out {text}." for text in self._left_out), *self._cautions]

    def yaml(self) -> str:
        head = "Feelbert's settings, from CHAMP's. For CHAMP's driver, launch with champ:=true."
        return commented([head, *self.notes()]) + own_section("/**", self.config, self.joints)

    def _check_joints(self, robot: Robot) -> None:
        for name in self.joints:
            if name not in robot.joint_names:
                hint = suggest(name, robot.joint_names)
                raise ValueError(f"CHAMP's joints.yaml has '{name}', which is no leg's; {hint}")
        if self.joints != robot.joint_names:
            self._cautions.append(
                "CHAMP names the legs otherwise than the URDF places them. The driver gets CHAMP's "
                "order; if the robot then walks the wrong way, set root_rpy."
            )

    def _lift_speed_limit(self, robot: Robot) -> None:
        slowest = min(float(leg.max_speed.min()) for leg in anatomy_of(robot).legs)
        if slowest < 0.5 * SERVO_SPEED and self.config.max_joint_speed is None:
            self._set(max_joint_speed=SERVO_SPEED)
            self._cautions.append(
                f"CHAMP ignores the URDF's velocity limit of {slowest:g} rad/s, which is too low "
                "to walk with. max_joint_speed is a hobby servo's: set your motors' own."
            )

    def _take(self, key: str, value: Any) -> None:
        """A `ValueError` says why it is left out."""
        if key == "knee_orientation":
            if str(value) not in KNEES:
                raise ValueError(f"it is none of {' '.join(KNEES)}")
            self._set(knees=KNEES[value])
        elif key == "swing_height":
            self._check_swing(_number(value))
            self._set(step_height=_number(value))
        elif key == "nominal_height":
            self._set(stand_height=self._stand_height(_number(value)))
        elif key in SPEEDS:
            self._set(**dict.fromkeys(SPEEDS[key], _number(value)))
        else:
            raise ValueError(WITHOUT_MATCH.get(key, "Feelbert has nothing like it"))

    def _set(self, **values: Any) -> None:
        if values.keys() <= self._given.keys():
            raise ValueError(f"your own {' and '.join(values)} is kept")
        values |= self._given
        config = replace(self.config, **values)
        if self._robot is not None:
            resolve(config, anatomy_of(self._robot, config))
        self.config = config

    def _check_swing(self, height: float) -> None:
        """CHAMP asks for its step whatever the motors can do. Here it would take longer instead."""
        if self._robot is None:
            return
        anatomy = anatomy_of(self._robot, self.config)
        free = replace(self.config, max_forward_speed=None)
        usual, slow = (
            resolve(config, anatomy).max_forward_speed or 0.0
            for config in (free, replace(free, step_height=height))
        )
        if slow < KEPT_SPEED * usual and "step_height" not in self._given:
            raise ValueError(
                f"at the motors' top speed, such steps allow {slow:.2g} m/s in place of "
                f"{usual:.2g}; step_height sets it all the same"
            )

    def _stand_height(self, nominal: float) -> float:
        """CHAMP's is from the foot links up to its base link, and ours from the ground."""
        if self._robot is None:
            raise ValueError("give the URDF too, from which stand_height is worked out")
        anatomy = anatomy_of(self._robot, self.config)
        angles = {
            name: float(angle)
            for leg in anatomy.legs
            for name, angle in zip(leg.joint_names, leg.stand_angles, strict=True)
        }
        poses = description_of(self._robot, self.config).link_poses(angles)
        if missing := [name for name in (str(self._base), *self._feet) if name not in poses]:
            raise ValueError(f"it is measured from the link '{missing[0]}', which the URDF lacks")
        now = poses[str(self._base)][2, 3] - np.mean([poses[foot][2, 3] for foot in self._feet])
        return round(float(anatomy.stand_height + nominal - now), 4)

    def _compare_speeds(self, robot: Robot) -> None:
        unset: dict[str, Any] = {name: None for names in SPEEDS.values() for name in names}
        derived = resolve(replace(self.config, **unset), anatomy_of(robot, self.config))
        lower = [
            f"{name} {getattr(derived, name):.2g}"
            for name in unset
            if (getattr(self.config, name) or 0.0) > getattr(derived, name)
        ]
        if lower:
            self._cautions.append(
                f"Lower limits are derived for these legs and motors: {', '.join(lower)}. "
                "Remove CHAMP's if the robot stumbles."
            )


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise ValueError("it is not a number") from None
