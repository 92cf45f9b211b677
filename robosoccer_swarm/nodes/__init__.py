"""The swarm as ROS nodes."""
