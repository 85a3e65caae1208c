"""The paper's plant: integrated joint velocities, under the controller's own body pose.

It shows agreement with the paper, and nothing about a real robot.
"""

from __future__ import annotations

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.assembly import bare_shape, start_angles, starts_lying
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.core.feet.clocked import CONTACT_HEIGHT
from feelbert_ros.core.maths.kinematics import leg_pose
from feelbert_ros.core.maths.rotations import from_euler, spin_of
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.plants.plant import Drive, Sensors, Truth, has_fallen
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config


class IdealPlant:
    def __init__(self, robot: Robot, config: Config, angles: Array | None = None) -> None:
        self._anatomy = anatomy = anatomy_of(robot, config)
        self._shapes = [bare_shape(anatomy, leg) for leg in anatomy.legs]
        self._period = 1.0 / config.rate
        self._takes_torque = MOTOR_KINDS[config.actuation].takes_torque
        self._reports = config.joint_feedback
        self.starts_lying = starts_lying(config)
        self.notes: list[str] = []
        start = start_angles(anatomy, config)
        pose = np.array([0.0, 0.0, anatomy.stand_height, 0.0, 0.0, 0.0])
        self._truth = self._place(pose, pose, start if angles is None else np.array(angles))

    def sense(self) -> Sensors:
        angles = self._truth.joint_positions.copy() if self._reports else None
        return Sensors(angles, self._truth.contacts.copy())

    def advance(self, drive: Drive) -> None:
        angles = self._truth.joint_positions + drive.velocity * self._period
        if self._takes_torque:  # whose velocity is a target for damping, and not the way there
            angles = drive.position
        self._truth = self._place(self._truth.pose, drive.pose, angles)

    def truth(self) -> Truth:
        return self._truth

    def _place(self, before: Array, pose: Array, angles: Array) -> Truth:
        anatomy = self._anatomy
        turned = from_euler(tuple(pose[3:].tolist()))
        rotation = np.array(turned)
        legs = zip(self._shapes, angles.reshape(4, 3).tolist(), strict=True)
        centres = np.array([leg_pose(shape, Vec3(*leg)).centre for shape, leg in legs])
        feet = pose[:3] + (anatomy.whole.centre + centres) @ rotation.T
        change = pose - before
        change[5] = (change[5] + np.pi) % (2.0 * np.pi) - np.pi
        rates = change / self._period
        spin = spin_of(turned, Vec3(*rates[3:].tolist()))
        return Truth(
            pose=pose,
            twist=(np.array([rates[:3], spin]) @ rotation).ravel(),
            joint_positions=angles,
            contacts=feet[:, 2] - anatomy.foot_radius <= CONTACT_HEIGHT,
            feet=feet,
            fallen=has_fallen(anatomy, rotation, pose[2]),
        )
