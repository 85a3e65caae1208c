"""Turns plain Python into one compiled function on one block of memory. Only this knows numba."""
