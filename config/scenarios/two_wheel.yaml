# A robot that cannot drive sideways turns round for a ball behind it, and scores.
version: 1
game: 1v1
ball: {x: -0.4, y: 0.3}
robots:
  home_0: {x: 0.3, y: -0.3, chassis: {kind: two_wheel}}
  away_0: {x: 1.05, y: 0.2}
duration: 15
never:
  - home_0 bumps into away_0
eventually:
  - home_0 holds the ball
  - home scores
