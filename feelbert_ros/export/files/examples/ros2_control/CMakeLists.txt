cmake_minimum_required(VERSION 3.16)
project(feelbert_@NAME@_controller LANGUAGES C CXX)

foreach(package ament_cmake controller_interface geometry_msgs pluginlib rclcpp std_srvs)
  find_package(${package} REQUIRED)
endforeach()

set(FEELBERT_NAME robot_@NAME@)
add_subdirectory(../.. feelbert)

add_library(${PROJECT_NAME} SHARED walking.cpp)
target_compile_features(${PROJECT_NAME} PRIVATE cxx_std_17)
target_link_libraries(${PROJECT_NAME} PRIVATE
  ${FEELBERT_NAME}_feelbert controller_interface::controller_interface pluginlib::pluginlib
  rclcpp::rclcpp ${geometry_msgs_TARGETS} ${std_srvs_TARGETS})

pluginlib_export_plugin_description_file(controller_interface plugin.xml)
install(TARGETS ${PROJECT_NAME} LIBRARY DESTINATION lib)
ament_package()
