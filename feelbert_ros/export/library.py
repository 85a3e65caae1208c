"""The files of `src/`: the translated tick, one robot's numbers, and the functions around them."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.compiler.parameters import sections_of
from feelbert_ros.compiler.translation.files import PRELUDE, Translation
from feelbert_ros.control.assembly import initial_state
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.requests import request
from feelbert_ros.core.state import State
from feelbert_ros.core.tick import tick
from feelbert_ros.export import words
from feelbert_ros.export.literals import braced, initializer, quoted, slug
from feelbert_ros.export.origin import Origin, recentre
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve
from feelbert_ros.settings.transmission import Transmission

TEMPLATES = Path(__file__).with_name("files")
_SINGLE = {"typedef double real": "typedef float real", "LIBM(name) name ": "LIBM(name) name##f "}


def filled(template: str, blanks: Mapping[str, object]) -> str:
    """The file of that name, with each `@NAME@` replaced."""
    text = (TEMPLATES / template).read_text(encoding="utf-8")
    return re.sub(r"@([A-Z_]+)@", lambda blank: str(blanks[blank[1]]), text)


@cache
def _tick() -> str:
    entries: list[Callable[..., Any]] = [tick, request, recentre]
    return Translation("tick", entries, sections_of("feelbert_ros.core")).private(
        "feelbert_prelude.h"
    )


class Library:
    def __init__(self, robot: Robot, config: Config, *, single: bool) -> None:
        self.robot, self.config, self.single = robot, config, single
        self.anatomy = anatomy = anatomy_of(robot, config)
        self.joints = [name for leg in anatomy.legs for name in leg.joint_names]
        self.real, self.name = "float" if single else "double", slug(anatomy.name)
        self._transmission = Transmission.of(config)

    @cached_property
    def id(self) -> str:
        everything = repr((self._private, self.joints, self.anatomy.name))
        return f"{self.name}-{self.real}-{hashlib.sha256(everything.encode()).hexdigest()[:8]}"

    @property
    def size(self) -> int:
        """Of a controller, in bytes."""
        return sum(self._layout(layout_of(each)).itemsize for each in (State, Origin))

    def sources(self) -> dict[str, str]:
        header = self._header()
        functions = dict.fromkeys(re.findall(r"^(?:void|c\w+) .*?(feelbert_\w+)\(", header, re.M))
        renamed = "".join(f"#define {name} FEELBERT_OWN({name})\n" for name in functions)
        return {
            "feelbert.h": header,
            "feelbert_names.h": filled("src/feelbert_names.h", {"RENAMED": renamed}),
            **self._private,
        }

    @cached_property
    def _private(self) -> dict[str, str]:
        prelude = PRELUDE.read_text(encoding="utf-8")
        for double, single in _SINGLE.items() if self.single else ():
            prelude = prelude.replace(double, single)
        sentences = {"SENTENCES": words.sentences(self.joints)}
        return {
            "feelbert.c": filled("src/feelbert.c", {"REFUSALS": words.refusals()}),
            "feelbert_words.c": filled("src/feelbert_words.c", sentences),
            "feelbert_prelude.h": prelude,
            "feelbert_tick.h": _tick(),
            "feelbert_robot.h": self._numbers(),
        }

    def _header(self) -> str:
        config, motors = self.config, self._transmission.motor_angles(self.anatomy.stand_angles)
        standing = (f"{angle:.4f}f" for angle in motors)
        blanks = {
            "ROBOT": quoted(self.anatomy.name[:200]),
            "ID": quoted(self.id),
            "RATE": f"{config.rate:.0f}" if config.rate.is_integer() else f"{config.rate!r}f",
            "ACTUATION": config.actuation.upper(),
            "FEEDBACK": int(config.joint_feedback),
            "CALIBRATED": int(config.motor_offsets is not None),
            "STANDING": braced(standing, 1).replace("\n", " \\\n"),
            "REAL": self.real,
            "SIZE": self.size,
            "STATES": words.state_names(),
            "WARNINGS": words.warning_names(),
            "TEXT_SIZE": words.text_size(self.joints),
        }
        return filled("src/feelbert.h", blanks)

    def _numbers(self) -> str:
        state = initial_state(self.anatomy, resolve(self.config, self.anatomy))
        motors = self._transmission
        for shape in state.shapes if self.single else ():
            shape.lower = _rounded(shape.lower, np.inf)
            for name in ("upper", "max_speed", "max_torque"):
                setattr(shape, name, _rounded(getattr(shape, name), -np.inf))
        tuning = {
            section.section: {name: getattr(section, name) for name in section.declared}
            for section in sections_of("feelbert_ros.core")
        }
        values = {
            "TRANSMITS": not motors.is_direct,
            "OFFSETS": motors.offsets.reshape(4, 3).tolist(),
            "SCALES": motors.scales.reshape(4, 3).tolist(),
            "COUPLINGS": motors.couplings.tolist(),
            "TUNING": tuning,
            "STATE": state,
        }
        return filled("src/feelbert_robot.h", {n: initializer(v) for n, v in values.items()})

    def _layout(self, double: np.dtype[Any]) -> np.dtype[Any]:
        if double.names is not None:
            return np.dtype([(name, self._layout(double[name])) for name in double.names], True)
        if double.shape:
            return np.dtype((self._layout(double.base), double.shape))
        return np.dtype(np.float32) if self.single and double == np.float64 else double


def _rounded(limits: Vec3, towards: float) -> Vec3:
    """To single precision, and never the other way."""
    exact = np.array(limits).clip(-1e30, 1e30)
    near = exact.astype(np.float32)
    inside = np.where((near - exact) * np.sign(towards) < 0, np.nextafter(near, towards), near)
    return Vec3(*np.where(np.isinf(limits), limits, inside).tolist())
