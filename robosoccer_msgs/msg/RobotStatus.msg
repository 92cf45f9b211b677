# What one robot, and the link to it, report.

string team           # blue or yellow
uint8 number
bool connected        # it has answered lately
bool has_ball_sensor
bool has_ball
float64 battery       # V; NaN if it does not say
float64 round_trip    # s; NaN until it has answered
float64 loss          # share of recent packets that went unanswered, 0 to 1
