"""What the tick takes from sight."""

import pytest

from feelbert_ros.core.feet.outlook import Outlook, heed
from feelbert_ros.core.maths.vectors import Vec3

ASKED = Vec3(0.6, -0.8, 0.5)


@pytest.mark.parametrize(
    ("limits", "top", "share"),
    [(False, 0.0, 1.0), (True, 2.0, 1.0), (True, 0.5, 0.5), (True, 0, 0)],
)
def test_it_slows_the_travel_and_never_the_turn(limits, top, share):
    outlook = Outlook(limits=limits, top_speed=top)
    assert heed(outlook, ASKED) == pytest.approx((0.6 * share, -0.8 * share, 0.5))
    assert outlook.asked == ASKED
