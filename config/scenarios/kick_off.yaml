# The kick-off goes forwards to a team-mate, and its taker does not touch the ball twice.
version: 1
start: home kick-off
robots:
  home_0: {x: -0.6, y: 0.3}
  home_1: {x: -1.2, y: 0}
  away_0: {x: 0.6, y: 0}
  away_1: {x: 1.3, y: 0}
duration: 6
never:
  - home commits a foul
  - away_0 touched the ball last
eventually:
  - home_0 kicks the ball
  - the ball is in the away half
  - home_1 holds the ball
