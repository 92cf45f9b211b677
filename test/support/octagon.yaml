version: 1
pitch: {length: 2.6, width: 1.9, goal_width: 0.5, defence_width: 0, defence_depth: 0}
rules: {team_size: 1}
robots:
  blue_0: {address: "1"}
  yellow_0: {address: "2"}
