"""Taking the robot from its built-in controller, and offering it back.

Each procedure is a generator, which yields while it waits.
"""

from __future__ import annotations

import contextlib
import json
from collections import deque
from collections.abc import Callable, Generator
from typing import TypeVar

from feelbert_ros.go2.driver.feed import Feed
from feelbert_ros.go2.driver.identity import ONLY_GO2, strangeness
from feelbert_ros.go2.driver.rivals import RECENT, Rivals
from feelbert_ros.go2.wire import calls
from feelbert_ros.go2.wire.calls import SPORT, SUCCESS, SWITCHER, Request, Response
from feelbert_ros.go2.wire.layout import COMMAND_TOPIC, STATE_TOPIC
from feelbert_ros.robot.robot import Robot, anatomy_of

T = TypeVar("T")
Procedure = Generator[None, None, T]

# Seconds.
FIRST_STATE, LISTENING, FRESH = 5.0, 1.0, 0.2
ANSWER, SIMULATORS_ANSWER = 5.0, 1.0
LYING_DOWN, SETTLING, RELEASING = 10.0, 0.7, 12.0
ASK_AGAIN, ORDER_AGAIN = 0.25, 3.0
WATCHDOG = 20.0

SLOWEST = 90.0  # states a second
DOWN = 0.19  # m from the hips to the lowest foot: 0.28 when standing, and 0.11 when lying

RIVAL = (
    f"something else writes {COMMAND_TOPIC}: end that program, which may be another "
    "`feelbert go2`, or the watchdog of one that was killed a moment ago"
)


class Refusal(Exception):
    """Why the driver does not start, and what to do."""


class Cancelled(Exception):
    pass


def silence(feed: Feed, real: bool) -> str:
    """What to say if no state has come."""
    if feed.trouble:
        return feed.absence()
    if real:
        return (
            f"there is nothing on {STATE_TOPIC}: check that the robot is an EDU and is on, that "
            "the cable is in this interface, that this has an address such as 192.168.123.99/24, "
            "that no firewall stops UDP, and that the domain is 0"
        )
    return (
        f"there is nothing on {STATE_TOPIC} on loopback: start unitree_mujoco in the same domain, "
        "ask for the mock with `sim`, or name the robot's network `interface`"
    )


def objection(robot: Robot, feed: Feed, now: float) -> str | None:
    """Why a robot that has sent these states is not to be driven."""
    if now - feed.crowded < LISTENING:
        return f"two robots or simulators write {STATE_TOPIC}: end one, or use another domain"
    if now - feed.time > FRESH:
        return f"{feed.absence()}; check the cable, and restart the robot"
    if (rate := feed.mean_rate(now)) < SLOWEST:
        return (
            f"only {rate:.0f} states come a second, and walking needs {SLOWEST:.0f} at the least: "
            "use a cable, and a computer that has nothing else to do"
        )
    return strangeness(robot, feed.reader, feed.state)


