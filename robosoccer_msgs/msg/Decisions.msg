# One planner's reasons for its answer to one frame.

std_msgs/Header header  # stamp: when that frame was captured
uint32 frame
Decision[] robots
