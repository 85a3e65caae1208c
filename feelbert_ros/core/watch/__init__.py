"""Checks that the robot is what it should be. Each weighs one kind of evidence over time."""
