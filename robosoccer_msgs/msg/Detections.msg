# What the detector saw in one frame.

std_msgs/Header header  # stamp: when the frame was captured
uint32 frame            # counts captured frames, so a gap is a dropped one
BallDetection[<=1] ball
RobotDetection[] robots
