"""`feelbert_teleop`."""
