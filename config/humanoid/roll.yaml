# Off its left side, onto its front or its back, ready to get up.
version: 1
frames:
  - seconds: 0.5  # straighten out
    head: [0, 0]
    arms: [90, 5, 0, -5]
    legs: [0, 0, 0, 0, 0, 0]
  - seconds: 0.6  # swing the upper limbs back
    left_leg: [0, 0, -40, 0, 0, 0]
    right_leg: [0, 0, 27, 60, 0, 0]
    right_arm: [119, -40, 0, 5]
  - seconds: 0.4  # lie flat
    arms: [90, 15, 0, -5]
    legs: [0, 0, 0, 0, 0, 0]
