rosbag2_bagfile_information:
  version: 8
  storage_identifier: mcap
  starting_time:
    nanoseconds_since_epoch: 1797754491657225635
  duration:
    nanoseconds: 995381442
  message_count: 304
  topics_with_message_count:
  - topic_metadata:
      name: /away/commands
      type: robosoccer_msgs/msg/Commands
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_df2956b2dea4c3486db3baff46d1317af25f032dae693ede3fcfb6bcdb12d6fd
    message_count: 31
  - topic_metadata:
      name: /away/decisions
      type: robosoccer_msgs/msg/Decisions
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_74a97628ba9591d8b488171ae865e827b2d62993f9a7265f823230d528433dfa
    message_count: 31
  - topic_metadata:
      name: /commands_sent
      type: robosoccer_msgs/msg/CommandsSent
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_3d9d98a278d727733e0718edfa629d06b79ec8930516c1aefda9080065b5a57e
    message_count: 60
  - topic_metadata:
      name: /detections
      type: robosoccer_msgs/msg/Detections
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_9de740bf19f2fe41d054746a76b00cdea3fe2a6981e0654bad336f15e52dac6b
    message_count: 30
  - topic_metadata:
      name: /game_state
      type: robosoccer_msgs/msg/GameState
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_b2d825b7b4449d004900946d8ed01ace450053d3c15f142db306557980a80dd5
    message_count: 30
  - topic_metadata:
      name: /home/commands
      type: robosoccer_msgs/msg/Commands
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_df2956b2dea4c3486db3baff46d1317af25f032dae693ede3fcfb6bcdb12d6fd
    message_count: 30
  - topic_metadata:
      name: /home/decisions
      type: robosoccer_msgs/msg/Decisions
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_74a97628ba9591d8b488171ae865e827b2d62993f9a7265f823230d528433dfa
    message_count: 30
  - topic_metadata:
      name: /robot_status
      type: robosoccer_msgs/msg/RobotStatuses
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_6e3f7b813367bd85d602404c3928f990274239c2c6c8634f1ec2fedaf92737d5
    message_count: 2
  - topic_metadata:
      name: /simulator/truth
      type: robosoccer_msgs/msg/World
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_716174eae8cf09012054220ebd4607616dfda3a976f67ef7fb137af663e222e5
    message_count: 30
  - topic_metadata:
      name: /world
      type: robosoccer_msgs/msg/World
      serialization_format: cdr
      offered_qos_profiles: "- history: 3\n  depth: 0\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false\n"
      type_description_hash: RIHS01_716174eae8cf09012054220ebd4607616dfda3a976f67ef7fb137af663e222e5
    message_count: 30
  compression_format: ''
  compression_mode: ''
  relative_file_paths:
  - match_0.mcap
  files:
  - path: match_0.mcap
    starting_time:
      nanoseconds_since_epoch: 1797754491657225635
    duration:
      nanoseconds: 995381442
    message_count: 304
  custom_data:
    robosoccer_version: '1'
    robosoccer_settings: "version: 1\ngame: 2v2\npitch:\n  length: 3.0\n  width: 2.2\n
      \ goal_width: 0.6\n  goal_depth: 0.1\n  defence_width: 1.25\n  defence_depth:
      0.75\n  penalty_share: 0.3\nball:\n  radius: 0.025\n  deceleration: 0.35\n  restitution:
      0.6\nrules:\n  team_size: 2\n  half_duration: 180.0\n  kickoff_distance: 0.35\n
      \ penalty_distance: 0.35\n  keeper_distance: 0.25\n  placing_timeout: 10.0\n
      \ prepare_timeout: 3.0\n  restart_timeout: 4.0\n  stuck_time: 10.0\n  stuck_distance:
      0.25\n  lost_time: 2.0\n  fouls: true\n  carry_limit: 0.3\n  contact_speed:
      0.45\n  crowding_time: 1.0\n  second_touch_time: 3.0\nteams:\n  colour: blue\n
      \ side: left\n  home: default\n  away: default\nplates:\n  style: dots\n  height:
      0.19\ncamera:\n  source: sim\n  width: 640\n  height: 480\n  fps: 30.0\n  mount_height:
      2.52\n  controls:\n    exposure: 0.0\n    white_balance: 0\n    gain: -1\n    input:
      -1\n    standard: keep\ndetector:\n  calibration: ''\n  hsv:\n    plate: []\n
      \   green: []\n    yellow: []\n    blue: []\n    pink: []\n    ball: []\ntracking:\n
      \ command_delay: 0.05\n  robot_timeout: 1.0\n  ball_timeout: 3.0\n  position_noise:
      0.002\n  heading_noise: 0.015\nplanner:\n  disallowed: []\n  hysteresis: 0.1\n
      \ speed_limit: 2.0\n  clearance: 0.03\n  unseen_after: 0.3\nrobots:\n  blue_0:\n
      \   port: sim\n    baud: 115200\n    protocol: rf\n    address: '1'\n    chassis:\n
      \     kind: three_wheel\n      radius: 0.1\n      front: 0.075\n      wheel_distance:
      0.08\n      wheel_speed: 0.8\n      ticks_per_metre: 2000\n      acceleration:
      2.5\n      kick_speed: 2.5\n      kick_time: 0.12\n      motor_lag: 0.08\n      grabber_time:
      0.1\n    wiring:\n      wheel_1:\n        output: 0\n        reversed: false\n
      \       encoder: 0\n        encoder_reversed: false\n      wheel_2:\n        output:
      1\n        reversed: false\n        encoder: 1\n        encoder_reversed: false\n
      \     wheel_3:\n        output: 2\n        reversed: false\n        encoder:
      2\n        encoder_reversed: false\n      wheel_4:\n        output: 3\n        reversed:
      false\n        encoder: 3\n        encoder_reversed: false\n      kicker:\n
      \       output: 4\n        reversed: false\n      grabber:\n        output:
      5\n        reversed: false\n      ball_pin: D2\n      ball_level: low\n      battery_pin:
      A0\n      battery_divider: 3.0\n    nxt:\n      layout: football\n      kicker:
      multiplexer\n      pulse_code: short\n      rcx_sees: 398\n      nxt_sees: 284\n
      \     tape: dark\n      tape_threshold: 0.4\n  blue_1:\n    port: sim\n    baud:
      115200\n    protocol: rf\n    address: '2'\n    chassis:\n      kind: three_wheel\n
      \     radius: 0.1\n      front: 0.075\n      wheel_distance: 0.08\n      wheel_speed:
      0.8\n      ticks_per_metre: 2000\n      acceleration: 2.5\n      kick_speed:
      2.5\n      kick_time: 0.12\n      motor_lag: 0.08\n      grabber_time: 0.1\n
      \   wiring:\n      wheel_1:\n        output: 0\n        reversed: false\n        encoder:
      0\n        encoder_reversed: false\n      wheel_2:\n        output: 1\n        reversed:
      false\n        encoder: 1\n        encoder_reversed: false\n      wheel_3:\n
      \       output: 2\n        reversed: false\n        encoder: 2\n        encoder_reversed:
      false\n      wheel_4:\n        output: 3\n        reversed: false\n        encoder:
      3\n        encoder_reversed: false\n      kicker:\n        output: 4\n        reversed:
      false\n      grabber:\n        output: 5\n        reversed: false\n      ball_pin:
      D2\n      ball_level: low\n      battery_pin: A0\n      battery_divider: 3.0\n
      \   nxt:\n      layout: football\n      kicker: multiplexer\n      pulse_code:
      short\n      rcx_sees: 398\n      nxt_sees: 284\n      tape: dark\n      tape_threshold:
      0.4\n  yellow_0:\n    port: sim\n    baud: 115200\n    protocol: rf\n    address:
      '3'\n    chassis:\n      kind: three_wheel\n      radius: 0.1\n      front:
      0.075\n      wheel_distance: 0.08\n      wheel_speed: 0.8\n      ticks_per_metre:
      2000\n      acceleration: 2.5\n      kick_speed: 2.5\n      kick_time: 0.12\n
      \     motor_lag: 0.08\n      grabber_time: 0.1\n    wiring:\n      wheel_1:\n
      \       output: 0\n        reversed: false\n        encoder: 0\n        encoder_reversed:
      false\n      wheel_2:\n        output: 1\n        reversed: false\n        encoder:
      1\n        encoder_reversed: false\n      wheel_3:\n        output: 2\n        reversed:
      false\n        encoder: 2\n        encoder_reversed: false\n      wheel_4:\n
      \       output: 3\n        reversed: false\n        encoder: 3\n        encoder_reversed:
      false\n      kicker:\n        output: 4\n        reversed: false\n      grabber:\n
      \       output: 5\n        reversed: false\n      ball_pin: D2\n      ball_level:
      low\n      battery_pin: A0\n      battery_divider: 3.0\n    nxt:\n      layout:
      football\n      kicker: multiplexer\n      pulse_code: short\n      rcx_sees:
      398\n      nxt_sees: 284\n      tape: dark\n      tape_threshold: 0.4\n  yellow_1:\n
      \   port: sim\n    baud: 115200\n    protocol: rf\n    address: '4'\n    chassis:\n
      \     kind: three_wheel\n      radius: 0.1\n      front: 0.075\n      wheel_distance:
      0.08\n      wheel_speed: 0.8\n      ticks_per_metre: 2000\n      acceleration:
      2.5\n      kick_speed: 2.5\n      kick_time: 0.12\n      motor_lag: 0.08\n      grabber_time:
      0.1\n    wiring:\n      wheel_1:\n        output: 0\n        reversed: false\n
      \       encoder: 0\n        encoder_reversed: false\n      wheel_2:\n        output:
      1\n        reversed: false\n        encoder: 1\n        encoder_reversed: false\n
      \     wheel_3:\n        output: 2\n        reversed: false\n        encoder:
      2\n        encoder_reversed: false\n      wheel_4:\n        output: 3\n        reversed:
      false\n        encoder: 3\n        encoder_reversed: false\n      kicker:\n
      \       output: 4\n        reversed: false\n      grabber:\n        output:
      5\n        reversed: false\n      ball_pin: D2\n      ball_level: low\n      battery_pin:
      A0\n      battery_divider: 3.0\n    nxt:\n      layout: football\n      kicker:
      multiplexer\n      pulse_code: short\n      rcx_sees: 398\n      nxt_sees: 284\n
      \     tape: dark\n      tape_threshold: 0.4\nsimulator:\n  mcu: host\n  seed:
      0\n  traction: 7.0\n  motor_spread: 0.03\n  kick_noise: 0.015\n  catch_speed:
      0.7\n  grip: 6.0\n  knock_speed: 0.5\nrendering:\n  distortion: 0.13\n  tilt:
      0.03\n  roll: 0.01\n  offset: 0.06\n  brightness: 1.0\n  vignetting: 0.25\n
      \ noise: 2.5\nconsole:\n  host: 127.0.0.1\n  port: 8765\nrecording:\n  images:
      compressed\n  split_size: 250\nstream:\n  enabled: false\n  host: 127.0.0.1\n
      \ port: 31410\nnetwork:\n  peers: []\nhumanoid:\n  gait:\n    step_time: 0.25\n
      \   pendulum_time: 0.155\n    double_support: 0.3\n    step_height: 0.02\n    torso_height:
      0.31\n    torso_ahead: 0.012\n    stance_width: 0.1\n    swing_alpha: 2.0\n
      \   swing_beta: 1.0\n    forward_speed: 0.2\n    backward_speed: 0.12\n    sideways_speed:
      0.09\n    turn_speed: 0.8\n    speed_up_time: 1.0\n  balance:\n    feedback:
      true\n    ankle_pitch_gain: 0.35\n    ankle_pitch_damping: 0.05\n    knee_gain:
      0.6\n    knee_damping: 0.005\n    hip_gain: 0.05\n    hip_damping: 0.015\n    ankle_roll_gain:
      0.3\n    ankle_roll_damping: 0.04\n    swing_gain: 1.0\n    phase_gain: 2.5\n
      \   stop_tilt: 0.4\n    fall_tilt: 0.8\n  low_battery: 0.3\n  get_up: true\n
      \ keyframes: ''\n  command_timeout: 0.5\n  message_loss: 0.2\n  game_controller:\n
      \   enabled: false\n    address: 127.0.0.1\n    port: 3838\n    reply_port:
      3939\n    home_team: 1\n    away_team: 2\nswarm:\n  method: full\n  size: 2.0\n
      \ starts: {}\n  auto_start: true\n  speed: 0.22\n  back_off: 0.3\n  turn: 120.0\n
      \ sight: 0.4\n  behind: 0.2\n  patience: 45.0\n  light_ahead: 0.04\n  turn_error:
      5.0\n  light_objects: 4\n  heavy_objects: 2\n  objects: {}\n"
  ros_distro: jazzy
