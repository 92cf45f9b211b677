# One robot's orders until the next frame, in its own frame: x forward, y to its left.

uint8 GRABBER_KEEP=0
uint8 GRABBER_OPEN=1
uint8 GRABBER_CLOSE=2

string team       # blue or yellow
uint8 number
float64 vx        # m/s
float64 vy        # m/s
float64 spin      # rad/s, counter-clockwise
float64 kick      # m/s to give the ball; a run of commands that ask for a kick is one kick
uint8 grabber
float64 travel_x  # m, what is left of this move, for robots that only take steps
float64 travel_y  # m
float64 turn      # rad, what is left of this turn
