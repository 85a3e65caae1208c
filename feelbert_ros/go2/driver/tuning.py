"""The controller's settings on a Go2."""

from __future__ import annotations

from dataclasses import replace

from feelbert_ros.settings.config import Config

USUAL_RATE = 500.0  # Hz

# Half or less of what the simulated robot can do, where the user sets nothing else.
LIMITS = {
    "max_forward_speed": 1.0,
    "max_backward_speed": 0.5,
    "max_sideways_speed": 0.4,
    "max_yaw_rate": 1.2,
}


def tuned(config: Config, rate: float = USUAL_RATE) -> Config:
    """`rate` is that of the robot's states. The default actuation stands for the Go2's own."""
    if config.preset == "paper":
        raise ValueError("the paper's preset ignores joint limits, and may not drive a Go2")
    if config.actuation not in (Config().actuation, "impedance"):
        raise ValueError(f"a Go2's motors take impedance commands, not {config.actuation} ones")
    changes = {name: limit for name, limit in LIMITS.items() if getattr(config, name) is None}
    config = replace(config, **changes)  # type: ignore[arg-type]
    return replace(config, actuation="impedance", wait_for_stand=True, rate=min(rate, 1000.0))
