# Getting up from its back, as far as a crouch.
version: 1
frames:
  - seconds: 0.4  # arms out
    head: [0, 25]
    arms: [90, 60, 0, -5]
    legs: [0, 0, 0, 0, 30, 0]
  - seconds: 0.4  # arch, and tuck the hands under
    head: [0, 25]
    arms: [119, 20, 10, -88]
    legs: [0, 0, 20, 90, 30, 0]
  - seconds: 0.5  # onto the elbows
    head: [0, 25]
    arms: [119, 0, 10, -88]
    legs: [0, 0, -30, 0, 30, 0]
  - seconds: 0.6  # sit up
    head: [0, 25]
    arms: [119, 0, 80, -5]
    legs: [0, 0, -88, 0, 50, 0]
  - seconds: 0.6  # spread the legs
    head: [0, 25]
    arms: [103, -9, 65, -2]
    legs: [-52, 32, -88, 67, 52, -9]
  - seconds: 0.6  # feet beside the hips
    head: [0, 29]
    arms: [110, -12, 110, -3]
    legs: [-65, 45, -88, 81, 52, -9]
  - seconds: 0.7  # weight onto the feet
    head: [0, 29]
    arms: [19, 13, 5, -7]
    legs: [-65, 34, -79, 99, 22, -22]
  - seconds: 0.6  # draw the feet in
    head: [0, 17]
    arms: [43, 13, 39, -4]
    legs: [-58, 15, -58, 120, -19, -6]
  - seconds: 0.4  # turn the toes in
    head: [0, 0]
    arms: [80, 25, -40, -10]
    legs: [-28, 15, -45, 120, -45, -8]
  - seconds: 0.4  # feet together
    head: [0, 0]
    arms: [70, 15, -85, -25]
    legs: [0, 0, -62, 118, -56, 0]
