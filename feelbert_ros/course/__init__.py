"""Scripted runs, their scores and their plots."""
