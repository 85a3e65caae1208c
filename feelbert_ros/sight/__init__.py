"""Sight: a height map from depth points, and the advice that the tick takes from it."""
