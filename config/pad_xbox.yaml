# For joy_node with an Xbox 360, One or Series pad on USB (Linux's xpad driver).
/**/feelbert_teleop:
  ros__parameters:
    deadman_button: 4  # LB
    shift_button: 5  # RB
    forward_axis: 1  # left stick, up
    sideways_axis: 0  # left stick, left
    yaw_axis: 3  # right stick, left
    pitch_axis: 4  # right stick, up
