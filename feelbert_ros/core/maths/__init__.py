"""Vectors, rotations, polygons and a leg's kinematics."""
