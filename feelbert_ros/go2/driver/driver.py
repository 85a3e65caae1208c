"""The driver: from the first state that it hears to the last request that it makes.

Tell it what arrives, send what `answer` returns, and `review` when due. Times are seconds on a
clock that never goes back.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from feelbert_ros.control.controller import Controller, is_compiled, retune
from feelbert_ros.control.engine import NATIVE
from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result, codes_of
from feelbert_ros.core.model import ports
from feelbert_ros.go2.driver.feed import Feed
from feelbert_ros.go2.driver.handover import Cancelled, Handover, Procedure, Refusal
from feelbert_ros.go2.driver.identity import check_urdf
from feelbert_ros.go2.driver.pilot import Pilot
from feelbert_ros.go2.driver.rivals import Rivals
from feelbert_ros.go2.driver.tuning import tuned
from feelbert_ros.go2.driver.vitals import Vitals
from feelbert_ros.go2.wire import remote
from feelbert_ros.go2.wire.command import DAMPING, CommandWriter
from feelbert_ros.go2.wire.layout import COMMAND_TOPIC, STATE_TOPIC
from feelbert_ros.go2.wire.state import REMOTE, StateReader
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.nodes import Go2Settings
from feelbert_ros.settings.transmission import Transmission

# Seconds.
REPEAT = 0.003  # without a state, after which the last command is sent again
REVIEW, VITALS = 0.01, 0.1
LATE, STALE, GONE = 0.03, 0.09, 20.0  # without news: a warning, damping, and the end
STALL = 0.05  # between two answers. It is under the watchdog's, so the two never disagree
FOLDED = 0.3  # without motion, after which a robot that lies down is down
LONGEST_DESCENT = 8.0
LAST_DAMPING, LAST_DAMPING_FROM_UP = 0.5, 1.5
LINGER = 1.0  # for which a warning outlasts its cause

RESTART = "Start or `stand` gets up"


class Driver:
    def __init__(
        self, robot: Robot, config: Config, settings: Go2Settings, *, real: bool, first_id: int = 0
    ) -> None:
        """`real` is whether a robot could be listening. Requests are numbered from `first_id`."""
        check_urdf(robot)
        if not Transmission.of(config).is_direct:
            raise ValueError("a Go2 takes no `motor_offsets`, `motor_scales` or `knee_coupling`")
        self.config = tuned(config)
        self.controller = Controller(robot, self.config)
        if real and not is_compiled(self.controller):
            raise ValueError(
                "a real Go2 needs the compiled tick, as plain Python cannot keep its period of "
                f"2 ms. It is not compiled: {NATIVE.obstacle}"
            )
        self.reader = StateReader(robot.joint_names)
        self.feed, self.rivals = Feed(self.reader, STALE), Rivals()
        self.handover = Handover(robot, self.feed, self.rivals, real, first_id)
        self.pilot, self.vitals = Pilot(settings), Vitals(self.reader, settings)
        self.command = Command()  # of the last tick
        self.result: Result | None = None
        self.commanding = self.ending = self.over = False
        self.failure: str | None = None  # why it did not start, or did not end as it should

        self._robot, self._threshold = robot, settings.contact_force
        self._timeout = settings.command_timeout
        self._writer = CommandWriter(robot.joint_names)
        # While it sends damping and not the controller's output: the state, and the reason.
        self._limp: tuple[str, str] | None = ("waiting", f"limp; {RESTART}")
        self._damped_for: str | None = None
        self._mode = "waiting"  # the controller's
        self._message, self._fresh = DAMPING, False
        self._now = self._sent = self._ticked = self._reviewed = self._examined = -math.inf
        self._sinking = self._moved = self._limp_since = -math.inf
        self._warned: dict[str, float] = {}
        self._life = self._live()

    @property
    def status(self) -> tuple[str, str]:
        """One of the controller's states, and the reason for it."""
        if self.over:
            return "halted", self.failure or "the driver has ended"
        if not self.commanding:
            return "waiting", self.handover.doing
        if self._limp is not None or self.result is None:
            return self._limp or ("standing_up", "asked to stand up")
        return self._mode, self.result.reason

    @property
    def upright(self) -> bool:
        return self._limp is None and self._mode in ("standing", "walking")

    @property
    def warnings(self) -> list[str]:
        return list(self._warned)

    def contacts(self) -> list[bool] | None:
        """Only if asked for: owners report foot sensors that read anything from 13 to 94."""
        if (threshold := self._threshold) is None:
            return None
        return [force > threshold for force in self.reader.foot_forces(self.feed.state)]

    def ask(self, command: Command, now: float) -> None:
        """Its speeds lapse after `command_timeout`, and its posture stays."""
        self.pilot.ask(command, now + self._timeout)

    def stand(self) -> None:
        self._get_up(self.controller.stand)

    def recover(self) -> None:
        """From the side or the back."""
        self._get_up(self.controller.recover)

    def _get_up(self, request: Callable[[], None]) -> None:
        if hindrance := self._hindrance():
            raise ValueError(f"the robot may not stand up: {hindrance}")
        request()
        self.pilot.excuse_remote()
        if self._limp is not None:
            self._limp, self.result, self._mode = None, None, "standing_up"
        self._sinking = -math.inf

    def lie_down(self) -> None:
        """Come to a stand, fold the legs, and go limp."""
        if self.status[0] == "halted":
            raise ValueError("the robot is halted: call `stand` before `lie_down`")
        if self._limp is None and self._sinking == -math.inf:
            self.controller.lie_down()
            self._sinking = self._moved = self._now

    def stop(self) -> None:
        """Hold the legs where they are. A limp robot stays limp."""
        if self._limp is None:
            self.controller.stop()
            self._sinking = -math.inf

    def damp(self, cause: str = "damped on request") -> None:
        """At once, and until `stand`. A built-in controller that has the robot is left alone."""
        self._go_limp("halted", f"{cause}; {RESTART}")
        self.handover.veto = self._damped_for = cause

    def end(self, failure: str | None = None) -> None:
        """Lie down, damp, and offer the robot back. `over` says when that is done."""
        self.failure = self.failure or failure
        if not self.ending:
            self.ending = self.handover.cancelled = True

    def retune(self, config: Config) -> None:
        config = tuned(config, self.config.rate)
        retune(self.controller, config)
        self.config = config

    def warn(self, text: str) -> None:
        self._warned[text] = self._now

    def hear_state(self, state: bytes, sender: int, now: float) -> None:
        self._keep_time(now)
        if self.feed.put(state, sender, now, self.upright):
            self._fresh = True
            if (word := self.pilot.hear(state[REMOTE], now)) is not None:
                self._obey(word)

    def hear_command(self, command: bytes, sender: int, now: float) -> None:
        """Someone else's."""
        self.rivals.hear(sender, now)
        if self.commanding:
            other = "the watchdog, or something else," if command == DAMPING else "something else"
            self._fault(f"{other} wrote {COMMAND_TOPIC}")

    def patience(self, now: float) -> float:
        """How long to wait for a state before the next `answer`."""
        return max(self._sent + REPEAT - now, 0.0) if self.commanding else REVIEW

    def answer(self, now: float) -> bytes | None:
        """The command to send now, if there is one."""
        self._keep_time(now)
        fresh, self._fresh = self._fresh, False
        if not self.commanding:
            return None
        if fresh:
            self._tick(now)
        elif now - self._sent < REPEAT - 1e-6:
            return None
        self._sent = now
        return self._message

    def review_due(self, now: float) -> bool:
        return now - self._reviewed > 0.9 * REVIEW

    def review(self, now: float) -> None:
        """All that need not be done for each state."""
        self._reviewed = self.handover.now = now
        if self.feed.count and now - self._examined >= VITALS:
            self._examined = now
            self.vitals.look(self.feed.state, now)
        if self.commanding:
            self._watch(now)
        self._warned = {text: t for text, t in self._warned.items() if now - t < LINGER}
        self._warned.update(dict.fromkeys(self._troubles(now), now))
        next(self._life, None)

    def _keep_time(self, now: float) -> None:
        """Before any news is taken, so that the gait never carries on over a long gap."""
        last, self._now = self._now, now
        if self.commanding:
            if now - last > STALL:
                self._fault(f"this computer left the driver waiting for over {1e3 * STALL:g} ms")
            elif now - self.feed.time > STALE:
                self._fault(self.feed.absence())

    def _tick(self, now: float) -> None:
        assert self.feed.motion is not None
        angles, rates, imu = self.feed.motion
        elapsed, self._ticked = min(now - self._ticked, GONE), now
        self.command = self.pilot.command(now, self.upright)
        self.result = result = self.controller.step(
            self.command, angles, self.contacts(), joint_velocities=rates, imu=imu, elapsed=elapsed
        )
        self._mode = result.state
        if self._limp is None:
            self._message = self._writer.write(result)

    def _obey(self, word: int) -> None:
        try:
            if word == remote.DAMP:
                self.damp("damped by L2+B on the remote")
            elif word == remote.LIE_DOWN:
                self.lie_down()
            else:
                self.stand()
        except ValueError as error:
            self.warn(str(error))

    def _hindrance(self) -> str | None:
        if self.ending:
            return "the driver is ending"
        if not self.commanding:
            return f"the driver is still {self.handover.doing}"
        if self.pilot.remote.holds(remote.DAMP):
            return "L2+B is held on the remote"
        if self._now - self.feed.time > LATE:
            return self.feed.absence()
        if self.rivals.active(self._now):
            return f"something else writes {COMMAND_TOPIC}"
        return self.vitals.danger

    def _fault(self, cause: str) -> None:
        """A robot that is limp already has nothing to be stopped from."""
        self.warn(cause)
        if self._limp is None:
            self.damp(cause)

    def _go_limp(self, state: str, reason: str) -> None:
        if self._limp is None:
            self._limp_since = self._now
        self.controller.damp()
        self._limp, self._message, self._sinking = (state, reason), DAMPING, -math.inf

    def _come_down(self, cause: str) -> None:
        if self._is_rolling():  # it is on the ground already
            self.damp(f"damped while rolling over, as {cause}")
            return
        try:
            self.lie_down()
        except ValueError:  # legs that have halted cannot fold
            self.damp(f"damped while halted, as {cause}")

    def _is_rolling(self) -> bool:
        driven = self._limp is None and self.commanding
        return driven and self.result is not None and codes_of(self.result).mode == ports.RIGHTING

    def _watch(self, now: float) -> None:
        if now - self.feed.time > GONE:
            self.end(f"{self.feed.absence()}, for {GONE:g} s")
        if self._limp is not None or self.result is None:
            return
        danger = self.vitals.danger
        if self._mode == "waiting":  # the controller would start again by itself
            self.damp(self.result.reason)
        elif self._sinking == -math.inf:
            if danger or self.ending:
                self._come_down(danger or "the driver is ending")
        elif self._mode == "halted":
            self._sinking = -math.inf
        elif now - self._sinking > LONGEST_DESCENT:
            self.damp(f"the robot did not lie down within {LONGEST_DESCENT:g} s")
        elif self._mode != "lying_down" or self.result.velocity.any():
            self._moved = now
        elif now - self._moved > FOLDED:
            outlook = danger or ("the driver is ending" if self.ending else RESTART)
            self._go_limp("lying_down", f"lying, and limp; {outlook}")

    def _troubles(self, now: float) -> Iterator[str]:
        yield from self.vitals.warnings
        if self.vitals.danger:
            yield self.vitals.danger
        if self.commanding:
            if now - self.feed.time > LATE:
                yield f"the robot's state is over {1e3 * LATE:g} ms late"
            if now - self.feed.crowded < LINGER:
                yield f"a second robot or simulator writes {STATE_TOPIC}, and is ignored"
            yield from self.pilot.warnings(now, self.upright)
            yield from () if self.result is None else self.result.warnings

    def _live(self) -> Procedure[None]:
        handover = self.handover
        try:
            yield from handover.listen()
            if self.vitals.danger:
                raise Refusal(self.vitals.danger)
            self._take_rate(round(self.feed.mean_rate(self._now), -1))
            yield from handover.take_over()
        except Refusal as refusal:
            self.end(str(refusal))
        except Cancelled:
            pass
        self.commanding = not self.ending
        while self.commanding and not (self.ending and self._limp is not None):
            yield
        while self.commanding and self._now - self._limp_since < LAST_DAMPING_FROM_UP:
            yield
        end = self._now + LAST_DAMPING
        while self.commanding and self._now < end:
            yield
        keep = self._reason_to_keep()
        self.commanding, handover.doing = False, "ending"
        if handover.owed and keep:
            handover.notes.append(
                f"the robot is not offered back to its mode '{handover.owed}', which would stand "
                f"it up ({keep}): restart it to have that mode again"
            )
        elif handover.owed:
            yield  # for the watchdog to be stood down first
            self.end((yield from handover.give_back()))
        self.over = True

    def _take_rate(self, rate: float) -> None:
        if rate != self.config.rate:
            self.config = tuned(self.config, rate)
            self.controller = Controller(self._robot, self.config)

    def _reason_to_keep(self) -> str | None:
        if self._limp is not None and self._limp[0] == "halted":
            return self._damped_for
        if self.commanding and self._now - self.feed.time > STALE:
            return self.feed.absence()
        return self.vitals.danger
