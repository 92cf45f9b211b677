# A ball that rolls across the pitch is met on its path, before it reaches a wall.
version: 1
ball: {x: 1.2, y: 0.9, vx: -1.0, vy: -0.7}
robots:
  home_0: {x: 0, y: -0.5, heading: 1.5}
  home_1: {x: -1.3, y: 0}
duration: 2.5
never:
  - the ball bounces off a wall
eventually:
  - home_0 holds the ball
