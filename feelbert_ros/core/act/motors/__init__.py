"""One file for each kind of motor, and their registry."""
