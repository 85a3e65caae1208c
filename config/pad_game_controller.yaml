# For joy's game_controller_node, which numbers all the pads that SDL knows alike.
/**/feelbert_teleop:
  ros__parameters:
    deadman_button: 9  # left shoulder
    shift_button: 10  # right shoulder
    forward_axis: 1  # left stick, up
    sideways_axis: 0  # left stick, left
    yaw_axis: 2  # right stick, left
    pitch_axis: 3  # right stick, up
