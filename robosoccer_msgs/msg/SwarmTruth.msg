# The swarm's simulated field, for people and for scoring. No robot subscribes to it.

float64 seconds     # of simulated time
float64 size        # m, the side of the square inside the tape
Robot[] robots
float64[] object_x  # m from the field's centre
float64[] object_y  # m
bool[] object_heavy
