# The ball as seen in one frame.

float64 x           # m, on the pitch
float64 y           # m
float64 pixel_x     # px, from the left of the frame
float64 pixel_y     # px, from the top
float64 confidence  # 0 to 1
