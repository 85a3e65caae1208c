"""How near a passage came to failing. Falls are too rare to guide a search, and these are not."""

from __future__ import annotations

import math

import numpy as np

from feelbert_ros.plants.plant import Truth
from feelbert_ros.trials.sight.passage import Walker

CLOSE = 0.035  # leg lengths of margin, over which a risk falls to 1/e


class Margins:
    """Give `note` to `Walker.cross`. Each risk is 1 where no margin is left."""

    def __init__(self, walker: Walker) -> None:
        self._plant, self._close = walker.plant, CLOSE * walker.plant.anatomy.leg_length
        self._edges = np.reshape(walker.obstacle.terrain.edges(), (-1, 3)).T
        self._least, self._perched = 6.0 * self._close, [0.0]

    @property
    def of_scraping(self) -> float:
        """When the trunk was nearest to the ground."""
        return math.exp(-max(self._least, 0.0) / self._close)

    @property
    def of_slipping(self) -> float:
        """Off an edge: the sum over the feet that are down, and the mean over time."""
        return float(np.mean(self._perched))

    def note(self, truth: Truth) -> None:
        self._least = self._plant.trunk_clearance(self._least)
        (x, z, side), feet = self._edges, truth.feet[truth.contacts]
        inside, over = side * (feet[:, :1] - x), feet[:, 2:] - z
        near = (np.abs(over) < 4.0 * self._close) & (inside > -2.0 * self._close)
        self._perched.append(float(np.exp(-np.maximum(inside[near], 0.0) / self._close).sum()))
