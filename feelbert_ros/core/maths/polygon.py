"""The support polygon: the convex hull of up to four feet, seen from above."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import FourPoints, Vec3, cross, dot


@kernel
def nearest_on_segment(point: Vec3, start: Vec3, end: Vec3) -> Vec3:
    edge = end - start
    along = dot(point - start, edge) / max(dot(edge, edge), TINY)
    return start + clamp(along, 0.0, 1.0) * edge


@kernel
def _in_triangle(point: Vec3, a: Vec3, b: Vec3, c: Vec3) -> bool:
    a, b, c = a - point, b - point, c - point
    first, second, third = cross(a, b).z, cross(b, c).z, cross(c, a).z
    return min(first, second, third) > TINY or max(first, second, third) < -TINY


@kernel
def nearest_in_hull(point: Vec3, corners: FourPoints) -> Vec3:
    """The point of the hull nearest to `point`, all with z = 0.

    Corners come in any order, and repeat where there are fewer than four. The hull is the union
    of their four triangles, and its edges are among their six segments.
    """
    a, b, c, d = corners
    for first, second, third in ((a, b, c), (a, b, d), (a, c, d), (b, c, d)):
        if _in_triangle(point, first, second, third):
            return point
    best = a
    for start, end in ((a, b), (a, c), (a, d), (b, c), (b, d), (c, d)):
        candidate = nearest_on_segment(point, start, end)
        miss, best_miss = candidate - point, best - point
        if dot(miss, miss) < dot(best_miss, best_miss):
            best = candidate
    return best
