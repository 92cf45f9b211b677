"""The glue between plain logic and ROS 2: topics, messages and parameters."""
