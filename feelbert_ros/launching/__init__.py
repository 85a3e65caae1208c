"""Starts nodes together: for the launch files, and for the demo without them."""
