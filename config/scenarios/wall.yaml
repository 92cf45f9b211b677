# A ball that lies against a side wall is taken off it.
version: 1
ball: {x: 0.2, y: -1.07}
robots:
  home_0: {x: -0.4, y: 0}
  home_1: {x: -1.3, y: 0}
  away_0: {x: 1.3, y: 0}
duration: 15
never:
  - home commits a foul
  - the ball is stuck
eventually:
  - home holds the ball
  - home scores
