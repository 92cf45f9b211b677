# Where a robot of the swarm believes that it is, and what it is doing.

uint8 SEARCH=1
uint8 TURN=2
uint8 FOUND_SOMETHING=3
uint8 CHECK_WEIGHT=4
uint8 PUSH_OUT=5
uint8 ASK_FOR_HELP=6
uint8 WAIT=7
uint8 HELP=8

string robot         # such as blue_0
float64 x            # m from the field's centre
float64 y            # m
float64 heading      # rad, counter-clockwise from +x
float64 uncertainty  # m, one standard deviation of the position
uint8 state          # from CHECK_WEIGHT on, it is busy
string partner       # whom it helps or is helped by; empty for nobody