class Handover:
    """Set `now` before each step of a procedure, and send what it leaves in `requests`."""

    def __init__(self, robot: Robot, feed: Feed, rivals: Rivals, real: bool, first_id: int) -> None:
        self.now = 0.0
        self.doing = "listening"
        self.requests: deque[tuple[str, bytes]] = deque()  # each with its service
        self.notes: deque[str] = deque()
        self.owed = ""  # the mode that was asked to let go
        self.cancelled = False
        self.veto = ""  # the operator has asked for damping, so nothing is to be asked to move
        self.guarded = False  # the watchdog can reach the robot
        self._robot, self._feed, self._rivals, self._real = robot, feed, rivals, real
        self._next_id = first_id
        self._awaited: dict[tuple[int, int], Response | None] = {}

    def hear(self, sample: bytes) -> None:
        with contextlib.suppress(ValueError):
            response = Response.unpack(sample)
            if response[:2] in self._awaited:
                self._awaited[response[:2]] = response

    def listen(self) -> Procedure[None]:
        feed = self._feed
        if not (yield from self._until(lambda: feed.count > 0, FIRST_STATE)):
            raise Refusal(silence(feed, self._real))
        yield from self._until(lambda: False, LISTENING)
        if problem := objection(self._robot, feed, self.now):
            raise Refusal(problem)

    def take_over(self) -> Procedure[None]:
        """On a robot, one writer of commands may be the built-in controller, if that is on."""
        writers = self._rivals.since(self._feed.began)
        if writers > self._real:
            raise Refusal(RIVAL)
        if not (yield from self._until(lambda: self.guarded, WATCHDOG)):
            raise Refusal("the watchdog cannot hear the robot, so nothing was sent")
        self.doing = "asking the motion switcher"
        mode = yield from self._mode(ANSWER if self._real else SIMULATORS_ANSWER)
        if mode is None and self._real:
            raise Refusal(
                "the motion switcher does not answer, so the built-in controller may be running: "
                "wait until the robot has started, or update its firmware"
            )
        if mode is None:
            self.notes.append("no motion switcher answers, so this is taken for a simulator")
        if self._rivals.since(self._feed.began) > bool(self._real and mode):
            raise Refusal(RIVAL)
        if mode:
            yield from self._lay_down()
            yield from self._release(mode)

    def give_back(self) -> Procedure[str | None]:
        """What went wrong, if anything did."""
        self.doing, self.cancelled = f"offering the robot back to its mode '{self.owed}'", False
        name = json.dumps({"name": self.owed})
        response = yield from self._call(calls.SELECT_MODE, name, 2.0 * ANSWER, ORDER_AGAIN)
        if response is not None and response.code == SUCCESS:
            self.notes.append(f"the robot is back in its mode '{self.owed}', and may stand up")
            return None
        answer = "no answer" if response is None else f"error {response.code}"
        return f"the robot did not take its mode '{self.owed}' back ({answer}): restart it"

    def _mode(self, patience: float) -> Procedure[str | None]:
        """The built-in controller's name, which is empty once it has let go."""
        response = yield from self._call(calls.CHECK_MODE, "{}", patience, ASK_AGAIN)
        if response is None:
            return None
        try:
            data = json.loads(response.data)
            name, form = data["name"], str(data.get("form", "0"))
        except (ValueError, TypeError, KeyError):
            name = None
        if response.code != SUCCESS or not isinstance(name, str):
            answer = f"code {response.code}, {response.data[:80]!r}"
            raise Refusal(
                f"the motion switcher does not tell its mode ({answer}): restart the robot"
            )
        if form not in ("0", "") or name.endswith("-w"):
            raise Refusal(f"the motion switcher says that the robot has wheels: {ONLY_GO2}")
        return name

    def _lay_down(self) -> Procedure[None]:
        """The joints are believed, and not the answer: a robot that is let go standing drops."""
        self.doing, end = "having the built-in controller lie down", self.now + LYING_DOWN
        while self.now < end:
            if self.veto:
                raise Refusal(f"{self.veto}: the built-in controller was left in charge")
            self._send(SPORT, calls.STAND_DOWN, "{}")
            if (yield from self._until(self._is_down, ORDER_AGAIN)):
                yield from self._until(lambda: False, SETTLING)
                if self._is_down():
                    return
        raise Refusal(
            "the built-in controller did not lie down, and was left in charge: "
            "lay the robot down with its remote, and start again"
        )

    def _release(self, mode: str) -> Procedure[None]:
        self.doing, self.owed = "having the built-in controller let go", mode
        end, due = self.now + RELEASING, self.now
        while self.now < end:
            if self.now >= due:
                self._send(SWITCHER, calls.RELEASE_MODE, "{}")
                due = self.now + ORDER_AGAIN
            yield from self._until(lambda: False, RECENT)
            if (yield from self._mode(1.0)) == "":
                if (yield from self._until(lambda: not self._rivals.active(self.now), ANSWER)):
                    return
                raise Refusal(RIVAL)
        raise Refusal("the built-in controller did not let go: restart the robot")

    def _is_down(self) -> bool:
        motion = self._feed.motion
        if motion is None or self.now - self._feed.time > FRESH:
            return False
        hip = anatomy_of(self._robot).legs[0].pivots[1]
        return bool(hip[2] - self._robot.foot_positions(motion[0])[:, 2].min() < DOWN)

    def _call(
        self, api: int, parameter: str, patience: float, again: float
    ) -> Procedure[Response | None]:
        """Ask the switcher until it answers, as a request that precedes discovery is lost."""

        def answer() -> Response | None:
            given = [each for each in self._awaited.values() if each and each.code != calls.BUSY]
            return min(given, key=lambda each: each.code != SUCCESS, default=None)

        end, self._awaited = self.now + patience, {}
        while self.now < end and answer() is None:
            self._awaited[self._send(SWITCHER, api, parameter), api] = None
            yield from self._until(lambda: answer() is not None, min(again, end - self.now))
        return answer() or next(filter(None, self._awaited.values()), None)

    def _send(self, service: str, api: int, parameter: str) -> int:
        self._next_id += 1
        self.requests.append((service, Request(self._next_id, api, parameter).pack()))
        return self._next_id

    def _until(self, done: Callable[[], bool], patience: float) -> Procedure[bool]:
        end = self.now + patience
        while not self.cancelled:
            if done():
                return True
            if self.now >= end:
                return False
            yield
        raise Cancelled
