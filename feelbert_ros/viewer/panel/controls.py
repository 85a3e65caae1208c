"""The sliders, buttons and keys. They only queue what was asked: `Driver` carries it out."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

import viser

from feelbert_ros.control.messages import Command
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.course.script import SPEEDS
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve
from feelbert_ros.viewer.grounds import GROUNDS
from feelbert_ros.viewer.panel.charts import GREY

PRESETS = {"ours": "default", "the paper's": "paper"}
CROUCH, STRETCH = 0.25, 0.15  # the height slider's ends, in leg lengths
SHOVE, HARDEST = 0.25, 4.0  # the speed that a push gives at first and at most, in units of √(g·L)


@dataclass(frozen=True)
class Axis:
    """viser moves the camera with W, A, S, D, Q, E and the arrows, so these keys are others."""

    label: str
    up: Any
    down: Any
    step: float  # of the slider
    nudge: float  # of a key


AXES = {
    "vx": Axis("Forward, m/s", "I", "K", 0.01, 0.2),
    "vy": Axis("Left, m/s", "U", "O", 0.01, 0.1),
    "yaw_rate": Axis("Turn, rad/s", "J", "L", 0.01, 0.3),
    "height": Axis("Height, m", "T", "B", 0.001, 0.02),
    "roll": Axis("Roll, rad", "M", "N", 0.01, 0.05),
    "pitch": Axis("Pitch, rad", "Y", "H", 0.01, 0.05),
}


def ranges_of(config: Config, anatomy: Anatomy) -> dict[str, tuple[float, float]]:
    """Each slider's ends: the controller's limits, rounded inwards. Height is from standing."""
    limits: Any = resolve(config, anatomy)
    ends = {
        "vx": (limits.max_backward_speed, limits.max_forward_speed),
        "vy": (limits.max_sideways_speed,) * 2,
        "yaw_rate": (limits.max_yaw_rate,) * 2,
        "height": (CROUCH * anatomy.leg_length, STRETCH * anatomy.leg_length),
        "roll": (limits.max_tilt,) * 2,
        "pitch": (limits.max_tilt,) * 2,
    }

    def inwards(end: float, step: float) -> float:
        return round(max(math.floor(end / step + 1e-9), 1) * step, 3)

    return {
        name: (-inwards(low, AXES[name].step), inwards(high, AXES[name].step))
        for name, (low, high) in ends.items()
    }


class Controls:
    """`requests` holds (name, amount): a button's name, "drive", or an axis to nudge."""

    def __init__(self, gui: viser.GuiApi, config: Config, anatomy: Anatomy) -> None:
        self.requests: SimpleQueue[tuple[str, float]] = SimpleQueue()
        self._anatomy = anatomy
        self._sliders: dict[str, Any] = {}
        for name, (low, high) in ranges_of(config, anatomy).items():
            axis = AXES[name]
            slider = gui.add_slider(axis.label, low, high, axis.step, 0.0, marks=((0.0, ""),))
            slider.on_update(self._asker("drive"))
            self._sliders[name] = slider
            for key, word, sign in ((axis.up, "more", 1.0), (axis.down, "less", -1.0)):
                command = gui.add_command(f"{axis.label.partition(',')[0]}: {word}", hotkey=key)
                command.on_trigger(self._asker(name, sign * axis.nudge))
        self._buttons: dict[str, viser.GuiButtonHandle] = {}
        self._add_button(gui, "Stop", "stop", "space", viser.Icon.PLAYER_STOP, "red")
        self._add_button(gui, "Get up", "recover", "G", viser.Icon.ROTATE, None)
        self._add_button(gui, "Reset", "reset", "R", viser.Icon.REFRESH, "gray")
        chosen = next(label for label, preset in PRESETS.items() if preset == config.preset)
        self._preset = gui.add_dropdown("Controller", tuple(PRESETS), initial_value=chosen)
        self._ground: Any = gui.add_dropdown("Ground", GROUNDS)
        self._sight = gui.add_checkbox("Sight", False)
        for choice in (self._preset, self._ground, self._sight):
            choice.on_update(self._asker("reset"))
        self._impulse = _add_impulse(gui, anatomy)
        self._add_button(gui, "Push the robot", "push", "P", viser.Icon.HAND_STOP, None)
        self._speed = gui.add_dropdown("Course", tuple(SPEEDS), initial_value="fast")
        self._add_button(gui, "Run the course", "course", "C", viser.Icon.ROUTE, None)
        self.results = gui.add_html("")
        gui.add_html(_key_help())

    @property
    def controller(self) -> str:
        return str(self._preset.value)

    @property
    def preset(self) -> str:
        return PRESETS[self.controller]

    @property
    def ground(self) -> str:
        return str(self._ground.value)

    @property
    def sight(self) -> bool:
        return self._sight.value

    @property
    def speed(self) -> str:
        return str(self._speed.value)

    @property
    def impulse(self) -> float:
        return _value_of(self._impulse)

    def command(self) -> Command:
        values = {name: _value_of(slider) for name, slider in self._sliders.items()}
        return Command(**values | {"height": self._anatomy.stand_height + values["height"]})

    def nudge(self, name: str, amount: float) -> None:
        """A nudge stops at zero on its way through, so that keys can always find it."""
        slider = self._sliders[name]
        value = round(min(max(_value_of(slider) + amount, slider.min), slider.max), 3)
        slider.value = 0.0 if value * slider.value < 0.0 else value

    def centre(self) -> None:
        for slider in self._sliders.values():
            slider.value = 0.0

    def fit(self, config: Config) -> None:
        for name, (low, high) in ranges_of(config, self._anatomy).items():
            self._sliders[name].min, self._sliders[name].max = low, high

    def offer(self, *, physics: bool, getting_up: bool) -> None:
        """Grey out what would do nothing."""
        for control in (self._ground, self._sight, self._impulse, self._buttons["push"]):
            control.disabled = not physics
        if not physics:
            self._ground.value = GROUNDS[0]
        self._buttons["recover"].disabled = not getting_up

    def _add_button(
        self, gui: viser.GuiApi, label: str, name: str, key: Any, icon: Any, colour: Any
    ) -> None:
        self._buttons[name] = gui.add_button(label, icon=icon, color=colour)
        self._buttons[name].on_click(self._asker(name))
        gui.add_command(label, hotkey=key).on_trigger(self._asker(name))

    def _asker(self, name: str, amount: float = 0.0) -> Callable[[Any], Any]:
        async def ask(event: Any) -> None:  # viser runs coroutines in order, and functions not
            if event.client_id is not None:  # else it is the echo of our own change
                self.requests.put((name, amount))

        return ask


def _value_of(slider: Any) -> float:
    """A number that is being typed may lie beyond the slider's ends."""
    return float(min(max(slider.value, slider.min), slider.max))


def _add_impulse(gui: viser.GuiApi, anatomy: Anatomy) -> Any:
    unit = anatomy.whole.mass * math.sqrt(GRAVITY * anatomy.leg_length)
    digits = max(-math.floor(math.log10(SHOVE * unit / 2.0)), 0)
    first, hardest = (float(round(share * unit, digits)) for share in (SHOVE, HARDEST))
    return gui.add_slider("Push, N·s", 0.0, hardest, 10.0**-digits, first, marks=())


def _key_help() -> str:
    keys = [(f"{axis.up} {axis.down}", axis.label.partition(",")[0]) for axis in AXES.values()]
    keys += [("Space", "Stop"), ("P", "Push"), ("G", "Get up"), ("C", "Course"), ("R", "Reset")]
    cells = "".join(f"<div><b>{key}</b>&ensp;{action.lower()}</div>" for key, action in keys)
    style = f"padding:4px 12px 8px;font-size:12px;color:{GREY}"
    return f'<div style="{style}"><div style="columns:3">{cells}</div></div>'
