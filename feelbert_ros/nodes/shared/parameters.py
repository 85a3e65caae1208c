"""ROS parameters from declared settings."""

from __future__ import annotations

import array
import re
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any, Generic, TypeVar

from rcl_interfaces.msg import (
    FloatingPointRange,
    IntegerRange,
    ParameterDescriptor,
    SetParametersResult,
)

from feelbert_ros.nodes.shared.wire import NULLS
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import Declaration, Settings, check_keys, declarations
from feelbert_ros.settings.nodes import NODE_SETTINGS

S = TypeVar("S", bound=Settings)

_OF_ROS = ("use_sim_time", "start_type_description_service")
_EXPONENT = re.compile(r"-?\d+e[-+]?\d+")  # ros2cli takes such a number for text


class Parameters(Generic[S]):
    """A node's `settings` and its `config`, kept up to date.

    One file serves all the nodes, so a key of another Feelbert node is passed over. Any other
    unknown key is an error. Only the names in `live` may change while the node runs.
    """

    def __init__(
        self, node: Any, kind: type[S], *, with_config: bool = False, live: Collection[str] = ()
    ) -> None:
        given = _take_overrides(node)
        self._own = {declared.name: declared for declared in declarations(kind)}
        self._shared = {d.name: d for d in declarations(Config)} if with_config else {}
        self._live = live
        self.settings = kind(**_values(self._own, given))
        self.config = Config(**_values(self._shared, given))
        self.retune: Callable[[Config], None] | None = None  # raises ValueError to refuse
        for values, group in ((self.settings, self._own), (self.config, self._shared)):
            for name, declared in group.items():
                value = getattr(values, name)
                value = list(value) if isinstance(value, tuple) else value
                node.declare_parameter(name, value, _describe(declared), ignore_override=True)
        self._simulated = node.get_parameter("use_sim_time").value
        node.add_on_set_parameters_callback(self._on_set)

    def _on_set(self, parameters: list[Any]) -> Any:
        try:
            self._change({parameter.name: parameter.value for parameter in parameters})
        except ValueError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def _change(self, given: dict[str, Any]) -> None:
        for name, value in given.items():
            if value is None:
                raise ValueError(f"{name} cannot be deleted; 'null' gives it its derived value")
        given = {name: value for name, value in given.items() if not self._restates(name, value)}
        settings = replace(self.settings, **_values(self._own, given))
        config = replace(self.config, **_values(self._shared, given))
        for name in given:
            if name in self._own:
                same = getattr(settings, name) == getattr(self.settings, name)
                allowed = same or name in self._live
            else:
                allowed = name in self._shared and (config == self.config or bool(self.retune))
            if not allowed:
                raise ValueError(f"{name} cannot change while running: restart the node")
        if self.retune is not None and config != self.config:
            self.retune(config)
        self.settings, self.config = settings, config

    def _restates(self, name: str, value: Any) -> bool:
        """Whether this is the present value, as `ros2 param load` sends it back."""
        if name == "use_sim_time":
            return value is self._simulated
        text = getattr(self.settings, name, None)  # whose lines are folded on the way
        return isinstance(text, str) and isinstance(value, str) and text.split() == value.split()


def _take_overrides(node: Any) -> dict[str, Any]:
    """What the user gave, which rclpy has declared unchecked."""
    given = {
        name: parameter.value
        for name, parameter in node.get_parameters_by_prefix("").items()
        if name not in _OF_ROS and not name.startswith("qos_overrides.")
    }
    kinds: list[type[Settings]] = [Config, *NODE_SETTINGS.values()]
    known = [declared.name for kind in kinds for declared in declarations(kind)]
    check_keys(given, [*known, *_OF_ROS])
    for name in given:
        node.undeclare_parameter(name)
    if not isinstance(node.get_parameter("use_sim_time").value, bool):
        raise ValueError("'use_sim_time' must be true or false")
    return given


def _values(group: dict[str, Declaration], given: dict[str, Any]) -> dict[str, Any]:
    values = {}
    for name in group.keys() & given.keys():
        value = list(given[name]) if isinstance(given[name], array.array) else given[name]
        if group[name].kind is float and isinstance(value, str) and _EXPONENT.fullmatch(value):
            value = float(value)
        values[name] = None if group[name].optional and value in NULLS else value
    return values


def _describe(declared: Declaration) -> Any:
    """Typing is dynamic so that `1` can stand for `1.0`: the declaration does the checking."""
    descriptor = ParameterDescriptor(description=declared.description, dynamic_typing=True)
    if declared.choices is not None:
        descriptor.additional_constraints = f"one of: {', '.join(declared.choices)}"
    if declared.bounds is not None:
        low, high = declared.bounds
        if declared.kind is int:
            descriptor.integer_range = [IntegerRange(from_value=int(low), to_value=int(high))]
        else:
            span = FloatingPointRange(from_value=float(low), to_value=float(high))
            descriptor.floating_point_range = [span]
    return descriptor
