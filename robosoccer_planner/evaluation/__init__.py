"""Questions that a brain asks of a view: shots, lanes, times to the ball, places and threats."""
