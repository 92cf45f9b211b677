"""What every stage shares: geometry, data types, settings and the ROS glue."""
