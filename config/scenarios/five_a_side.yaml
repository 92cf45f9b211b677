# Five robots share out the roles and score without a foul.
version: 1
settings:
  pitch: {length: 4.5, width: 3.0}
ball: {x: -0.3, y: 1.0}
robots:
  home_0: {x: -0.6, y: 0.5}
  home_1: {x: -0.6, y: -0.5}
  home_2: {x: -1.2, y: 0.5}
  home_3: {x: -1.2, y: -0.5}
  home_4: {x: -2.0, y: 0}
  away_0: {x: 0.6, y: 0.5}
  away_1: {x: 0.6, y: -0.5}
  away_2: {x: 1.2, y: 0.9}
  away_3: {x: 1.2, y: -0.9}
  away_4: {x: 2.0, y: 0}
duration: 25
never:
  - home commits a foul
eventually:
  - home_4 chooses keeper
  - home chooses supporter
  - home scores
