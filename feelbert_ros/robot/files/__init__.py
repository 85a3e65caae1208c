"""Readers of URDF, xacro and mesh files."""
