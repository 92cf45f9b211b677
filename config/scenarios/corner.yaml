# A ball deep in our own corner is dug out, and not into our goal.
version: 1
ball: {x: -1.47, y: 1.07}
robots:
  home_0: {x: -0.4, y: 0}
  home_1: {x: -1.3, y: 0}
  away_0: {x: 1.3, y: 0}
duration: 20
never:
  - home commits a foul
  - the ball is stuck
eventually:
  - the ball is in the away half
  - home scores
