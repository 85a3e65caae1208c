"""Translates kernels from Python to C, builds that, and loads it. It imports nothing else here."""
