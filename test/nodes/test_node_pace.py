"""When the controller ticks and the free-running simulator steps, on clocks turned by hand."""

import numpy as np
import pytest

from feelbert_ros.nodes.controller.pace import Gatherer, Pacer
from feelbert_ros.nodes.simulator.free import FreeRun, slices_of

P = 10_000_000  # ns
NAMES = [bytes([index]) for index in range(12)]


def ticks_for(arrivals, periods=1000, reply=None):
    """Tick times for readings at `arrivals`, and `reply` after each tick. All in periods."""
    pacer, now, ticks = Pacer(P), 0, []
    pending = sorted(round(P * time) for time in arrivals)
    while now < periods * P:
        if pending and pending[0] <= pacer.deadline(now):
            now = max(now, pending.pop(0))
            pacer.arrived(now)
        else:
            now = max(now, pacer.deadline(now))
            pacer.ticked(now)
            ticks.append(now / P)
            if reply is not None:
                pending.append(now + round(reply * P))
    return np.array(ticks)


def waits(arrivals, ticks):
    return ticks[np.searchsorted(ticks, arrivals - 1e-6)] - arrivals


@pytest.mark.parametrize("phase", [0.1, 0.5, 0.9])
@pytest.mark.parametrize(
    ("interval", "jitter"), [(1.0, 0.0), (1.0, 0.2), (0.93, 0.05), (1.001, 0.0), (1.08, 0.1)]
)
def test_readings_at_about_the_rate_are_each_answered_at_once(interval, jitter, phase):
    noise = np.random.default_rng(0).uniform(-jitter, jitter, 1100)
    arrivals = phase + interval * np.arange(1, 1101) + noise
    ticks, settled = ticks_for(arrivals), arrivals[60:900]
    assert waits(settled, ticks).max() < 1e-6
    assert np.sum((ticks > settled[0] - 1e-6) & (ticks < settled[-1] + 1e-6)) == len(settled)


@pytest.mark.parametrize(
    "arrivals",
    [
        *(0.03 + np.arange(0.0, 1000.0, interval) for interval in (0.1, 0.5, 0.77, 1.3, 2.0, 7.0)),
        *(
            np.add.outer(np.arange(0.4, 1000.0, size), 0.01 * np.arange(size)).ravel()
            for size in (2, 3, 5)
        ),
        [],
    ],
)
def test_readings_that_are_faster_slower_or_in_bursts_leave_the_rate_alone(arrivals):
    assert np.diff(ticks_for(arrivals)) == pytest.approx(1.0)


@pytest.mark.parametrize("reply", [0.02, 0.3, 0.7])
def test_a_driver_that_replies_to_each_command_does_not_race_the_controller(reply):
    periods = np.diff(ticks_for([], reply=reply))
    assert periods.mean() == pytest.approx(1.0, abs=0.01)
    assert np.sum(np.abs(periods - 1.0) > 1e-6) <= 8 and periods.max() < 1.0 + 1e-6


def test_ticks_go_on_through_a_silence_and_find_the_readings_again():
    arrivals = np.concatenate([np.arange(0.3, 100), np.arange(101.3, 200), np.arange(250.6, 400)])
    ticks = ticks_for(arrivals, 400)
    assert np.diff(ticks).max() == pytest.approx(1.5)
    assert np.diff(ticks[(ticks > 200) & (ticks < 250)]) == pytest.approx(1.0)
    assert waits(arrivals[30:], ticks).max() < 1e-6


def test_at_a_high_rate_a_late_reading_is_awaited_for_several_periods_but_only_once():
    period = P // 5
    pacer = Pacer(period)
    for now in range(0, 40 * period, period):
        pacer.arrived(now)
        pacer.ticked(now)
    assert pacer.deadline(now) == now + 15_000_000
    pacer.ticked(now := pacer.deadline(now))
    assert pacer.deadline(now) == now + period


def test_readings_that_speed_up_are_soon_let_go():
    ticks = ticks_for([*np.arange(0.3, 100), *np.arange(100, 300, 0.1)], 300)
    assert np.diff(ticks[ticks > 104]) == pytest.approx(1.0)


def test_a_clock_that_is_set_back_ticks_at_once():
    pacer = Pacer(P)
    pacer.ticked(50 * P)
    assert pacer.deadline(50 * P) == 51 * P and pacer.deadline(3) == 3
    pacer.ticked(3)
    assert pacer.deadline(3) == P + 3


def test_a_split_reading_is_whole_at_its_last_part_wherever_listening_began():
    gatherer, wholes = Gatherer(NAMES, P), []
    for period in range(3):
        for leg in range(2 if period == 0 else 0, 4):
            now = period * P + leg * P // 50
            assert not gatherer.completes([b"head"], now)
            if gatherer.completes(NAMES[3 * leg : 3 * leg + 3], now):
                wholes.append((period, leg))
    assert wholes == [(1, 3), (2, 3)]


class World:
    def __init__(self):
        self.wall, self.command = 0.0, "none"
        self.steps, self.reports, self.warnings = [], [], []
        self.warn = self.warnings.append
        self.run = FreeRun(self, P, slices_of(100.0), lambda: self.wall, lambda: 0)
        self.run.wake()

    def step(self):
        self.steps.append(self.command)

    def report(self, now):
        self.reports.append(len(self.steps))

    def wake_at(self, wall):
        self.alarm = wall

    def answer(self, wall, command):
        self.wall = wall
        self.run.answer(0, lambda: setattr(self, "command", command))

    def wake(self, late=0.0):
        self.wall = self.alarm + late
        self.run.wake()


def test_a_free_run_applies_each_command_no_sooner_than_it_arrived():
    world = World()
    world.answer(0.0005, "a")
    world.wake()
    world.wake()
    world.answer(0.0265, "b")
    world.wake()
    assert world.steps == ["none", *"a" * 13, "b"] and world.reports == [0, 5, 10, 15]


def test_a_free_run_catches_up_after_a_stall_and_says_when_it_cannot():
    world = World()
    world.wake(late=0.035)
    assert world.reports[-1] == 20 and world.alarm == pytest.approx(0.05) and not world.warnings
    world.wake(late=10.0)
    assert world.reports[-1] == 25 and 0.0 < world.alarm - world.wall < 0.021
    assert "cannot keep up" in world.warnings[0]
