"""`feelbert_visualizer`."""
