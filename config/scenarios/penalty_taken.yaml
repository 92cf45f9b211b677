# A penalty beats a keeper that stays where it is.
version: 1
start: home penalty
robots:
  home_0: {x: 0, y: 0.2}
  home_1: {x: -1.3, y: 0}
  away_0: {x: 0, y: -0.6}
  away_1: {x: 1.3, y: 0}
duration: 4
never:
  - home commits a foul
eventually:
  - home_0 kicks the ball
  - home scores
