# The keeper takes its line and saves a penalty from a robot with a weak kicker.
version: 1
away: default
start: away penalty
robots:
  home_0: {x: 0, y: 0.6}
  home_1: {x: -1.0, y: 0.3}
  away_0: {x: 0, y: -0.2, chassis: {kick_speed: 1.5}}
  away_1: {x: 1.3, y: 0}
duration: 3
never:
  - away scores
  - home commits a foul
eventually:
  - home_1 is within 0.3 m of (-1.5, 0)
  - away_0 kicks the ball
  - home_1 touched the ball last
