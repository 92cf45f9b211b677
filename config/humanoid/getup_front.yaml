# Getting up from its front, as far as a crouch.
version: 1
frames:
  - seconds: 0.4  # arms out
    head: [0, -30]
    arms: [90, 76, 0, -5]
    legs: [0, 0, 0, 0, 30, 0]
  - seconds: 0.5  # arms round
    head: [0, -30]
    arms: [-80, 76, 0, -5]
    legs: [0, 0, 0, 0, 30, 0]
  - seconds: 0.4  # arms overhead, heels up
    head: [0, -30]
    arms: [-80, 0, 0, -5]
    legs: [0, 0, 0, 100, -65, 0]
  - seconds: 0.7  # knees under the hips
    head: [0, -34]
    arms: [-9, 44, -66, -39]
    legs: [-55, -21, -88, 104, -64, -22]
  - seconds: 0.7  # onto hands and feet
    head: [0, -32]
    arms: [-14, 1, -15, -2]
    legs: [-64, -11, -87, 98, -39, -19]
  - seconds: 0.7  # rock back onto the feet
    head: [0, -29]
    arms: [25, 0, 0, -6]
    legs: [-60, -21, -87, 95, 0, -2]
  - seconds: 0.4  # hands clear of the knees
    head: [0, -20]
    arms: [30, 45, 0, -6]
    legs: [-62, -15, -85, 105, -2, 5]
  - seconds: 0.6  # raise the torso
    head: [0, 0]
    arms: [60, 40, 0, -10]
    legs: [-58, 20, -50, 120, -22, -3]
  - seconds: 0.4  # turn the toes in
    head: [0, 0]
    arms: [80, 25, -40, -10]
    legs: [-28, 15, -45, 120, -45, -8]
  - seconds: 0.4  # feet together
    head: [0, 0]
    arms: [70, 15, -85, -25]
    legs: [0, 0, -62, 118, -56, 0]
