<?xml version="1.0"?>
<package format="3">
  <name>robosoccer</name>
  <version>0.1.0</version>
  <description>Robot football on ROS 2: overhead vision, planning, radio, firmware and a simulator.</description>
  <maintainer email="maintainers@robosoccer.example">The robosoccer contributors</maintainer>
  <license>MIT</license>

  <!-- setup.py also builds robosoccer_msgs, because colcon does not look beneath this file. -->
  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>

  <depend>std_msgs</depend>

  <exec_depend>cv_bridge</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>nav_msgs</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>rosidl_default_runtime</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
