"""The trials of sight: a robot with a depth sensor, on ground that it could not cross blind."""
