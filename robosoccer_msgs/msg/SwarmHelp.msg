# A robot at a heavy object calls one other. That one accepts by naming the caller as its partner.

string caller    # such as blue_0
string helper
float64 x        # m, where the caller believes that it is
float64 y        # m
float64 heading  # rad, counter-clockwise from +x
