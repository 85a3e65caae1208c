"""One tick of the controller. Knows nothing of ROS, files, clocks or numba."""
