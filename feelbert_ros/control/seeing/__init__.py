"""A controller's sight, from Python: it takes the points, and shows what it has made of them."""

from feelbert_ros.control.seeing.intake import Seeing, checked_cloud
from feelbert_ros.control.seeing.picture import EDGE, HOLE, SAFE, Seen

__all__ = ["EDGE", "HOLE", "SAFE", "Seeing", "Seen", "checked_cloud"]
