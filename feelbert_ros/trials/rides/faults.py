"""The situation in which something really is wrong, and must be named."""

from __future__ import annotations

from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import codes_of
from feelbert_ros.core.model import ports
from feelbert_ros.trials.rides.judge import MISSED_FAULT, RideOver
from feelbert_ros.trials.rides.loop import SAMPLE
from feelbert_ros.trials.rides.rider import Rider

THIGH, KNEE = 1, 2
FAULTS = ((KNEE, "limp"), (KNEE, "dead"), (KNEE, "jammed"), (KNEE, "frozen"), (THIGH, "jammed"))
PATIENCE = 2.0  # times as long as it should take, after which nobody waits


def failed_joint(rider: Rider) -> None:
    """In a walk. It ends the ride."""
    rider.take_up(Command(rider.between(0.6, 1.0) * rider.walk))
    rider.loop.wait(rider.between(0.5, 1.0))
    part, how = FAULTS[int(rider.chance.integers(len(FAULTS)))]
    joint, since = 3 * int(rider.chance.integers(4)) + part, rider.time
    allowed = rider.promise.naming * max(1.0, rider.size.speed, rider.cycle)
    rider.plant.fail(joint, how)
    rider.judge.excused = True
    while rider.time < since + PATIENCE * allowed and not rider.now.warnings & ports.FAILED:
        rider.loop.wait(SAMPLE)
    taken, names = rider.time - since, rider.outfit.rig.robot.joint_names
    fault, blamed = f"{names[joint]} was {how}", codes_of(rider.loop.result).failed_joint
    if not rider.now.warnings & ports.FAILED:
        rider.judge.note(MISSED_FAULT, f"{fault}, and was not named in {taken:.1f} s")
    elif blamed != joint:
        rider.judge.note(MISSED_FAULT, f"{fault}, but {names[blamed]} was named")
    else:
        rider.naming_times.append(round(taken, 3))
        if taken > allowed:
            rider.judge.note(MISSED_FAULT, f"{fault}, and took {taken:.1f} s to name")
    raise RideOver
