"""Contact switches."""

import pytest

from feelbert_ros.core.sense.switches import Switch, implausible_switches, read_switch, vote_of

from support.blocks import DT


def stepped(stuck, steps):
    """The first is `stuck` at that value, if any."""
    switches = [Switch() for _ in range(4)]
    for swinging in ([True] * 15 + [False] * 15) * steps:
        for leg, switch in enumerate(switches):
            read_switch(switch, True, not swinging if leg or stuck is None else stuck, swinging, DT)
    return switches


def test_sound_ones_vote():
    switches = stepped(None, 10)
    assert vote_of(switches[0]) == 1.0 and not implausible_switches(switches, 0.0)


def test_a_diagonal_that_drags_is_not_taken_for_two_that_stick():
    switches = stepped(True, 10)
    switches[3] = switches[0]
    assert not implausible_switches(switches, 0.0)
    assert implausible_switches([switches[0]] * 4, 0.0) == 0b1111


@pytest.mark.parametrize("stuck", [False, True])
def test_one_that_sticks_loses_its_vote_first_and_is_named_later(stuck):
    assert vote_of(stepped(stuck, 2)[0]) == 0.0 and not implausible_switches(stepped(stuck, 2), 0.0)
    assert implausible_switches(stepped(stuck, 8), 0.0) == 1
    assert not implausible_switches(stepped(stuck, 8), 1.0)  # a shank may rest on an edge


def test_a_light_diagonal_is_not_blamed_when_the_one_that_bore_the_weight_lifts():
    switches = [Switch() for _ in range(4)]
    for lifted in [False] * 100 + [True] * 5:
        for switch, bears in zip(switches, (True, False, False, True), strict=True):
            read_switch(switch, True, bears and not lifted, bears and lifted, DT)
    assert not implausible_switches(switches, 0.0)
