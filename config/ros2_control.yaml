# A Go2 on ros2_control's velocity interface. Give this file to the controller manager, and to
#   ros2 run controller_manager spawner joint_state_broadcaster legs --param-file FILE
#   ros2 launch feelbert_ros controller.launch.py params_file:=FILE forward_controller:=legs
# The commands carry no names, so the two lists of joints must be in the same order.
# `feelbert check --write-ros2-control` writes such a file for your own robot.
/**/controller_manager:
  ros__parameters:
    update_rate: 500
    joint_state_broadcaster:
      type: joint_state_broadcaster/JointStateBroadcaster
    legs:
      type: forward_command_controller/ForwardCommandController

/**/legs:
  ros__parameters:
    interface_name: velocity
    joints:
      - FL_hip_joint
      - FL_thigh_joint
      - FL_calf_joint
      - FR_hip_joint
      - FR_thigh_joint
      - FR_calf_joint
      - RL_hip_joint
      - RL_thigh_joint
      - RL_calf_joint
      - RR_hip_joint
      - RR_thigh_joint
      - RR_calf_joint

/**/feelbert_controller:
  ros__parameters:
    actuation: velocity
    joints:
      - FL_hip_joint
      - FL_thigh_joint
      - FL_calf_joint
      - FR_hip_joint
      - FR_thigh_joint
      - FR_calf_joint
      - RL_hip_joint
      - RL_thigh_joint
      - RL_calf_joint
      - RR_hip_joint
      - RR_thigh_joint
      - RR_calf_joint
