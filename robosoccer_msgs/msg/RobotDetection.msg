# One plate as seen in one frame.

string team            # blue or yellow
uint8 number           # dot plates: 0 has three green dots, 1 has three pink ones
float64 x              # m, the point of the pitch under the plate
float64 y              # m
float64 heading        # rad, counter-clockwise from +x
float64 pixel_x        # px, from the left of the frame
float64 pixel_y        # px, from the top
float64 image_heading  # rad, counter-clockwise from +x as seen on screen
float64 confidence     # 0 to 1
