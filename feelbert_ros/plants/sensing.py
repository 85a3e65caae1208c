"""Which sensors a simulated robot has, and how late they are."""

from __future__ import annotations

from dataclasses import dataclass

from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.plant import Sensors
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.gains import delay_of


@dataclass(frozen=True)
class Fitted:
    angles: bool
    contacts: bool
    rates: bool
    imu: bool
    delay: int  # ticks

    @classmethod
    def to(cls, config: Config, conditions: Conditions) -> Fitted:
        """Those that robots with such motors usually have."""
        kind = MOTOR_KINDS[config.actuation]
        stated = round(delay_of(config) * config.rate) if kind.closed_by_tick else 1
        return cls(
            angles=config.joint_feedback,
            contacts=not kind.holds_angles,
            rates=kind.takes_torque,
            imu=kind.takes_torque or conditions.imu,
            delay=stated if conditions.delay is None else conditions.delay,
        )

    def of(self, every: Sensors) -> Sensors:
        return Sensors(
            every.joint_positions if self.angles else None,
            every.contacts if self.contacts else None,
            every.joint_velocities if self.rates else None,
            every.imu if self.imu else None,
        )
