# The tracked state of play.

std_msgs/Header header  # stamp: when the frame behind this state was captured
uint32 frame
float64 lead            # s, how far past the stamp everything has been predicted
Ball[<=1] ball
Robot[] robots          # only those that are on the pitch
