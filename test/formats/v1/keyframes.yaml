# A deep crouch, which it holds until it is asked to stand.
version: 1
balanced: true
frames:
  - seconds: 1  # crouch
    head: [0, 0]
    arms: [75, 15, -85, -30]
    legs: [0, 0, -58, 120, -62, 0]
