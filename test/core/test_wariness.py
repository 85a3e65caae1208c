"""Whether rough ground goes up or down."""

import pytest

from feelbert_ros.core.feet.wariness import Roughness, Wariness, note_grade
from feelbert_ros.core.maths.vectors import ZERO, Vec3

UPHILL = Vec3(Roughness.steepest, 0.0, 0.0)


@pytest.mark.parametrize(
    ("level", "speeds", "grade"),
    [
        (1.0, Vec3(0.5, 0.0, 0.0), (0.0, 1.0, 0.0)),
        (1.0, Vec3(-0.1, 0.0, 0.0), (0.0, 0.0, 1.0)),
        (1.0, Vec3(0.0, 0.3, 0.5), (1.0, 0.0, 0.0)),
        (0.25, Vec3(0.5, 0.0, 0.0), (0.75, 0.25, 0.0)),
        (0.0, Vec3(0.5, 0.0, 0.0), (1.0, 0.0, 0.0)),
    ],
)
def test_the_grade_is_along_the_way_and_outlasts_a_stop(level, speeds, grade):
    wary = Wariness(level=level)
    for command in (speeds, ZERO):
        note_grade(wary, command, UPHILL)
        assert tuple(wary.grade) == pytest.approx(grade)
