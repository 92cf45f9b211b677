# An opponent hides the whole goal, so a robot that may not dribble shoots off a wall.
version: 1
game: 1v1
settings:
  planner: {disallowed: [TakeOn]}
ball: {x: -0.1, y: 0, holder: home_0}
robots:
  home_0: {x: -0.2, y: 0}
  away_0: {x: 0.25, y: 0}
duration: 6
eventually:
  - home_0 kicks the ball
  - the ball bounces off a wall
  - home scores
