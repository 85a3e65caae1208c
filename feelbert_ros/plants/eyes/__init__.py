"""A depth camera and a lidar for a simulated robot."""

from feelbert_ros.plants.eyes.eye import EYES, RATE, Cloud, Eye, Scenery

__all__ = ["EYES", "RATE", "Cloud", "Eye", "Scenery"]
