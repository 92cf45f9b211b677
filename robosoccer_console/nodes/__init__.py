"""The ROS nodes of the console, the rviz markers and the vision stream."""
