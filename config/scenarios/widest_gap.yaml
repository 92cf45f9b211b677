# The keeper stands to one side, so the shot goes to the other.
version: 1
game: 1v1
ball: {x: 0.3, y: 0.1}
robots:
  home_0: {x: 0, y: 0.1}
  away_0: {x: 1.1, y: 0.1}
duration: 5
never:
  - away touched the ball last
eventually:
  - the ball is within 0.15 m of (1.22, -0.17)
  - home scores
