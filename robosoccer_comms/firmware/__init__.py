"""Builds the firmware of each kind of robot."""
