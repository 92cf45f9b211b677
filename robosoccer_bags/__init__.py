"""Writes, reads, replays and reports on rosbag2 bags."""
