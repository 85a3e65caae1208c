"""Situations that come from people: their hands and boots, and their requests."""

from __future__ import annotations

import math

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.core.model import ports
from feelbert_ros.trials.rides.rider import Rider

TAP, PUSH, RAMP, STEADY = 0.02, 0.1, 1.0, 3.0  # s
LEASH = 0.3  # m within which a Go2 is to stay
CALM = 0.4  # of a walk, at which it may be stopped dead


def start(rider: Rider) -> None:
    """Only a robot that lies may be left limp for a moment."""
    if rider.outfit.start != "standing":
        rider.loop.wait(0.4)
    rider.controller.stand()
    rider.wait_for(ports.STANDING, "it does not stand up")
    rider.loop.wait(0.6)


def tap(rider: Rider) -> None:
    """A knock from a boot."""
    rider.come_to_rest()
    _knock(rider, rider.up_to(rider.promise.tap), TAP)
    rider.judge.is_calm(rider.time - 2.0, "a tap")


def push(rider: Rider) -> None:
    rider.take_up(Command(rider.between(0.3, 1.0) * rider.walk * rider.happens(0.7)))
    rider.loop.wait(rider.between(0.0, rider.cycle))
    _knock(rider, rider.up_to(rider.promise.push), PUSH)


def lean(rider: Rider) -> None:
    """Someone leans on its side. It may step away."""
    rider.come_to_rest()
    bearing = (0.5 * math.pi + rider.between(-0.5, 0.5)) * (-1.0) ** rider.happens(0.5)
    _bear(rider, rider.towards(bearing, rider.promise.lean), rider.on_trunk(0.0, 0.0), "a lean")


def press(rider: Rider) -> None:
    """A hand on its back."""
    rider.come_to_rest()
    place = rider.on_trunk(float(rider.chance.choice([-0.2, -0.2, -0.1, 0.0, 0.2])), 0.05)
    since = _bear(rider, np.array([0.0, 0.0, -rider.promise.press]), place, "a hand on its back")
    rider.judge.stays(since, LEASH * rider.size.length, "a hand on its back")


def pull(rider: Rider) -> None:
    """A leash."""
    rider.come_to_rest()
    force = rider.towards(math.pi + rider.between(-0.4, 0.4), rider.promise.pull)
    since = _bear(rider, force, rider.on_trunk(0.0, 0.05), "a leash")
    rider.judge.stays(since, LEASH * rider.size.length, "a leash")


def stop_and_stand(rider: Rider) -> None:
    """At rest, or in the middle of a slow step."""
    rider.take_up(Command(rider.between(CALM, 1.0) * rider.walk * rider.happens(0.6)))
    rider.loop.wait(rider.between(0.0, rider.cycle))
    rider.controller.stop()
    rider.go(Command(), rider.between(0.5, 1.5))
    _stand_again(rider)


def lie_and_stand(rider: Rider) -> None:
    """It may be asked in mid-walk, and called up again before it is down."""
    rider.take_up(Command(rider.walk * rider.happens(0.5)))
    rider.controller.lie_down()
    rider.go(Command(), rider.between(0.3, 4.0))
    _stand_again(rider)


def damp_and_stand(rider: Rider) -> None:
    rider.come_to_rest()
    rider.controller.damp()
    rider.loop.wait(rider.between(1.5, 2.5))
    _stand_again(rider)


def _stand_again(rider: Rider) -> None:
    since = rider.time
    rider.controller.stand()
    rider.wait_for(ports.STANDING, "it does not stand again")
    rider.loop.wait(1.0)
    rider.judge.is_calm(since, "`stand`")


def _knock(rider: Rider, impulse: float, duration: float) -> None:
    size = rider.size
    bearing = (
        rider.between(0.0, math.tau) if rider.happens(0.5) else math.pi * (rider.happens(0.5) - 0.5)
    )
    rider.plant.push(
        rider.towards(bearing, impulse * size.mass * size.speed), duration * size.speed
    )
    rider.loop.wait(2.0)


def _bear(rider: Rider, most: np.ndarray, place: np.ndarray, cause: str) -> float:
    """A force that grows, stays and fades. Returns when it began."""
    since, force = rider.time, rider.up_to(rider.size.mass) * most
    rider.plant.apply(force, STEADY + 2.0 * RAMP, RAMP, place)
    rider.loop.wait(STEADY + 2.0 * RAMP + 0.5)
    rider.judge.is_calm(since, cause)
    return since
