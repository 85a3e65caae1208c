"""Simulated robots, behind one interface."""
