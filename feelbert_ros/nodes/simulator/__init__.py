"""`feelbert_simulator`."""
