# A straight kick with the left foot. Its mirror image serves the right.
version: 1
balanced: true
frames:
  - seconds: 0.6  # weight onto the right foot
    left_arm: [100, 12, -85, -25]
    right_arm: [100, -35, 85, 25]
    left_leg: [0, 20, -16, 38, -22, -20]
    right_leg: [0, 20, -16, 38, -22, -20]
  - seconds: 0.4  # lift and draw back
    left_leg: [0, 23, -12, 62, -45, -22]
    right_leg: [0, 20, -17, 38, -22, -20]
  - seconds: 0.16  # strike
    left_leg: [0, 24, -52, 47, 5, -22]
    right_leg: [0, 20, -16, 38, -22, -20]
  - seconds: 0.1  # follow through
  - seconds: 0.3  # bring the foot back
    left_leg: [0, 22, -28, 63, -35, -22]
    right_leg: [0, 20, -16, 38, -22, -20]
  - seconds: 0.2  # set it down
    left_leg: [0, 20, -16, 38, -22, -20]
    right_leg: [0, 20, -16, 38, -22, -20]
  - seconds: 0.4  # weight onto both feet
    left_leg: [0, 0, -24, 55, -31, 0]
    right_leg: [0, 0, -24, 55, -31, 0]
