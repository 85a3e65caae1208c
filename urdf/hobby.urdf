<?xml version="1.0"?>
<!-- A small robot of no real make, on hobby servos: 1.3 kg, with legs of 0.18 m. -->
<robot name="hobby">
  <material name="print"><color rgba="0.85 0.86 0.88 1"/></material>
  <material name="servo"><color rgba="0.3 0.42 0.62 1"/></material>
  <link name="base_link">
    <inertial><origin xyz="0 0 0"/><mass value="0.7"/>
      <inertia ixx="0.000618" iyy="0.00297" izz="0.0033" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 0"/><geometry><box size="0.22 0.09 0.05"/></geometry><material name="print"/></visual>
    <collision><origin xyz="0 0 0"/><geometry><box size="0.22 0.09 0.05"/></geometry></collision>
  </link>

  <joint name="lf_hip_joint" type="revolute">
    <parent link="base_link"/><child link="lf_hip"/><origin xyz="0.1 0.04 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.7" upper="0.7" effort="1.2" velocity="8"/>
  </joint>
  <link name="lf_hip">
    <inertial><origin xyz="0 0.015 0"/><mass value="0.07"/>
      <inertia ixx="1.46e-05" iyy="1.46e-05" izz="1.87e-05" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0.015 0"/><geometry><box size="0.04 0.04 0.03"/></geometry><material name="servo"/></visual>
  </link>
  <joint name="lf_upper_leg_joint" type="revolute">
    <parent link="lf_hip"/><child link="lf_upper_leg"/><origin xyz="0 0.035 0"/><axis xyz="0 1 0"/>
    <limit lower="-0.8" upper="2.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="lf_upper_leg">
    <inertial><origin xyz="0 0 -0.04"/><mass value="0.065"/>
      <inertia ixx="4.6e-05" iyy="4.6e-05" izz="4.33e-06" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.04"/><geometry><box size="0.02 0.02 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="lf_lower_leg_joint" type="revolute">
    <parent link="lf_upper_leg"/><child link="lf_lower_leg"/><origin xyz="0 0 -0.09"/><axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="lf_lower_leg">
    <inertial><origin xyz="0 0 -0.045"/><mass value="0.015"/>
      <inertia ixx="1.03e-05" iyy="1.03e-05" izz="3.6e-07" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.045"/><geometry><box size="0.012 0.012 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="lf_foot_joint" type="fixed">
    <parent link="lf_lower_leg"/><child link="lf_foot"/><origin xyz="0 0 -0.09"/>
  </joint>
  <link name="lf_foot">
    <visual><geometry><sphere radius="0.008"/></geometry><material name="servo"/></visual>
    <collision><geometry><sphere radius="0.008"/></geometry></collision>
  </link>

  <joint name="rf_hip_joint" type="revolute">
    <parent link="base_link"/><child link="rf_hip"/><origin xyz="0.1 -0.04 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.7" upper="0.7" effort="1.2" velocity="8"/>
  </joint>
  <link name="rf_hip">
    <inertial><origin xyz="0 -0.015 0"/><mass value="0.07"/>
      <inertia ixx="1.46e-05" iyy="1.46e-05" izz="1.87e-05" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 -0.015 0"/><geometry><box size="0.04 0.04 0.03"/></geometry><material name="servo"/></visual>
  </link>
  <joint name="rf_upper_leg_joint" type="revolute">
    <parent link="rf_hip"/><child link="rf_upper_leg"/><origin xyz="0 -0.035 0"/><axis xyz="0 1 0"/>
    <limit lower="-0.8" upper="2.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="rf_upper_leg">
    <inertial><origin xyz="0 0 -0.04"/><mass value="0.065"/>
      <inertia ixx="4.6e-05" iyy="4.6e-05" izz="4.33e-06" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.04"/><geometry><box size="0.02 0.02 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="rf_lower_leg_joint" type="revolute">
    <parent link="rf_upper_leg"/><child link="rf_lower_leg"/><origin xyz="0 0 -0.09"/><axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="rf_lower_leg">
    <inertial><origin xyz="0 0 -0.045"/><mass value="0.015"/>
      <inertia ixx="1.03e-05" iyy="1.03e-05" izz="3.6e-07" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.045"/><geometry><box size="0.012 0.012 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="rf_foot_joint" type="fixed">
    <parent link="rf_lower_leg"/><child link="rf_foot"/><origin xyz="0 0 -0.09"/>
  </joint>
  <link name="rf_foot">
    <visual><geometry><sphere radius="0.008"/></geometry><material name="servo"/></visual>
    <collision><geometry><sphere radius="0.008"/></geometry></collision>
  </link>

  <joint name="lh_hip_joint" type="revolute">
    <parent link="base_link"/><child link="lh_hip"/><origin xyz="-0.1 0.04 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.7" upper="0.7" effort="1.2" velocity="8"/>
  </joint>
  <link name="lh_hip">
    <inertial><origin xyz="0 0.015 0"/><mass value="0.07"/>
      <inertia ixx="1.46e-05" iyy="1.46e-05" izz="1.87e-05" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0.015 0"/><geometry><box size="0.04 0.04 0.03"/></geometry><material name="servo"/></visual>
  </link>
  <joint name="lh_upper_leg_joint" type="revolute">
    <parent link="lh_hip"/><child link="lh_upper_leg"/><origin xyz="0 0.035 0"/><axis xyz="0 1 0"/>
    <limit lower="-0.8" upper="2.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="lh_upper_leg">
    <inertial><origin xyz="0 0 -0.04"/><mass value="0.065"/>
      <inertia ixx="4.6e-05" iyy="4.6e-05" izz="4.33e-06" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.04"/><geometry><box size="0.02 0.02 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="lh_lower_leg_joint" type="revolute">
    <parent link="lh_upper_leg"/><child link="lh_lower_leg"/><origin xyz="0 0 -0.09"/><axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="lh_lower_leg">
    <inertial><origin xyz="0 0 -0.045"/><mass value="0.015"/>
      <inertia ixx="1.03e-05" iyy="1.03e-05" izz="3.6e-07" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.045"/><geometry><box size="0.012 0.012 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="lh_foot_joint" type="fixed">
    <parent link="lh_lower_leg"/><child link="lh_foot"/><origin xyz="0 0 -0.09"/>
  </joint>
  <link name="lh_foot">
    <visual><geometry><sphere radius="0.008"/></geometry><material name="servo"/></visual>
    <collision><geometry><sphere radius="0.008"/></geometry></collision>
  </link>

  <joint name="rh_hip_joint" type="revolute">
    <parent link="base_link"/><child link="rh_hip"/><origin xyz="-0.1 -0.04 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.7" upper="0.7" effort="1.2" velocity="8"/>
  </joint>
  <link name="rh_hip">
    <inertial><origin xyz="0 -0.015 0"/><mass value="0.07"/>
      <inertia ixx="1.46e-05" iyy="1.46e-05" izz="1.87e-05" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 -0.015 0"/><geometry><box size="0.04 0.04 0.03"/></geometry><material name="servo"/></visual>
  </link>
  <joint name="rh_upper_leg_joint" type="revolute">
    <parent link="rh_hip"/><child link="rh_upper_leg"/><origin xyz="0 -0.035 0"/><axis xyz="0 1 0"/>
    <limit lower="-0.8" upper="2.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="rh_upper_leg">
    <inertial><origin xyz="0 0 -0.04"/><mass value="0.065"/>
      <inertia ixx="4.6e-05" iyy="4.6e-05" izz="4.33e-06" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.04"/><geometry><box size="0.02 0.02 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="rh_lower_leg_joint" type="revolute">
    <parent link="rh_upper_leg"/><child link="rh_lower_leg"/><origin xyz="0 0 -0.09"/><axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.3" effort="1.2" velocity="8"/>
  </joint>
  <link name="rh_lower_leg">
    <inertial><origin xyz="0 0 -0.045"/><mass value="0.015"/>
      <inertia ixx="1.03e-05" iyy="1.03e-05" izz="3.6e-07" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><origin xyz="0 0 -0.045"/><geometry><box size="0.012 0.012 0.09"/></geometry><material name="print"/></visual>
  </link>
  <joint name="rh_foot_joint" type="fixed">
    <parent link="rh_lower_leg"/><child link="rh_foot"/><origin xyz="0 0 -0.09"/>
  </joint>
  <link name="rh_foot">
    <visual><geometry><sphere radius="0.008"/></geometry><material name="servo"/></visual>
    <collision><geometry><sphere radius="0.008"/></geometry></collision>
  </link>
</robot>
