"""The humanoid's ROS nodes."""
