<?xml version="1.0"?>
<!-- The Unitree Go2. Names, dimensions, masses and limits are the manufacturer's published figures.
     The looks are ours: primitive shapes, so that no mesh is needed. -->
<robot name="go2">
  <material name="shell"><color rgba="0.72 0.74 0.78 1"/></material>
  <material name="motor"><color rgba="0.52 0.54 0.58 1"/></material>
  <material name="dark"><color rgba="0.24 0.25 0.28 1"/></material>
  <material name="rubber"><color rgba="0.06 0.06 0.07 1"/></material>

  <!-- Trunk -->
  <link name="base">
    <inertial>
      <origin xyz="0.021112 0 -0.005366"/><mass value="6.921"/>
      <inertia ixx="0.02448" ixy="0.00012166" ixz="0.0014849" iyy="0.098077" iyz="-3.12e-05" izz="0.107"/>
    </inertial>
    <visual><origin xyz="0.015 0 0.003"/><geometry><box size="0.47 0.088 0.1"/></geometry><material name="shell"/></visual>
    <visual><geometry><box size="0.25 0.094 0.114"/></geometry><material name="shell"/></visual>
    <visual><geometry><box size="0.25 0.186 0.022"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.047 0.011" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.046" length="0.25"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.047 -0.011" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.046" length="0.25"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.047 0.011" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.046" length="0.25"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.047 -0.011" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.046" length="0.25"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.22 0 0.003" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.05" length="0.088"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.01 0 0.059"/><geometry><box size="0.17 0.06 0.008"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0 -0.002"/><geometry><box size="0.11 0.19 0.03"/></geometry><material name="motor"/></visual>
    <collision><geometry><box size="0.3762 0.0935 0.114"/></geometry></collision>
  </link>
  <joint name="Head_upper_joint" type="fixed">
    <parent link="base"/><child link="Head_upper"/><origin xyz="0.285 0 0.01"/>
  </joint>
  <link name="Head_upper">
    <inertial>
      <mass value="0.001"/>
      <inertia ixx="9.6e-06" ixy="0" ixz="0" iyy="9.6e-06" iyz="0" izz="9.6e-06"/>
    </inertial>
    <visual><origin xyz="-0.025 0 0.005"/><geometry><box size="0.05 0.094 0.084"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 0.005" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.042" length="0.094"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.004 0 0.005" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.0405" length="0.046"/></geometry><material name="dark"/></visual>
    <collision><geometry><cylinder radius="0.05" length="0.09"/></geometry></collision>
  </link>
  <joint name="Head_lower_joint" type="fixed">
    <parent link="Head_upper"/><child link="Head_lower"/><origin xyz="0.008 0 -0.07"/>
  </joint>
  <link name="Head_lower">
    <inertial>
      <mass value="0.001"/>
      <inertia ixx="9.6e-06" ixy="0" ixz="0" iyy="9.6e-06" iyz="0" izz="9.6e-06"/>
    </inertial>
    <visual><origin xyz="-0.008 0 0.025" rpy="0 -0.26 0"/><geometry><cylinder radius="0.034" length="0.04"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="-0.003 0 0.003"/><geometry><sphere radius="0.03"/></geometry><material name="dark"/></visual>
    <collision><geometry><sphere radius="0.047"/></geometry></collision>
  </link>
  <joint name="imu_joint" type="fixed">
    <parent link="base"/><child link="imu"/><origin xyz="-0.02557 0 0.04232"/>
  </joint>
  <link name="imu"/>
  <joint name="radar_joint" type="fixed">
    <parent link="base"/><child link="radar"/><origin xyz="0.28945 0 -0.046825" rpy="0 2.8782 0"/>
  </joint>
  <link name="radar"/>
  <joint name="front_camera_joint" type="fixed">
    <parent link="base"/><child link="front_camera"/><origin xyz="0.32715 -3e-05 0.04297"/>
  </joint>
  <link name="front_camera">
    <visual><origin xyz="-0.011 0 0"/><geometry><sphere radius="0.008"/></geometry><material name="rubber"/></visual>
  </link>

  <!-- Front left leg -->
  <joint name="FL_hip_joint" type="revolute">
    <parent link="base"/><child link="FL_hip"/><origin xyz="0.1934 0.0465 0"/>
    <axis xyz="1 0 0"/><limit lower="-1.0472" upper="1.0472" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="FL_hip">
    <inertial>
      <origin xyz="-0.0054 0.00194 -0.000105"/><mass value="0.678"/>
      <inertia ixx="0.00048" ixy="-3.01e-06" ixz="1.11e-06" iyy="0.000884" iyz="-1.42e-06" izz="0.000596"/>
    </inertial>
    <visual><origin xyz="0 0.025 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.05"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="-0.055 0 0" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.036" length="0.03"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0.055 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.04" length="0.01"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0 0.08 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.04"/></geometry></collision>
  </link>
  <joint name="FL_thigh_joint" type="revolute">
    <parent link="FL_hip"/><child link="FL_thigh"/><origin xyz="0 0.0955 0"/>
    <axis xyz="0 1 0"/><limit lower="-1.5708" upper="3.4907" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="FL_thigh">
    <inertial>
      <origin xyz="-0.00374 -0.0223 -0.0327"/><mass value="1.152"/>
      <inertia ixx="0.00584" ixy="8.72e-05" ixz="-0.000289" iyy="0.0058" iyz="0.000808" izz="0.00103"/>
    </inertial>
    <visual><origin xyz="0 -0.009 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.048" length="0.054"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.019 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.028" length="0.004"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="0.015 0 -0.112" rpy="0 0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.015 0 -0.112" rpy="0 -0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.1"/><geometry><box size="0.034 0.028 0.18"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.213" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.02" length="0.034"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 -0.1065"/><geometry><box size="0.034 0.0245 0.213"/></geometry></collision>
  </link>
  <joint name="FL_calf_joint" type="revolute">
    <parent link="FL_thigh"/><child link="FL_calf"/><origin xyz="0 0 -0.213"/>
    <axis xyz="0 1 0"/><limit lower="-2.7227" upper="-0.83776" effort="45.43" velocity="15.7"/>
  </joint>
  <link name="FL_calf">
    <inertial>
      <origin xyz="0.00548 -0.000975 -0.115"/><mass value="0.154"/>
      <inertia ixx="0.00108" ixy="3.4e-07" ixz="1.72e-05" iyy="0.0011" iyz="8.28e-06" izz="3.29e-05"/>
    </inertial>
    <visual><origin xyz="0.0105 0 -0.059" rpy="0 -0.175 0"/><geometry><box size="0.024 0.018 0.124"/></geometry><material name="shell"/></visual>
    <visual><origin rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.011" length="0.038"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0.008 0 -0.06" rpy="0 -0.21 0"/><geometry><cylinder radius="0.012" length="0.12"/></geometry></collision>
  </link>
  <joint name="FL_calflower_joint" type="fixed">
    <parent link="FL_calf"/><child link="FL_calflower"/><origin xyz="0.02 0 -0.148" rpy="0 0.05 0"/>
  </joint>
  <link name="FL_calflower">
    <visual><geometry><box size="0.02 0.017 0.066"/></geometry><material name="shell"/></visual>
    <collision><geometry><cylinder radius="0.011" length="0.065"/></geometry></collision>
  </link>
  <joint name="FL_calflower1_joint" type="fixed">
    <parent link="FL_calflower"/><child link="FL_calflower1"/><origin xyz="-0.01 0 -0.04" rpy="0 0.48 0"/>
  </joint>
  <link name="FL_calflower1">
    <visual><origin xyz="0.004 0 0"/><geometry><cylinder radius="0.013" length="0.034"/></geometry><material name="dark"/></visual>
    <collision><geometry><cylinder radius="0.0155" length="0.03"/></geometry></collision>
  </link>
  <joint name="FL_foot_joint" type="fixed">
    <parent link="FL_calf"/><child link="FL_foot"/><origin xyz="0 0 -0.213"/>
  </joint>
  <link name="FL_foot">
    <inertial>
      <mass value="0.04"/>
      <inertia ixx="9.6e-06" ixy="0" ixz="0" iyy="9.6e-06" iyz="0" izz="9.6e-06"/>
    </inertial>
    <visual><geometry><sphere radius="0.022"/></geometry><material name="rubber"/></visual>
    <collision><origin xyz="-0.002 0 0"/><geometry><sphere radius="0.022"/></geometry></collision>
  </link>
  <joint name="FL_hip_rotor_joint" type="fixed">
    <parent link="base"/><child link="FL_hip_rotor"/><origin xyz="0.11215 0.04675 0"/>
  </joint>
  <link name="FL_hip_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="0.000111842" ixy="0" ixz="0" iyy="5.9647e-05" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="FL_thigh_rotor_joint" type="fixed">
    <parent link="FL_hip"/><child link="FL_thigh_rotor"/><origin xyz="0 -0.00015 0"/>
  </joint>
  <link name="FL_thigh_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="FL_calf_rotor_joint" type="fixed">
    <parent link="FL_thigh"/><child link="FL_calf_rotor"/><origin xyz="0 -0.03235 0"/>
  </joint>
  <link name="FL_calf_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>

  <!-- Front right leg -->
  <joint name="FR_hip_joint" type="revolute">
    <parent link="base"/><child link="FR_hip"/><origin xyz="0.1934 -0.0465 0"/>
    <axis xyz="1 0 0"/><limit lower="-1.0472" upper="1.0472" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="FR_hip">
    <inertial>
      <origin xyz="-0.0054 -0.00194 -0.000105"/><mass value="0.678"/>
      <inertia ixx="0.00048" ixy="3.01e-06" ixz="1.11e-06" iyy="0.000884" iyz="1.42e-06" izz="0.000596"/>
    </inertial>
    <visual><origin xyz="0 -0.025 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.05"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="-0.055 0 0" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.036" length="0.03"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 -0.055 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.04" length="0.01"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0 -0.08 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.04"/></geometry></collision>
  </link>
  <joint name="FR_thigh_joint" type="revolute">
    <parent link="FR_hip"/><child link="FR_thigh"/><origin xyz="0 -0.0955 0"/>
    <axis xyz="0 1 0"/><limit lower="-1.5708" upper="3.4907" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="FR_thigh">
    <inertial>
      <origin xyz="-0.00374 0.0223 -0.0327"/><mass value="1.152"/>
      <inertia ixx="0.00584" ixy="-8.72e-05" ixz="-0.000289" iyy="0.0058" iyz="-0.000808" izz="0.00103"/>
    </inertial>
    <visual><origin xyz="0 0.009 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.048" length="0.054"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.019 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.028" length="0.004"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="0.015 0 -0.112" rpy="0 0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.015 0 -0.112" rpy="0 -0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.1"/><geometry><box size="0.034 0.028 0.18"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.213" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.02" length="0.034"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 -0.1065"/><geometry><box size="0.034 0.0245 0.213"/></geometry></collision>
  </link>
  <joint name="FR_calf_joint" type="revolute">
    <parent link="FR_thigh"/><child link="FR_calf"/><origin xyz="0 0 -0.213"/>
    <axis xyz="0 1 0"/><limit lower="-2.7227" upper="-0.83776" effort="45.43" velocity="15.7"/>
  </joint>
  <link name="FR_calf">
    <inertial>
      <origin xyz="0.00548 0.000975 -0.115"/><mass value="0.154"/>
      <inertia ixx="0.00108" ixy="-3.4e-07" ixz="1.72e-05" iyy="0.0011" iyz="-8.28e-06" izz="3.29e-05"/>
    </inertial>
    <visual><origin xyz="0.0105 0 -0.059" rpy="0 -0.175 0"/><geometry><box size="0.024 0.018 0.124"/></geometry><material name="shell"/></visual>
    <visual><origin rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.011" length="0.038"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0.008 0 -0.06" rpy="0 -0.21 0"/><geometry><cylinder radius="0.012" length="0.12"/></geometry></collision>
  </link>
  <joint name="FR_calflower_joint" type="fixed">
    <parent link="FR_calf"/><child link="FR_calflower"/><origin xyz="0.02 0 -0.148" rpy="0 0.05 0"/>
  </joint>
  <link name="FR_calflower">
    <visual><geometry><box size="0.02 0.017 0.066"/></geometry><material name="shell"/></visual>
    <collision><geometry><cylinder radius="0.011" length="0.065"/></geometry></collision>
  </link>
  <joint name="FR_calflower1_joint" type="fixed">
    <parent link="FR_calflower"/><child link="FR_calflower1"/><origin xyz="-0.01 0 -0.04" rpy="0 0.48 0"/>
  </joint>
  <link name="FR_calflower1">
    <visual><origin xyz="0.004 0 0"/><geometry><cylinder radius="0.013" length="0.034"/></geometry><material name="dark"/></visual>
    <collision><geometry><cylinder radius="0.0155" length="0.03"/></geometry></collision>
  </link>
  <joint name="FR_foot_joint" type="fixed">
    <parent link="FR_calf"/><child link="FR_foot"/><origin xyz="0 0 -0.213"/>
  </joint>
  <link name="FR_foot">
    <inertial>
      <mass value="0.04"/>
      <inertia ixx="9.6e-06" ixy="0" ixz="0" iyy="9.6e-06" iyz="0" izz="9.6e-06"/>
    </inertial>
    <visual><geometry><sphere radius="0.022"/></geometry><material name="rubber"/></visual>
    <collision><origin xyz="-0.002 0 0"/><geometry><sphere radius="0.022"/></geometry></collision>
  </link>
  <joint name="FR_hip_rotor_joint" type="fixed">
    <parent link="base"/><child link="FR_hip_rotor"/><origin xyz="0.11215 -0.04675 0"/>
  </joint>
  <link name="FR_hip_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="0.000111842" ixy="0" ixz="0" iyy="5.9647e-05" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="FR_thigh_rotor_joint" type="fixed">
    <parent link="FR_hip"/><child link="FR_thigh_rotor"/><origin xyz="0 0.00015 0"/>
  </joint>
  <link name="FR_thigh_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="FR_calf_rotor_joint" type="fixed">
    <parent link="FR_thigh"/><child link="FR_calf_rotor"/><origin xyz="0 0.03235 0"/>
  </joint>
  <link name="FR_calf_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>

  <!-- Rear left leg -->
  <joint name="RL_hip_joint" type="revolute">
    <parent link="base"/><child link="RL_hip"/><origin xyz="-0.1934 0.0465 0"/>
    <axis xyz="1 0 0"/><limit lower="-1.0472" upper="1.0472" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="RL_hip">
    <inertial>
      <origin xyz="0.0054 0.00194 -0.000105"/><mass value="0.678"/>
      <inertia ixx="0.00048" ixy="3.01e-06" ixz="-1.11e-06" iyy="0.000884" iyz="-1.42e-06" izz="0.000596"/>
    </inertial>
    <visual><origin xyz="0 0.025 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.05"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="0.055 0 0" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.036" length="0.03"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0.055 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.04" length="0.01"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0 0.08 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.04"/></geometry></collision>
  </link>
  <joint name="RL_thigh_joint" type="revolute">
    <parent link="RL_hip"/><child link="RL_thigh"/><origin xyz="0 0.0955 0"/>
    <axis xyz="0 1 0"/><limit lower="-0.5236" upper="4.5379" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="RL_thigh">
    <inertial>
      <origin xyz="-0.00374 -0.0223 -0.0327"/><mass value="1.152"/>
      <inertia ixx="0.00584" ixy="8.72e-05" ixz="-0.000289" iyy="0.0058" iyz="0.000808" izz="0.00103"/>
    </inertial>
    <visual><origin xyz="0 -0.009 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.048" length="0.054"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.019 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.028" length="0.004"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="0.015 0 -0.112" rpy="0 0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.015 0 -0.112" rpy="0 -0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.1"/><geometry><box size="0.034 0.028 0.18"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.213" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.02" length="0.034"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 -0.1065"/><geometry><box size="0.034 0.0245 0.213"/></geometry></collision>
  </link>
  <joint name="RL_calf_joint" type="revolute">
    <parent link="RL_thigh"/><child link="RL_calf"/><origin xyz="0 0 -0.213"/>
    <axis xyz="0 1 0"/><limit lower="-2.7227" upper="-0.83776" effort="45.43" velocity="15.7"/>
  </joint>
  <link name="RL_calf">
    <inertial>
      <origin xyz="0.00548 -0.000975 -0.115"/><mass value="0.154"/>
      <inertia ixx="0.00108" ixy="3.4e-07" ixz="1.72e-05" iyy="0.0011" iyz="8.28e-06" izz="3.29e-05"/>
    </inertial>
    <visual><origin xyz="0.0105 0 -0.059" rpy="0 -0.175 0"/><geometry><box size="0.024 0.018 0.124"/></geometry><material name="shell"/></visual>
    <visual><origin rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.011" length="0.038"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0.008 0 -0.06" rpy="0 -0.21 0"/><geometry><cylinder radius="0.012" length="0.12"/></geometry></collision>
  </link>
  <joint name="RL_calflower_joint" type="fixed">
    <parent link="RL_calf"/><child link="RL_calflower"/><origin xyz="0.02 0 -0.148" rpy="0 0.05 0"/>
  </joint>
  <link name="RL_calflower">
    <visual><geometry><box size="0.02 0.017 0.066"/></geometry><material name="shell"/></visual>
    <collision><geometry><cylinder radius="0.011" length="0.065"/></geometry></collision>
  </link>
  <joint name="RL_calflower1_joint" type="fixed">
    <parent link="RL_calflower"/><child link="RL_calflower1"/><origin xyz="-0.01 0 -0.04" rpy="0 0.48 0"/>
  </joint>
  <link name="RL_calflower1">
    <visual><origin xyz="0.004 0 0"/><geometry><cylinder radius="0.013" length="0.034"/></geometry><material name="dark"/></visual>
    <collision><geometry><cylinder radius="0.0155" length="0.03"/></geometry></collision>
  </link>
  <joint name="RL_foot_joint" type="fixed">
    <parent link="RL_calf"/><child link="RL_foot"/><origin xyz="0 0 -0.213"/>
  </joint>
  <link name="RL_foot">
    <inertial>
      <mass value="0.04"/>
      <inertia ixx="9.6e-06" ixy="0" ixz="0" iyy="9.6e-06" iyz="0" izz="9.6e-06"/>
    </inertial>
    <visual><geometry><sphere radius="0.022"/></geometry><material name="rubber"/></visual>
    <collision><origin xyz="-0.002 0 0"/><geometry><sphere radius="0.022"/></geometry></collision>
  </link>
  <joint name="RL_hip_rotor_joint" type="fixed">
    <parent link="base"/><child link="RL_hip_rotor"/><origin xyz="-0.11215 0.04675 0"/>
  </joint>
  <link name="RL_hip_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="0.000111842" ixy="0" ixz="0" iyy="5.9647e-05" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="RL_thigh_rotor_joint" type="fixed">
    <parent link="RL_hip"/><child link="RL_thigh_rotor"/><origin xyz="0 -0.00015 0"/>
  </joint>
  <link name="RL_thigh_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="RL_calf_rotor_joint" type="fixed">
    <parent link="RL_thigh"/><child link="RL_calf_rotor"/><origin xyz="0 -0.03235 0"/>
  </joint>
  <link name="RL_calf_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>

  <!-- Rear right leg -->
  <joint name="RR_hip_joint" type="revolute">
    <parent link="base"/><child link="RR_hip"/><origin xyz="-0.1934 -0.0465 0"/>
    <axis xyz="1 0 0"/><limit lower="-1.0472" upper="1.0472" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="RR_hip">
    <inertial>
      <origin xyz="0.0054 -0.00194 -0.000105"/><mass value="0.678"/>
      <inertia ixx="0.00048" ixy="-3.01e-06" ixz="-1.11e-06" iyy="0.000884" iyz="1.42e-06" izz="0.000596"/>
    </inertial>
    <visual><origin xyz="0 -0.025 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.05"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="0.055 0 0" rpy="0 1.5707963268 0"/><geometry><cylinder radius="0.036" length="0.03"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 -0.055 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.04" length="0.01"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0 -0.08 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.046" length="0.04"/></geometry></collision>
  </link>
  <joint name="RR_thigh_joint" type="revolute">
    <parent link="RR_hip"/><child link="RR_thigh"/><origin xyz="0 -0.0955 0"/>
    <axis xyz="0 1 0"/><limit lower="-0.5236" upper="4.5379" effort="23.7" velocity="30.1"/>
  </joint>
  <link name="RR_thigh">
    <inertial>
      <origin xyz="-0.00374 0.0223 -0.0327"/><mass value="1.152"/>
      <inertia ixx="0.00584" ixy="-8.72e-05" ixz="-0.000289" iyy="0.0058" iyz="-0.000808" izz="0.00103"/>
    </inertial>
    <visual><origin xyz="0 0.009 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.048" length="0.054"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.019 0" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.028" length="0.004"/></geometry><material name="motor"/></visual>
    <visual><origin xyz="0.015 0 -0.112" rpy="0 0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.015 0 -0.112" rpy="0 -0.125 0"/><geometry><box size="0.032 0.032 0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.1"/><geometry><box size="0.034 0.028 0.18"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.213" rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.02" length="0.034"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 -0.1065"/><geometry><box size="0.034 0.0245 0.213"/></geometry></collision>
  </link>
  <joint name="RR_calf_joint" type="revolute">
    <parent link="RR_thigh"/><child link="RR_calf"/><origin xyz="0 0 -0.213"/>
    <axis xyz="0 1 0"/><limit lower="-2.7227" upper="-0.83776" effort="45.43" velocity="15.7"/>
  </joint>
  <link name="RR_calf">
    <inertial>
      <origin xyz="0.00548 0.000975 -0.115"/><mass value="0.154"/>
      <inertia ixx="0.00108" ixy="-3.4e-07" ixz="1.72e-05" iyy="0.0011" iyz="-8.28e-06" izz="3.29e-05"/>
    </inertial>
    <visual><origin xyz="0.0105 0 -0.059" rpy="0 -0.175 0"/><geometry><box size="0.024 0.018 0.124"/></geometry><material name="shell"/></visual>
    <visual><origin rpy="1.5707963268 0 0"/><geometry><cylinder radius="0.011" length="0.038"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0.008 0 -0.06" rpy="0 -0.21 0"/><geometry><cylinder radius="0.012" length="0.12"/></geometry></collision>
  </link>
  <joint name="RR_calflower_joint" type="fixed">
    <parent link="RR_calf"/><child link="RR_calflower"/><origin xyz="0.02 0 -0.148" rpy="0 0.05 0"/>
  </joint>
  <link name="RR_calflower">
    <visual><geometry><box size="0.02 0.017 0.066"/></geometry><material name="shell"/></visual>
    <collision><geometry><cylinder radius="0.011" length="0.065"/></geometry></collision>
  </link>
  <joint name="RR_calflower1_joint" type="fixed">
    <parent link="RR_calflower"/><child link="RR_calflower1"/><origin xyz="-0.01 0 -0.04" rpy="0 0.48 0"/>
  </joint>
  <link name="RR_calflower1">
    <visual><origin xyz="0.004 0 0"/><geometry><cylinder radius="0.013" length="0.034"/></geometry><material name="dark"/></visual>
    <collision><geometry><cylinder radius="0.0155" length="0.03"/></geometry></collision>
  </link>
  <joint name="RR_foot_joint" type="fixed">
    <parent link="RR_calf"/><child link="RR_foot"/><origin xyz="0 0 -0.213"/>
  </joint>
  <link name="RR_foot">
    <inertial>
      <mass value="0.04"/>
      <inertia ixx="9.6e-06" ixy="0" ixz="0" iyy="9.6e-06" iyz="0" izz="9.6e-06"/>
    </inertial>
    <visual><geometry><sphere radius="0.022"/></geometry><material name="rubber"/></visual>
    <collision><origin xyz="-0.002 0 0"/><geometry><sphere radius="0.022"/></geometry></collision>
  </link>
  <joint name="RR_hip_rotor_joint" type="fixed">
    <parent link="base"/><child link="RR_hip_rotor"/><origin xyz="-0.11215 -0.04675 0"/>
  </joint>
  <link name="RR_hip_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="0.000111842" ixy="0" ixz="0" iyy="5.9647e-05" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="RR_thigh_rotor_joint" type="fixed">
    <parent link="RR_hip"/><child link="RR_thigh_rotor"/><origin xyz="0 0.00015 0"/>
  </joint>
  <link name="RR_thigh_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
  <joint name="RR_calf_rotor_joint" type="fixed">
    <parent link="RR_thigh"/><child link="RR_calf_rotor"/><origin xyz="0 0.03235 0"/>
  </joint>
  <link name="RR_calf_rotor">
    <inertial>
      <mass value="0.089"/>
      <inertia ixx="5.9647e-05" ixy="0" ixz="0" iyy="0.000111842" iyz="0" izz="5.9647e-05"/>
    </inertial>
  </link>
</robot>
