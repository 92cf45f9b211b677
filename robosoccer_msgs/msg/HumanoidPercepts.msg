# What a humanoid's cameras show, on the ground in its own frame: x forwards, y to the left.
# Each point is two numbers in a row, x and y, in m.

float64[<=2] ball
float64[] posts    # their feet
float64[] lines    # two points for each straight piece
float64[] corners
float64[<=2] spot  # a penalty spot
float64[] robots
