"""The ROS shells of the humanoid."""
