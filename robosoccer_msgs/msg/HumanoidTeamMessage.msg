# What a humanoid tells its team. Places are in the team's frame: x towards the goal it attacks.

uint8 GOALIE=1
uint8 ATTACKER=2
uint8 SUPPORTER=3
uint8 DEFENDER=4
uint8 DEFENDER_TWO=5

uint8 number          # from 1, who keeps goal
float64[3] pose       # x in m, y in m, heading in rad
uint8 role
float64 time_to_ball  # s; infinite if it cannot go for the ball
float64[<=2] ball     # x and y in m, from its own eyes; empty if it has lost the ball
float64 ball_age      # s since it saw the ball; infinite if it never has
bool confused         # it may be mirrored, or is lost
