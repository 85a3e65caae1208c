"""Vectors, rotations and a leg's kinematics."""
