"""The height map, and what keeps it true."""
