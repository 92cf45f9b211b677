# The goalie's dive to the left. Its mirror image goes to the right.
version: 1
frames:
  - seconds: 0.3  # crouch, and raise the left arm
    head: [0, 0]
    left_arm: [-90, 10, 0, -5]
    right_arm: [90, -10, 0, 5]
    legs: [0, 0, -45, 95, -50, 0]
  - seconds: 0.25  # push off with the right leg
    left_leg: [0, 0, -55, 115, -60, 15]
    right_leg: [0, 0, -10, 20, -10, 15]
  - seconds: 0.4  # stretch out
    legs: [0, 0, 0, 5, 0, 0]
  - seconds: 1  # lie in the way of the ball
