"""Sends commands to robots as bytes, and reads their replies."""
