/**/controller_manager:
  ros__parameters:
    update_rate: @WHOLE_RATE@
    joint_state_broadcaster:
      type: joint_state_broadcaster/JointStateBroadcaster
    walking:
      type: feelbert_@NAME@/Walking

/**/walking:
  ros__parameters:
    imu: imu  # the name of a <sensor> in the URDF's <ros2_control>, or "" for none
    joint_velocities: true  # whether the joints have that state interface
    command_timeout: 0.5  # seconds without cmd_vel, after which it stops
    enable_stamped_cmd_vel: false
