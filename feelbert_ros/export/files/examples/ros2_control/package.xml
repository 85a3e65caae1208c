<?xml version="1.0"?>
<package format="3">
  <name>feelbert_@NAME@_controller</name>
  <version>@VERSION@</version>
  <description>A ros2_control controller that walks the quadruped @NAME@ by cmd_vel.</description>
  <maintainer email="@EMAIL@">@MAINTAINER@</maintainer>
  <license>BSD-3-Clause</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <depend>controller_interface</depend>
  <depend>geometry_msgs</depend>
  <depend>pluginlib</depend>
  <depend>rclcpp</depend>
  <depend>std_srvs</depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
