"""The support polygon, against scipy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros.core.maths import polygon
from feelbert_ros.core.maths.vectors import Vec3

points = st.builds(Vec3, st.floats(-1, 1), st.floats(-1, 1), st.just(0.0))


@given(points, st.lists(points, min_size=1, max_size=4))
def test_the_nearest_supported_point_is_the_projection_onto_the_hull(point, feet):
    optimize = pytest.importorskip("scipy.optimize")
    nearest = np.array(polygon.nearest_in_hull(point, tuple((feet * 4)[:4])))
    in_hull = np.vstack([np.transpose(feet), np.ones(len(feet))])
    assert optimize.nnls(in_hull, [*nearest, 1.0])[1] < 1e-5
    assert ((np.array(feet) - nearest) @ (np.array(point) - nearest) < 1e-5).all()
