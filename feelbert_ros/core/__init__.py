"""One tick of the controller. Knows nothing of ROS, files or clocks."""
