# Their keeper has the ball, so our free robot picks up their forward while our keeper stays.
version: 1
ball: {x: 1.2, y: 0, holder: away_1}
robots:
  home_0: {x: 0.3, y: -0.5}
  home_1: {x: -1.2, y: 0}
  away_0: {x: -0.4, y: 0.5}
  away_1: {x: 1.3, y: 0}
duration: 3
always:
  - home_1 chooses keeper
eventually:
  - home_0 chooses Mark
  - home_0 is within 0.35 m of away_0
