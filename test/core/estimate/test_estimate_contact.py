"""The contact probability."""

import pytest

from feelbert_ros.core.estimate.contact import (
    SURE,
    Contact,
    fuse,
    is_down,
    is_planted,
    odds_of_force,
    odds_of_schedule,
)
from feelbert_ros.core.maths.vectors import UP

from support.blocks import DT


def judged(swinging, progress, weight, falling=0.0, vote=0.0):
    contact = Contact()
    for _ in range(15):
        odds = odds_of_schedule(contact, swinging, progress, DT)
        fuse(contact, odds + odds_of_force(weight * UP, -falling * UP), vote)
    return contact


@pytest.mark.parametrize(
    ("cues", "down"),
    [
        ((False, 1.0, 0.5), True),
        ((False, 1.0, 0.5, 0.0, -1.0), True),
        ((False, 1.0, 0.0, 0.5), False),
        ((True, 0.4, 0.5), False),
        ((True, 0.97, 0.5), True),
        ((True, 0.97, 0.0), False),
    ],
    ids=["stance", "a dead switch", "a hole", "a stub", "early", "late"],
)
def test_no_one_cue_decides(cues, down):
    assert is_down(judged(*cues)) == down


def test_a_foot_is_not_trusted_in_the_tick_in_which_it_lands():
    contact = judged(True, 0.9, 0.0)
    for planted in (False, True):
        fuse(contact, 2.0 * SURE, 1.0)
        assert is_down(contact) and is_planted(contact) == planted
