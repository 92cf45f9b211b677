"""From frames to the positions of ball and robots."""
