"""The simulated pitch: motor powers in, pixels out."""
