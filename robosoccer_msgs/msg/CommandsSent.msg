# Commands that have been written to the robots' ports.

std_msgs/Header header  # stamp: when the frame behind them was captured
uint32 frame
float64 latency         # s from that stamp to the bytes being written; NaN if they wait for the link
Command[] robots
