# One planner's answer to one frame.

std_msgs/Header header  # stamp: when that frame was captured
uint32 frame
Command[] robots
