# Where a replay has got to.

float64 position       # s from the start of the recording
float64 duration       # s; 0 if it is not known
float64 speed          # 1 is as recorded
bool paused
bool looping
float64[] goals        # s, the position of each recorded goal
float64[] differences  # s, where today's decisions have begun to differ from the recorded ones
string difference      # how they differ at this position; empty if they do not
