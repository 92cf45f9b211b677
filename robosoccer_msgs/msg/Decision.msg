# Why one robot does what it does.

string team          # blue or yellow
uint8 number
string role
string goal
string action
string[] failed      # the preconditions that ruled out better actions
string[] options     # what was weighed
float64[] utilities  # one for each option; the highest wins
bool has_target
float64 target_x     # m, where it is heading
float64 target_y     # m
