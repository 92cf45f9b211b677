# A keeper who has come out hides the goal, so the ball is crossed and shot first time.
version: 1
away: goals
ball: {x: 0.5, y: 0.45, holder: home_0}
robots:
  home_0: {x: 0.5, y: 0.55, heading: -1.57}
  home_1: {x: 0.52, y: -0.43, heading: 0.7}
  away_1: {x: 1.1, y: 0.22, heading: 2.8}
duration: 3
never:
  - home commits a foul
eventually:
  - home_0 chooses Cross
  - home_1 chooses Volley
  - home_1 kicks the ball
  - home scores
