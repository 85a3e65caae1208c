"""Gazebo as a plant: a world is written for it, and a process of its own runs that in lockstep."""
