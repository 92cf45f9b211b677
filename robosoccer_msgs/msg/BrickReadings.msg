# One report from an NXT's wheels and sensors. The stamp is when the bridge asked for it.

std_msgs/Header header
int64[] tachos    # ticks of ports A to C; driving forward on two wheels, A falls and B rises
string[] bumpers  # such as "front left": those pressed at any time since the report before
float64 light     # of the floor, from 0 (black) to 1; NaN with no such sensor
float64 distance  # m to the nearest echo; NaN if there is none
bool at_tape      # it has stopped itself at the tape, and has not yet been backed off
