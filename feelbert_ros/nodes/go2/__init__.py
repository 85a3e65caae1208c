"""`feelbert_go2`."""
