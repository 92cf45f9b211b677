# The state of the match, as the referee calls it.

uint8 HALTED=0           # every robot stands still
uint8 PREPARE_KICKOFF=1  # robots take their places and leave the ball alone
uint8 KICKOFF=2          # only the awarded team may play the ball
uint8 PREPARE_PENALTY=3
uint8 PENALTY=4
uint8 PLAY=5
uint8 FINISHED=6

std_msgs/Header header  # stamp: when the last frame that the referee saw was captured
uint8 phase
string left_team        # blue or yellow: defends the goal at negative x
string awarded          # the team that takes the kick-off or penalty; empty if none does
uint16 blue_score
uint16 yellow_score
uint8 half              # 1 or 2
float64 clock           # s of match time
bool place_ball         # a person, or the simulator, should put the ball on the spot below
float64 ball_x          # m
float64 ball_y          # m
string reason           # why the referee last stopped play
