"""Configures and compiles the programs in `firmware/`, for flashing and for the simulator."""
