"""The ROS shells of the console and the markers."""
