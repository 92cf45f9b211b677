# One a side with T plates, on a green floor between dark walls.
version: 1
game: 1v1
pitch:
  length: 2.44
  width: 1.22
  goal_width: 0.6
  defence_width: 0
  defence_depth: 0
ball:
  radius: 0.022
rules:
  team_size: 1
plates:
  style: t
robots:
  blue_0: {address: "1"}
  yellow_0: {address: "2"}
