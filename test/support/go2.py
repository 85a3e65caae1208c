"""The driver, its watchdog and the mock in one loop, in simulated time."""

import pytest

from feelbert_ros import Command, Config
from feelbert_ros.control.result import codes_of
from feelbert_ros.go2.driver.driver import Driver
from feelbert_ros.go2.driver.guard import BEAT, REST, Guard
from feelbert_ros.go2.driver.identity import shipped_go2
from feelbert_ros.go2.wire.calls import Request
from feelbert_ros.go2.wire.command import DAMPING
from feelbert_ros.settings.nodes import Go2Settings

pytest.importorskip("mujoco")

from feelbert_ros.go2.mock.robot import IDLE_REMOTE, MockGo2  # noqa: E402
from feelbert_ros.plants.conditions import Conditions  # noqa: E402

ROBOT, WATCHDOG, RIVAL = 1, 2, 3  # senders


class Yard:
    """By default the robot lies released, which saves the time of a handover.

    `spoil` maps each state, to None for one that is lost. `rivals()` names who else writes
    commands now. `serve` answers requests. The driver is "running", "frozen" or "killed".
    """

    def __init__(self, mode="", *, real=False, rate=250.0, flaws=None, config=None, **settings):
        self.mock = MockGo2(Conditions(flaws=flaws), mode=mode, rate=rate)
        self.driver = Driver(shipped_go2(), config or Config(), Go2Settings(**settings), real=real)
        self.driver.handover.guarded = True
        self.guard, self.process, self.rate = Guard(), "running", rate
        self.spoil, self.rivals, self.serve = (lambda state: state), tuple, self.mock.serve
        self.asked = None  # a command that is repeated, as on `cmd_vel`
        self.commands, self.guarded, self.requests = [], [], []  # each with its time
        self.warnings = {}  # when each first showed
        self._others = []

    @property
    def now(self):
        return self.mock.time

    @property
    def truth(self):
        return self.mock.plant.truth()

    @property
    def state(self):
        return self.driver.status[0]

    @property
    def reason(self):
        return self.driver.status[1]

    @property
    def codes(self):
        return codes_of(self.driver.result)

    @property
    def limp(self):
        return self.commands[-1][1] == DAMPING

    def calls(self):
        """The services and APIs that were called, less repeats."""
        return list(dict.fromkeys((service, request.api) for _, service, request in self.requests))

    def step(self):
        state, beats = self.spoil(self.mock.step()), b""
        if self.process == "running" and not self.driver.over:
            beats = self._turn(state, self.now)
        if not self.guard.over and self.guard.look(beats, self.process == "killed", self.now):
            self.guarded.append(self.now)
            self.mock.hear(DAMPING)
            self._others = [(DAMPING, WATCHDOG)]

    def _turn(self, state, now):
        driver, beat = self.driver, b""
        if state is not None:
            driver.hear_state(state, ROBOT, now)
        if (command := driver.answer(now)) is not None:
            self.commands.append((now, command))
            self.mock.hear(command)
        if driver.review_due(now):
            for other, sender in [*self._others, *((b"", each) for each in self.rivals())]:
                driver.hear_command(other, sender, now)
            self._others = []
            if self.asked is not None:
                driver.ask(self.asked, now)
            driver.review(now)
            beat = BEAT if driver.commanding else REST
            self.warnings = dict.fromkeys(driver.warnings, now) | self.warnings
        while driver.handover.requests:
            service, request = driver.handover.requests.popleft()
            self.requests.append((now, service, Request.unpack(request)))
            if (response := self.serve(service, request)) is not None:
                driver.handover.hear(response)
        return beat

    def run(self, seconds):
        for _ in range(round(seconds * self.rate)):
            self.step()

    def until(self, done, within=30.0):
        """The time that it took."""
        began = self.now
        while not done():
            assert self.now - began < within, (self.driver.status, self.warnings)
            self.step()
        return self.now - began

    def hold(self, buttons=0, **sticks):
        self.mock.remote = IDLE_REMOTE._replace(buttons=buttons, **sticks)

    def press(self, buttons):
        self.hold(buttons)
        self.run(0.1)
        self.hold()
        self.run(0.02)

    def ready(self):
        self.until(lambda: self.driver.commanding or self.driver.over)
        assert self.driver.commanding, self.driver.failure
        self.run(0.1)
        return self

    def standing(self):
        self.ready().driver.stand()
        self.until(lambda: self.state == "standing", 5.0)
        return self

    def walking(self, speed=0.5):
        self.standing().asked = Command(vx=speed)
        self.run(1.0)
        assert self.state == "walking"
        return self

    def speeds(self, seconds=1.0):
        """The true mean forward, leftward and turning speeds."""
        total = 0.0
        for _ in range(round(seconds * 50)):
            self.run(0.02)
            total += self.truth.twist[[0, 1, 5]]
        return total / round(seconds * 50)

    def refusal(self):
        """It must have sent the motors nothing."""
        self.until(lambda: self.driver.over)
        assert self.commands == [] == self.guarded
        return self.driver.failure

    def warned(self, part):
        """When."""
        (time,) = (time for text, time in self.warnings.items() if part in text)
        return time

    def assert_down(self):
        """On its belly, the right way up, and at rest."""
        self.run(2.0)  # in which limp legs let the trunk settle
        truth = self.truth
        assert truth.pose[2] < 0.14 and abs(truth.pose[3:5]).max() < 0.3
        assert abs(truth.twist[:3]).max() < 0.05
