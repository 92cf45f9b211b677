# With the way ahead shut and a team-mate free, the ball is passed.
version: 1
ball: {x: -0.6, y: -0.6, holder: home_0}
robots:
  home_0: {x: -0.7, y: -0.6, heading: 0.8}
  home_1: {x: 0.4, y: 0.5, heading: -2.3}
  away_0: {x: -0.3, y: -0.6}
  away_1: {x: 1.3, y: 0}
duration: 10
never:
  - home commits a foul
eventually:
  - home_0 chooses Pass
  - home_0 kicks the ball
  - home_1 holds the ball
  - home scores
