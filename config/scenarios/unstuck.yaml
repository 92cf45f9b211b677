# A robot that is hemmed into a corner by two opponents works its way out.
version: 1
ball: {x: 0.2, y: 0}
robots:
  home_0: {x: -1.39, y: -0.99, heading: 0.8}
  away_0: {x: -1.17, y: -0.97}
  away_1: {x: -1.27, y: -0.68}
duration: 10
eventually:
  - home_0 holds the ball
