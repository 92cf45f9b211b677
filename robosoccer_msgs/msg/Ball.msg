# The tracked ball.

float64 PATH_STEP=0.1  # s between the points of the path

float64 x            # m
float64 y            # m
float64 vx           # m/s
float64 vy           # m/s
float64 age          # s since it was last seen
float64 uncertainty  # m, one standard deviation of the position
string holder_team   # the robot that has it in its grabbers; empty if none has
uint8 holder_number
float64[] path_x     # m, where it will be, until it stops
float64[] path_y     # m
