# All that a humanoid's mind is given for one step.

uint8 UPRIGHT=0
uint8 KICKING=1
uint8 FALLEN=2   # or diving, or getting up
uint8 LIFTED=3

uint8 INITIAL=0
uint8 READY=1
uint8 SET=2
uint8 PLAYING=3
uint8 FINISHED=4

std_msgs/Header header          # stamp: when the pictures were captured
HumanoidPercepts percepts
float64[3] odometry             # every step added up: x in m, y in m, heading in rad
uint8 posture                   # UPRIGHT to LIFTED
uint8 stage                     # INITIAL to FINISHED
bool our_kickoff
bool penalised
HumanoidTeamMessage[] messages  # heard since the last step
