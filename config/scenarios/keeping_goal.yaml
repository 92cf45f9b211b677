# The keeper gets across to a hard shot at the corner of the goal.
version: 1
ball: {x: 0, y: 0, vx: -2.47, vy: 0.36}
robots:
  home_0: {x: 0.5, y: 0.9}
  home_1: {x: -1.3, y: 0}
duration: 1.3
always:
  - home_1 is within 1 m of (-1.5, 0)
never:
  - away scores
eventually:
  - home_1 touched the ball last
