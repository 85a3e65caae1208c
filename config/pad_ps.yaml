# For joy_node with a DualShock 4 or a DualSense (Linux's hid-sony and hid-playstation drivers).
/**/feelbert_teleop:
  ros__parameters:
    deadman_button: 4  # L1
    shift_button: 5  # R1
    forward_axis: 1  # left stick, up
    sideways_axis: 0  # left stick, left
    yaw_axis: 3  # right stick, left
    pitch_axis: 4  # right stick, up
