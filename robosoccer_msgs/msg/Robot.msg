# A tracked robot.

string team          # blue or yellow
uint8 number
float64 x            # m
float64 y            # m
float64 heading      # rad, counter-clockwise from +x
float64 vx           # m/s, in the pitch frame
float64 vy           # m/s
float64 spin         # rad/s, counter-clockwise
float64 age          # s since it was last seen
float64 uncertainty  # m, one standard deviation of the position
