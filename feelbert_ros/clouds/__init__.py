"""Point clouds, from their bytes to `Controller.see`. No ROS here."""
