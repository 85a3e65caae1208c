"""Settings: each declared once, for Python, YAML files and ROS parameters."""
