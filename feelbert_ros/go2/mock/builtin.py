"""The mock's own controller, which only stands and lies down, and its two services."""

from __future__ import annotations

import json

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.go2.wire import calls
from feelbert_ros.go2.wire.calls import SPORT, SUCCESS, SWITCHER, Request, Response

# For FL, FR, RL and RR. The poses and gains are those of Unitree's examples.
STANDING = np.tile((0.0, 0.8, -1.5), 4)
LYING = np.array([(hip, 1.36, -2.65) for hip in (0.0, 0.0, 0.2, -0.2)]).ravel()
STIFFNESS, DAMPING = 60.0, 3.0
MOVE = 1.2  # s

MODES = ("normal", "ai", "advanced", "mcf")


class BuiltIn:
    def __init__(self, mode: str, angles: Array) -> None:
        self.mode = mode  # empty once it has let go
        self.form = "0"  # feet
        self._origin = self._goal = angles
        self._began = 0.0

    def law(self, now: float) -> Array:
        """Rows of angles, velocities, torques, stiffnesses and dampings."""
        share = 0.5 - 0.5 * np.cos(np.pi * min((now - self._began) / MOVE, 1.0))
        law = np.zeros((5, 12))
        law[0] = self._origin + share * (self._goal - self._origin)
        law[3], law[4] = STIFFNESS, DAMPING
        return law

    def serve(self, service: str, request: Request, angles: Array, now: float) -> Response | None:
        code, data, goal = SUCCESS, "", None
        if service == SPORT and not self.mode:
            return None
        if (service, request.api) == (SPORT, calls.STAND_DOWN):
            goal = LYING
        elif (service, request.api) == (SWITCHER, calls.CHECK_MODE):
            data = json.dumps({"form": self.form, "name": self.mode})
        elif (service, request.api) == (SWITCHER, calls.RELEASE_MODE):
            self.mode = ""
        elif (service, request.api) != (SWITCHER, calls.SELECT_MODE):
            code = calls.UNKNOWN_API
        elif (name := _name_in(request.parameter)) in MODES:
            self.mode, goal = name, STANDING
        else:
            code = calls.UNKNOWN_MODE
        if goal is not None:
            self._origin, self._goal, self._began = angles, goal, now
        return Response(request.id, request.api, code, data)


def _name_in(parameter: str) -> str:
    try:
        return str(json.loads(parameter)["name"])
    except (ValueError, TypeError, KeyError):
        return ""
