# Two a side with dot plates, on grey carpet with white lines.
version: 1
game: 2v2
pitch:
  length: 3.0
  width: 2.2
  goal_width: 0.6
  defence_width: 1.25
  defence_depth: 0.75
ball:
  radius: 0.025
rules:
  team_size: 2
plates:
  style: dots
robots:
  blue_0: {address: "1"}
  blue_1: {address: "2"}
  yellow_0: {address: "3"}
  yellow_1: {address: "4"}
