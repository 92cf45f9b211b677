"""NXT robots that clear a field together, with no camera."""
