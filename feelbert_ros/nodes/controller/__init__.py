"""`feelbert_controller`."""
