version: 1
game: 1v1
pitch: {length: 2.44, width: 1.22, goal_width: 0.6, goal_depth: 0.1, defence_width: 0.0, defence_depth: 0.0,
  penalty_share: 0.3}
ball: {radius: 0.022, deceleration: 0.35, restitution: 0.6}
rules: {team_size: 1, half_duration: 180.0, kickoff_distance: 0.35, penalty_distance: 0.35, keeper_distance: 0.25,
  placing_timeout: 10.0, prepare_timeout: 3.0, restart_timeout: 4.0, stuck_time: 10.0, stuck_distance: 0.25,
  lost_time: 2.0, fouls: true, carry_limit: 0.3, contact_speed: 0.45, crowding_time: 1.0, second_touch_time: 3.0}
teams: {colour: blue, side: left, home: default, away: default}
plates: {style: t, height: 0.19}
camera:
  source: sim
  width: 640
  height: 480
  fps: 30.0
  mount_height: 2.52
  controls: {exposure: 0.0, white_balance: 0, gain: -1, input: -1, standard: keep}
detector:
  calibration: ''
  hsv:
    plate: []
    green: []
    yellow: []
    blue: []
    pink: []
    ball: []
tracking: {command_delay: 0.05, robot_timeout: 1.0, ball_timeout: 3.0, position_noise: 0.002, heading_noise: 0.015}
planner:
  disallowed: []
  hysteresis: 0.1
  speed_limit: 2.0
  clearance: 0.03
  unseen_after: 0.3
robots:
  blue_0:
    port: sim
    baud: 115200
    protocol: rf
    address: '1'
    chassis: {kind: three_wheel, radius: 0.1, front: 0.075, wheel_distance: 0.08, wheel_speed: 0.8, ticks_per_metre: 2000,
      acceleration: 2.5, kick_speed: 2.5, kick_time: 0.12, motor_lag: 0.08, grabber_time: 0.1}
    wiring:
      wheel_1: {output: 0, reversed: false, encoder: 0, encoder_reversed: false}
      wheel_2: {output: 1, reversed: false, encoder: 1, encoder_reversed: false}
      wheel_3: {output: 2, reversed: false, encoder: 2, encoder_reversed: false}
      wheel_4: {output: 3, reversed: false, encoder: 3, encoder_reversed: false}
      kicker: {output: 4, reversed: false}
      grabber: {output: 5, reversed: false}
      ball_pin: D2
      ball_level: low
      battery_pin: A0
      battery_divider: 3.0
    nxt: {layout: football, kicker: multiplexer, pulse_code: short, rcx_sees: 398, nxt_sees: 284, tape: dark,
      tape_threshold: 0.4}
  yellow_0:
    port: sim
    baud: 115200
    protocol: rf
    address: '2'
    chassis: {kind: three_wheel, radius: 0.1, front: 0.075, wheel_distance: 0.08, wheel_speed: 0.8, ticks_per_metre: 2000,
      acceleration: 2.5, kick_speed: 2.5, kick_time: 0.12, motor_lag: 0.08, grabber_time: 0.1}
    wiring:
      wheel_1: {output: 0, reversed: false, encoder: 0, encoder_reversed: false}
      wheel_2: {output: 1, reversed: false, encoder: 1, encoder_reversed: false}
      wheel_3: {output: 2, reversed: false, encoder: 2, encoder_reversed: false}
      wheel_4: {output: 3, reversed: false, encoder: 3, encoder_reversed: false}
      kicker: {output: 4, reversed: false}
      grabber: {output: 5, reversed: false}
      ball_pin: D2
      ball_level: low
      battery_pin: A0
      battery_divider: 3.0
    nxt: {layout: football, kicker: multiplexer, pulse_code: short, rcx_sees: 398, nxt_sees: 284, tape: dark,
      tape_threshold: 0.4}
simulator: {mcu: host, seed: 0, traction: 7.0, motor_spread: 0.03, kick_noise: 0.015, catch_speed: 0.7,
  grip: 6.0, knock_speed: 0.5}
rendering: {distortion: 0.13, tilt: 0.03, roll: 0.01, offset: 0.06, brightness: 1.0, vignetting: 0.25,
  noise: 2.5}
console: {host: 127.0.0.1, port: 8765}
recording: {images: compressed, split_size: 250}
stream: {enabled: false, host: 127.0.0.1, port: 31410}
network:
  peers: []
humanoid:
  gait: {step_time: 0.25, pendulum_time: 0.155, double_support: 0.3, step_height: 0.02, torso_height: 0.31,
    torso_ahead: 0.012, stance_width: 0.1, swing_alpha: 2.0, swing_beta: 1.0, forward_speed: 0.2, backward_speed: 0.12,
    sideways_speed: 0.09, turn_speed: 0.8, speed_up_time: 1.0}
  balance: {feedback: true, ankle_pitch_gain: 0.35, ankle_pitch_damping: 0.05, knee_gain: 0.6, knee_damping: 0.005,
    hip_gain: 0.05, hip_damping: 0.015, ankle_roll_gain: 0.3, ankle_roll_damping: 0.04, swing_gain: 1.0,
    phase_gain: 2.5, stop_tilt: 0.4, fall_tilt: 0.8}
  low_battery: 0.3
  get_up: true
  keyframes: ''
  command_timeout: 0.5
  message_loss: 0.2
  game_controller: {enabled: false, address: 127.0.0.1, port: 3838, reply_port: 3939, home_team: 1, away_team: 2}
swarm:
  method: full
  size: 2.0
  starts: {}
  auto_start: true
  speed: 0.22
  back_off: 0.3
  turn: 120.0
  sight: 0.4
  behind: 0.2
  patience: 45.0
  light_ahead: 0.04
  turn_error: 5.0
  light_objects: 4
  heavy_objects: 2
  objects: {}
