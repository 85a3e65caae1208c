"""The topics that each kind of motor is commanded on, by the node and in a recording."""

# What the motors take goes first, and gains before their commands.
MOTOR_TOPICS = {
    "velocity": ("joint_velocity_commands", "joint_commands"),
    "impedance": ("joint_gains", "joint_commands", "joint_velocity_commands"),
    "position": ("joint_position_commands", "joint_trajectory", "joint_commands"),
    "effort": ("joint_effort_commands", "joint_commands"),
}
# The actuations that ros2_control's forward controller can serve. Each is its interface's name.
FORWARDED = ("velocity", "position", "effort")
