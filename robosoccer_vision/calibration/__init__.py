"""Finding out how the camera sees the pitch."""
