"""One module for each command of `robosoccer`."""
