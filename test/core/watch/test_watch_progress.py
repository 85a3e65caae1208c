"""Whether a robot that steps gets anywhere."""

import pytest

from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.watch.progress import Progress, bar_way, check_progress

from support.blocks import DT, standing

AHEAD = Vec3(0.4, 0.0, 0.0)


@pytest.mark.parametrize(
    ("made", "strain", "drift", "blocked"),
    [
        (0.9, 0.0, 0.0, False),
        (0.1, 0.0, 0.0, True),
        (1.0, 0.08, 0.0, True),
        (1.0, 0.08, 0.1, False),
    ],
    ids=["walking", "held", "feet that slip", "drives that drift"],
)
def test_it_is_blocked_if_it_is_held_or_strained(go2, made, strain, drift, blocked):
    trunk, progress = standing(go2).trunk, Progress(strains=[(strain, 0.0, 0.0)] * 4, drift=drift)
    for _ in range(300):
        check_progress(progress, AHEAD, made * AHEAD, AHEAD, 0.0, trunk, DT)
    assert (progress.stalled > 1.0) == blocked


@pytest.mark.parametrize(("asked", "barred"), [(0.5 * AHEAD, True), (ZERO, False), (-AHEAD, False)])
def test_only_a_stop_or_another_way_frees_it(asked, barred):
    progress = Progress()
    bar_way(progress, True, AHEAD)
    bar_way(progress, False, asked)
    assert (progress.barred != ZERO) == barred
