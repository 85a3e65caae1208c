"""What the Feet Manager remembers."""

from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.maths.vectors import UP

from support.blocks import standing


def test_a_foots_last_hold_is_on_the_ground_even_after_a_stub(go2):
    feet = standing(go2).feet
    before = last_holds(feet)
    for foot in feet[:2]:
        foot.swinging, foot.start, foot.floor, foot.position = (
            True,
            foot.position,
            foot.position.z,
            UP,
        )
    feet[1].stubbed, feet[1].start = True, feet[1].start + 0.1 * UP
    assert last_holds(feet) == before
