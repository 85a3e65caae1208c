"""Random rides: a robot's life drawn from a seed, within what the manual promises."""
