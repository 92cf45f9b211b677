# What a humanoid's mind wants after one step, and the beliefs behind that.

uint8 STAND=0
uint8 WALK=1
uint8 KICK=2
uint8 WALK_KICK=3
uint8 DIVE=4
uint8 SIT=5

std_msgs/Header header      # stamp: that of the senses
uint8 action
float64 vx                  # m/s forwards
float64 vy                  # m/s to the left
float64 turn                # rad/s, counter-clockwise
bool left                   # the foot that kicks, or the side to dive to
float64 head_yaw            # rad to the left
float64 head_pitch          # rad downwards
HumanoidTeamMessage belief
bool tell_team              # the belief is to be sent to its teammates
string game_state
string body_state
string head_state
float32[] particles         # x in m, y in m and heading in rad of each; twice a second, else empty
