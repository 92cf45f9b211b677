# With no limit on carrying, the ball is taken to the keeper and shot past it from close by.
version: 1
game: 1v1
away: fields
ball: {x: -0.1, y: 0, holder: home_0}
robots:
  home_0: {x: -0.2, y: 0}
  away_0: {x: 0.8, y: 0}
duration: 10
eventually:
  - home_0 chooses Dribble
  - home_0 is within 0.7 m of (1.22, 0)
  - home scores
