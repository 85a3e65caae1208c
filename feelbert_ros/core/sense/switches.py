"""Contact switches, believed only while they change with the steps."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record

SILENT, STUCK = 3, 6  # steps, after which the user is told. A sound foot may drag for several.
UNFELT = 0.5  # seconds of stance, after which the user is told if no switch feels the ground


class Switch(Record):
    fitted: bool
    touching: bool
    swinging: bool  # its foot, by the schedule
    unchanged: int  # steps begun since it last changed
    unfelt: float  # seconds of stance since it last closed


Switches = Annotated[list[Switch], 4]


@kernel
def read_switch(switch: Switch, fitted: bool, touching: bool, swinging: bool, dt: float) -> None:
    touching = fitted and touching
    switch.unchanged += swinging and not switch.swinging and switch.unchanged < 100
    if touching != switch.touching:
        switch.unchanged = 0
    switch.unfelt = 0.0 if touching else switch.unfelt + dt * (not swinging)
    switch.fitted, switch.touching, switch.swinging = fitted, touching, swinging


@kernel
def vote_of(switch: Switch) -> float:
    """1 for a contact and −1 against, or 0 if it has missed a step or a long stance."""
    if not switch.fitted or switch.unchanged > switch.swinging or switch.unfelt > UNFELT:
        return 0.0
    return 1.0 if switch.touching else -1.0


@kernel
def implausible_switches(switches: Switches, roughness: float) -> int:
    """A bit for each. A foot may be too light to feel, or on rough ground rest on its shank."""
    unfelt, found = roughness == 0.0, 0
    for switch in switches:
        unfelt = unfelt and switch.unfelt > UNFELT
    for leg in range(4):
        switch = switches[leg]
        still = switch.unchanged > (STUCK if switch.touching else SILENT) * (1.0 + 5.0 * roughness)
        limps = switches[3 - leg].unchanged >= SILENT > switches[leg ^ 1].unchanged
        still = still and not (limps and switch.touching)  # a whole diagonal that drags is the gait
        found |= (1 << leg) if switch.fitted and (still or unfelt) else 0
    return found


@kernel
def seat_switch(switch: Switch) -> None:
    switch.unchanged, switch.unfelt = 0, 0.0
