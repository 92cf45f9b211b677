# The inside of the left foot sweeps the ball to the right.
version: 1
balanced: true
frames:
  - seconds: 0.5  # weight onto the right foot
    arms: [100, 25, -85, -25]
    left_leg: [0, 20, -23, 54, -30, -20]
    right_leg: [0, 20, -23, 54, -30, -20]
  - seconds: 0.35  # lift and move out
    left_leg: [0, 41, -20, 47, -27, -22]
    right_leg: [0, 20, -23, 54, -30, -20]
  - seconds: 0.3  # reach beside the ball
    left_leg: [0, 43, -24, 0, 24, -22]
    right_leg: [0, 20, -23, 54, -30, -20]
  - seconds: 0.13  # sweep
    left_leg: [0, 16, -61, 58, 3, -16]
    right_leg: [0, 20, -23, 54, -30, -20]
  - seconds: 0.1  # follow through
  - seconds: 0.3  # bring the foot back
    left_leg: [0, 24, -32, 72, -39, -22]
    right_leg: [0, 20, -23, 54, -30, -20]
  - seconds: 0.2  # set it down
    left_leg: [0, 20, -23, 54, -30, -20]
    right_leg: [0, 20, -23, 54, -30, -20]
  - seconds: 0.4  # weight onto both feet
    left_leg: [0, 0, -24, 55, -31, 0]
    right_leg: [0, 0, -24, 55, -31, 0]
