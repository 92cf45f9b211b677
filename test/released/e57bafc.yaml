# What release e57bafc made stable, read from its code and its running graphs. Never edit it.
# A Python name lists its parameters, with = after those that have defaults, and its members.
commands:
  robosoccer: []
  robosoccer match: [--game, --config, --home, --away, --colour, --side, --sim, --hardware, --mcu, --record,
    --only, --stream, --profile, --headless, --duration, --seed, --json]
  robosoccer start: []
  robosoccer stop: [--release]
  robosoccer replay: [source, --game, --config, --home, --away, --from, --start, --speed, --loop, --headless,
    --json]
  robosoccer report: [bag, --output, -o, --game]
  robosoccer tournament: [--home, --away, --game, --config, --matches, --duration, --from-anywhere,
    --seed, --jobs, --latency, --loss, --home-latency, --home-loss, --plot, --json]
  robosoccer scenario: [paths, --home, --away, --seed, --repeat, --plot, --watch, --json]
  robosoccer bench: [parts, --source, --game, --json]
  robosoccer init: [file, --game, --colour, --protocol, --robots, --chassis, --camera, --port]
  robosoccer doctor: [--game, --config, --json]
  robosoccer detect: [paths, --plates, --calibration, --stills, --overlay, --game, --config, --json]
  robosoccer flash: [robot, --config, --port, --rcx, --build-only, --output]
  robosoccer radio: [--config, --port, --channel, --pan, --encrypt, --no-encrypt, --baud, --guard, --json]
  robosoccer wiring: [robot, --config, --write, --yes]
  robosoccer send: [steps, --robot, --protocol, --port, --baud, --timeout, --config]
  robosoccer calibrate: []
  robosoccer calibrate auto: [source, --calibration, --game, --config, --json]
  robosoccer calibrate corners: [--at, source, --calibration, --game, --config, --json]
  robosoccer calibrate crop: [--box, source, --calibration, --config, --json]
  robosoccer calibrate samples: [source, --ball, --blue, --yellow, --pink, --green, --plate, --floor,
    --any-hue, --calibration, --config, --json]
  robosoccer calibrate hsv: [colour, ends, --calibration, --config, --json]
  robosoccer calibrate table: [--calibration, --config, --json]
  robosoccer calibrate lens: [pictures, --board, --ros, --calibration, --game, --config, --json]
  robosoccer calibrate export-lens: [--out, --name, --calibration, --config]
  robosoccer calibrate controls: [--exposure, --gain, --white-balance, --input, --standard, --calibration,
    --config, --json]
  robosoccer calibrate forget: [name, --calibration, --config, --json]
  robosoccer calibrate snapshot: [source, --out, --calibration, --config]
  robosoccer calibrate preview: [source, --out, --calibration, --game, --config]
  robosoccer calibrate plates: [--out, --game, --config]
  robosoccer swarm: [--robots, --config, --fast, --sim, --method, --duration, --headless, --seed, --json]
  robosoccer swarm measure: [robot, --config, --runs]
  robosoccer humanoid: []
  robosoccer humanoid match: [--config, --fast, --game-controller, --record, --headless, --duration,
    --seed, --json]
  robosoccer humanoid solo: [--starts, --duration, --record, --colours, --config, --headless, --seed,
    --json]
  robosoccer humanoid see: [bag, --player, --colours, --plot, --json]
  robosoccer humanoid colours: [file, --seed]
  robosoccer humanoid walk: [--vx, --vy, --turn, --duration, --film, --plot, --config, --headless, --seed,
    --json]
  robosoccer humanoid kick: [--kind, --foot, --film, --plot, --config, --headless, --seed, --json]
  robosoccer humanoid getup: [--fall, --battery, --film, --plot, --config, --headless, --seed, --json]
  robosoccer humanoid play: [motion, --side, --film, --plot, --config, --headless, --seed, --json]
  robosoccer humanoid urdf: []
  robosoccer humanoid node: [--config, --body]
settings: [version, game, pitch.length, pitch.width, pitch.goal_width, pitch.goal_depth, pitch.defence_width,
  pitch.defence_depth, pitch.penalty_share, ball.radius, ball.deceleration, ball.restitution, rules.team_size,
  rules.half_duration, rules.kickoff_distance, rules.penalty_distance, rules.keeper_distance, rules.placing_timeout,
  rules.prepare_timeout, rules.restart_timeout, rules.stuck_time, rules.stuck_distance, rules.lost_time,
  rules.fouls, rules.carry_limit, rules.contact_speed, rules.crowding_time, rules.second_touch_time,
  teams.colour, teams.side, teams.home, teams.away, plates.style, plates.height, camera.source, camera.width,
  camera.height, camera.fps, camera.mount_height, camera.controls.exposure, camera.controls.white_balance,
  camera.controls.gain, camera.controls.input, camera.controls.standard, detector.calibration, detector.hsv.plate,
  detector.hsv.green, detector.hsv.yellow, detector.hsv.blue, detector.hsv.pink, detector.hsv.ball,
  tracking.command_delay, tracking.robot_timeout, tracking.ball_timeout, tracking.position_noise, tracking.heading_noise,
  planner.disallowed, planner.hysteresis, planner.speed_limit, planner.clearance, planner.unseen_after,
  robots.blue_0.port, robots.blue_0.baud, robots.blue_0.protocol, robots.blue_0.address, robots.blue_0.chassis.kind,
  robots.blue_0.chassis.radius, robots.blue_0.chassis.front, robots.blue_0.chassis.wheel_distance, robots.blue_0.chassis.wheel_speed,
  robots.blue_0.chassis.ticks_per_metre, robots.blue_0.chassis.acceleration, robots.blue_0.chassis.kick_speed,
  robots.blue_0.chassis.kick_time, robots.blue_0.chassis.motor_lag, robots.blue_0.chassis.grabber_time,
  robots.blue_0.wiring.wheel_1.output, robots.blue_0.wiring.wheel_1.reversed, robots.blue_0.wiring.wheel_1.encoder,
  robots.blue_0.wiring.wheel_1.encoder_reversed, robots.blue_0.wiring.wheel_2.output, robots.blue_0.wiring.wheel_2.reversed,
  robots.blue_0.wiring.wheel_2.encoder, robots.blue_0.wiring.wheel_2.encoder_reversed, robots.blue_0.wiring.wheel_3.output,
  robots.blue_0.wiring.wheel_3.reversed, robots.blue_0.wiring.wheel_3.encoder, robots.blue_0.wiring.wheel_3.encoder_reversed,
  robots.blue_0.wiring.wheel_4.output, robots.blue_0.wiring.wheel_4.reversed, robots.blue_0.wiring.wheel_4.encoder,
  robots.blue_0.wiring.wheel_4.encoder_reversed, robots.blue_0.wiring.kicker.output, robots.blue_0.wiring.kicker.reversed,
  robots.blue_0.wiring.grabber.output, robots.blue_0.wiring.grabber.reversed, robots.blue_0.wiring.ball_pin,
  robots.blue_0.wiring.ball_level, robots.blue_0.wiring.battery_pin, robots.blue_0.wiring.battery_divider,
  robots.blue_0.nxt.layout, robots.blue_0.nxt.kicker, robots.blue_0.nxt.pulse_code, robots.blue_0.nxt.rcx_sees,
  robots.blue_0.nxt.nxt_sees, robots.blue_0.nxt.tape, robots.blue_0.nxt.tape_threshold, simulator.mcu,
  simulator.seed, simulator.traction, simulator.motor_spread, simulator.kick_noise, simulator.catch_speed,
  simulator.grip, simulator.knock_speed, rendering.distortion, rendering.tilt, rendering.roll, rendering.offset,
  rendering.brightness, rendering.vignetting, rendering.noise, console.host, console.port, recording.images,
  recording.split_size, stream.enabled, stream.host, stream.port, network.peers, humanoid.gait.step_time,
  humanoid.gait.pendulum_time, humanoid.gait.double_support, humanoid.gait.step_height, humanoid.gait.torso_height,
  humanoid.gait.torso_ahead, humanoid.gait.stance_width, humanoid.gait.swing_alpha, humanoid.gait.swing_beta,
  humanoid.gait.forward_speed, humanoid.gait.backward_speed, humanoid.gait.sideways_speed, humanoid.gait.turn_speed,
  humanoid.gait.speed_up_time, humanoid.balance.feedback, humanoid.balance.ankle_pitch_gain, humanoid.balance.ankle_pitch_damping,
  humanoid.balance.knee_gain, humanoid.balance.knee_damping, humanoid.balance.hip_gain, humanoid.balance.hip_damping,
  humanoid.balance.ankle_roll_gain, humanoid.balance.ankle_roll_damping, humanoid.balance.swing_gain,
  humanoid.balance.phase_gain, humanoid.balance.stop_tilt, humanoid.balance.fall_tilt, humanoid.low_battery,
  humanoid.get_up, humanoid.keyframes, humanoid.command_timeout, humanoid.message_loss, humanoid.game_controller.enabled,
  humanoid.game_controller.address, humanoid.game_controller.port, humanoid.game_controller.reply_port,
  humanoid.game_controller.home_team, humanoid.game_controller.away_team, swarm.method, swarm.size,
  swarm.auto_start, swarm.speed, swarm.back_off, swarm.turn, swarm.sight, swarm.behind, swarm.patience,
  swarm.light_ahead, swarm.turn_error, swarm.light_objects, swarm.heavy_objects]
executables: [bridge, camera, console, detector, humanoid_console, humanoid_field, humanoid_motion,
  humanoid_players, humanoid_solo, humanoid_solo_player, humanoid_vision, markers, planner, player,
  recorder, referee, simulator, stream, swarm_console, swarm_field, swarm_robot, swarm_starter, vision,
  world]
launch:
  humanoid.launch.py: [config, seed, record, console]
  match.launch.py: [game, config, sim, colour, side, home, away, seed, only, record, console, rviz,
    rqt]
  replay.launch.py: [source, from, game, config, home, away, console, rviz, rqt]
  sim.launch.py: [game, config, colour, side, home, away, seed, record, console, rviz, rqt]
  swarm.launch.py: [config, robots, sim, seed, console]
  vision.launch.py: [game, config, camera, console, rviz, rqt]
interfaces: {msg/Ball.msg: 837ef9bc5f0f, msg/BallDetection.msg: b4ec25893fbc, msg/BrickReadings.msg: 2ab5298d7ac0,
  msg/Command.msg: d8476cd98a33, msg/Commands.msg: 6be1e3b2eded, msg/CommandsSent.msg: 8921e1308007,
  msg/Decision.msg: 397fa3be7b57, msg/Decisions.msg: 5394740c4e42, msg/Detections.msg: 26176e6306f9,
  msg/GameState.msg: 7e7d60e2873a, msg/HumanoidDecision.msg: 0d98f22629ea, msg/HumanoidPercepts.msg: 09f7d374a58b,
  msg/HumanoidSenses.msg: 1a375f4a0832, msg/HumanoidTeamMessage.msg: 9690b5708062, msg/ReplayState.msg: 2b5a58ae97a7,
  msg/Robot.msg: b65a5345efc4, msg/RobotDetection.msg: 0727a38b3ca0, msg/RobotStatus.msg: ad203ba7e5c2,
  msg/RobotStatuses.msg: 4c45ba077782, msg/SwarmArrived.msg: 08d8be58ac35, msg/SwarmAskLocations.msg: 2a86792a222a,
  msg/SwarmHelp.msg: 9f3d775060fe, msg/SwarmLocation.msg: 8d52e24906d3, msg/SwarmTruth.msg: ef7ebd62744d,
  msg/World.msg: 3b565633b421, srv/RefereeCall.srv: b81235297e76, srv/ReplayCall.srv: 7df415351f50}
graphs:
  match --headless:
    topics_and_services: {/away/commands: robosoccer_msgs/msg/Commands, /away/decisions: robosoccer_msgs/msg/Decisions,
      /camera/image_raw: sensor_msgs/msg/Image, /camera/image_raw/compressed: sensor_msgs/msg/CompressedImage,
      /commands_sent: robosoccer_msgs/msg/CommandsSent, /detections: robosoccer_msgs/msg/Detections,
      /detector/masks: sensor_msgs/msg/Image, /detector/masks/compressed: sensor_msgs/msg/CompressedImage,
      /detector/overlay: sensor_msgs/msg/Image, /detector/overlay/compressed: sensor_msgs/msg/CompressedImage,
      /diagnostics: diagnostic_msgs/msg/DiagnosticArray, /emergency_stop: std_srvs/srv/SetBool, /emergency_stopped: std_msgs/msg/Bool,
      /game_state: robosoccer_msgs/msg/GameState, /home/commands: robosoccer_msgs/msg/Commands, /home/decisions: robosoccer_msgs/msg/Decisions,
      /manual/commands: robosoccer_msgs/msg/Commands, /potential/blue_0: sensor_msgs/msg/Image, /potential/blue_1: sensor_msgs/msg/Image,
      /potential/yellow_0: sensor_msgs/msg/Image, /potential/yellow_1: sensor_msgs/msg/Image, /referee/call: robosoccer_msgs/srv/RefereeCall,
      /referee/sides: std_msgs/msg/String, /robot_status: robosoccer_msgs/msg/RobotStatuses, /simulator/lag: std_msgs/msg/Float64,
      /simulator/pause: std_srvs/srv/SetBool, /simulator/paused: std_msgs/msg/Bool, /simulator/place: robosoccer_msgs/msg/World,
      /simulator/step: std_srvs/srv/Trigger, /simulator/truth: robosoccer_msgs/msg/World, /world: robosoccer_msgs/msg/World}
    parameters:
      bridge: [config, game, lockstep, memory, network, robots]
      camera: [camera, config, game, lockstep, memory]
      detector: [ball, config, detector, game, lockstep, memory, pitch, plates]
      planner_away: [bench, config, game, lockstep, memory, planner, teams]
      planner_home: [bench, config, game, lockstep, memory, planner, teams]
      referee: [config, game, lockstep, memory, pitch, rules, scenario, teams]
      simulator: [ball, config, game, lockstep, memory, pitch, rendering, scenario, simulator]
      world: [ball, config, game, lockstep, memory, pitch, tracking]
  swarm --robots 2 --headless:
    topics_and_services: {/away/commands: robosoccer_msgs/msg/Commands, /blue_0/commands: robosoccer_msgs/msg/Commands,
      /blue_0/readings: robosoccer_msgs/msg/BrickReadings, /blue_1/commands: robosoccer_msgs/msg/Commands,
      /blue_1/readings: robosoccer_msgs/msg/BrickReadings, /commands_sent: robosoccer_msgs/msg/CommandsSent,
      /diagnostics: diagnostic_msgs/msg/DiagnosticArray, /emergency_stop: std_srvs/srv/SetBool, /emergency_stopped: std_msgs/msg/Bool,
      /home/commands: robosoccer_msgs/msg/Commands, /manual/commands: robosoccer_msgs/msg/Commands,
      /referee/call: robosoccer_msgs/srv/RefereeCall, /referee/sides: std_msgs/msg/String, /robot_status: robosoccer_msgs/msg/RobotStatuses,
      /simulator/lag: std_msgs/msg/Float64, /swarm/arrived: robosoccer_msgs/msg/SwarmArrived, /swarm/ask_locations: robosoccer_msgs/msg/SwarmAskLocations,
      /swarm/help: robosoccer_msgs/msg/SwarmHelp, /swarm/locations: robosoccer_msgs/msg/SwarmLocation,
      /swarm/running: std_msgs/msg/Bool, /swarm/truth: robosoccer_msgs/msg/SwarmTruth}
    parameters:
      blue_0: [config, game, lockstep, memory, robot, swarm]
      blue_1: [config, game, lockstep, memory, robot, swarm]
      bridge: [config, game, lockstep, memory, network, robots]
      swarm_field: [config, game, lockstep, memory, simulator, swarm]
      swarm_starter: [config, game, lockstep, memory]
  humanoid match --headless:
    topics_and_services: {/blue_1/decision: robosoccer_msgs/msg/HumanoidDecision, /blue_1/senses: robosoccer_msgs/msg/HumanoidSenses,
      /blue_2/decision: robosoccer_msgs/msg/HumanoidDecision, /blue_2/senses: robosoccer_msgs/msg/HumanoidSenses,
      /blue_3/decision: robosoccer_msgs/msg/HumanoidDecision, /blue_3/senses: robosoccer_msgs/msg/HumanoidSenses,
      /blue_4/decision: robosoccer_msgs/msg/HumanoidDecision, /blue_4/senses: robosoccer_msgs/msg/HumanoidSenses,
      /blue_5/decision: robosoccer_msgs/msg/HumanoidDecision, /blue_5/senses: robosoccer_msgs/msg/HumanoidSenses,
      /emergency_stop: std_srvs/srv/SetBool, /emergency_stopped: std_msgs/msg/Bool, /game_state: robosoccer_msgs/msg/GameState,
      /simulator/truth: robosoccer_msgs/msg/World, /yellow_1/decision: robosoccer_msgs/msg/HumanoidDecision,
      /yellow_1/senses: robosoccer_msgs/msg/HumanoidSenses, /yellow_2/decision: robosoccer_msgs/msg/HumanoidDecision,
      /yellow_2/senses: robosoccer_msgs/msg/HumanoidSenses, /yellow_3/decision: robosoccer_msgs/msg/HumanoidDecision,
      /yellow_3/senses: robosoccer_msgs/msg/HumanoidSenses, /yellow_4/decision: robosoccer_msgs/msg/HumanoidDecision,
      /yellow_4/senses: robosoccer_msgs/msg/HumanoidSenses, /yellow_5/decision: robosoccer_msgs/msg/HumanoidDecision,
      /yellow_5/senses: robosoccer_msgs/msg/HumanoidSenses}
    parameters:
      blue_1: [config, game, lockstep, memory, simulator]
      blue_2: [config, game, lockstep, memory, simulator]
      blue_3: [config, game, lockstep, memory, simulator]
      blue_4: [config, game, lockstep, memory, simulator]
      blue_5: [config, game, lockstep, memory, simulator]
      humanoid_field: [config, duration, game, humanoid, lockstep, memory, simulator, summary_file]
      yellow_1: [config, game, lockstep, memory, simulator]
      yellow_2: [config, game, lockstep, memory, simulator]
      yellow_3: [config, game, lockstep, memory, simulator]
      yellow_4: [config, game, lockstep, memory, simulator]
      yellow_5: [config, game, lockstep, memory, simulator]
  humanoid solo --headless:
    topics_and_services: {/blue_2/body_senses: robosoccer_msgs/msg/HumanoidSenses, /blue_2/bottom/image_raw: sensor_msgs/msg/Image,
      /blue_2/bottom/image_raw/compressed: sensor_msgs/msg/CompressedImage, /blue_2/bottom/labels: sensor_msgs/msg/Image,
      /blue_2/bottom/labels/compressed: sensor_msgs/msg/CompressedImage, /blue_2/bottom/pose: geometry_msgs/msg/PoseStamped,
      /blue_2/decision: robosoccer_msgs/msg/HumanoidDecision, /blue_2/senses: robosoccer_msgs/msg/HumanoidSenses,
      /blue_2/top/image_raw: sensor_msgs/msg/Image, /blue_2/top/image_raw/compressed: sensor_msgs/msg/CompressedImage,
      /blue_2/top/labels: sensor_msgs/msg/Image, /blue_2/top/labels/compressed: sensor_msgs/msg/CompressedImage,
      /blue_2/top/pose: geometry_msgs/msg/PoseStamped, /emergency_stop: std_srvs/srv/SetBool, /emergency_stopped: std_msgs/msg/Bool,
      /game_state: robosoccer_msgs/msg/GameState, /simulator/truth: robosoccer_msgs/msg/World}
    parameters:
      blue_2: [config, game, lockstep, memory, simulator]
      humanoid_solo: [config, duration, game, lockstep, memory, simulator, summary_file]
      humanoid_vision: [colours, config, game, lockstep, memory, player]
  humanoid node:
    topics_and_services: {/cmd_vel: geometry_msgs/msg/Twist, /imu: sensor_msgs/msg/Imu, /joint_states: sensor_msgs/msg/JointState,
      /motion/head: sensor_msgs/msg/JointState, /motion/request: std_msgs/msg/String, /motion/state: std_msgs/msg/String,
      /odom: nav_msgs/msg/Odometry, /robot_description: std_msgs/msg/String}
    parameters:
      humanoid_motion: [body, config, game, humanoid, lockstep, memory]
  replay test/formats/v1/bag --headless --loop:
    topics_and_services: {/away/commands: robosoccer_msgs/msg/Commands, /away/decisions: robosoccer_msgs/msg/Decisions,
      /camera/image_raw: sensor_msgs/msg/Image, /camera/image_raw/compressed: sensor_msgs/msg/CompressedImage,
      /commands_sent: robosoccer_msgs/msg/CommandsSent, /detections: robosoccer_msgs/msg/Detections,
      /diagnostics: diagnostic_msgs/msg/DiagnosticArray, /game_state: robosoccer_msgs/msg/GameState,
      /home/commands: robosoccer_msgs/msg/Commands, /home/decisions: robosoccer_msgs/msg/Decisions,
      /player/call: robosoccer_msgs/srv/ReplayCall, /player/state: robosoccer_msgs/msg/ReplayState,
      /potential/blue_0: sensor_msgs/msg/Image, /potential/blue_1: sensor_msgs/msg/Image, /potential/yellow_0: sensor_msgs/msg/Image,
      /potential/yellow_1: sensor_msgs/msg/Image, /referee/sides: std_msgs/msg/String, /robot_status: robosoccer_msgs/msg/RobotStatuses,
      /world: robosoccer_msgs/msg/World}
    parameters:
      planner_away: [bench, config, game, lockstep, memory, planner, teams]
      planner_home: [bench, config, game, lockstep, memory, planner, teams]
      player: [config, game, lockstep, loop, memory, source, speed, stage, start, stay, summary_file,
        topic]
      world: [ball, config, game, lockstep, memory, pitch, tracking]
routes: {GET /: 200, GET /static/dom.js: 200, GET /stream: 101, 'GET /pictures/camera?seen=0': 200,
  POST /actions/halt: 204, POST /actions/start: 204, POST /actions/stop: 204, POST /actions/release: 204}
json:
  match --headless --duration 1: [dropped_frames, frames, latency_ms, latency_ms.p50, latency_ms.p99,
    longest_gap_ms, nodes, score, score.away, score.home, seconds, startup_s]
  tournament --matches 1 --duration 2: [away, draws, failures, failures.away, failures.home, fouls,
    goals_against, goals_for, home, losses, matches, own_goals, scores, seed, speedup, win_rate, win_rate_interval,
    wins]
  tournament --from-anywhere 1 --duration 2: [away, failures, failures.away, failures.home, fouls, home,
    missed, missed.ball, missed.trial, own_goals, scored, seed, share, share_interval, speedup, trials]
  scenario config/scenarios/kick_off.yaml: [failed, passed, scenarios, scenarios.file, scenarios.passed,
    scenarios.reason, scenarios.seed, scenarios.time]
  replay test/formats/v1/bag --headless: [commands, commands_sha256, decisions_compared, decisions_different,
    differences, frames, frames_with_ball, frames_with_robots]
  swarm --fast --duration 1: [cleared, drift_m, heavy, heavy_cleared, longest_standstill_s, objects,
    robots, robots_lost, seconds]
  humanoid match --fast --duration 1: [falls, localisation_error_m, localisation_error_m.p50, localisation_error_m.p95,
    one_attacker_share, score, score.away, score.home, seconds, speedup]
python:
  robosoccer_bringup.bags.reader:Bag: [(path), calibration, close(), counts, cut_short, end_ns, messages(topics=
      start_ns=), path, settings(scratch), start_ns, topics]
  robosoccer_bringup.graph:Graph: [(settings domain=), add(executable node_name= **keywords), add_views(console),
    close(), config, domain, environment, environment_of(process), keep_roles(roles), processes, settings,
    shared]
  robosoccer_bringup.graph:match_graph: [(settings * console record= scenario=)]
  robosoccer_bringup.graph:vision_graph: [(settings * console camera=)]
  robosoccer_bringup.humanoid_match:humanoid_graph: [(settings * console record= duration=)]
  robosoccer_bringup.lockstep:Imperfections: [heading_noise, lost_commands, missed_balls, missed_robots,
    position_noise, vision_delay]
  robosoccer_bringup.lockstep:LockstepMatch: [(settings * seed= imperfections= home_imperfections= placement=
      start= time_limit=), commands, decisions, finished, frame, game, planners, referee, result, run(seconds=
      until=), settings, simulation, step(), time, truth, world]
  robosoccer_bringup.lockstep:MatchResult: [(home away seconds), away, home, seconds]
  robosoccer_bringup.lockstep:TeamResult: [(goals own_goals fouls failure), failure, fouls, goals, own_goals]
  robosoccer_bringup.match_plot:Moment: [(truth game decisions kick events), decisions, events, game,
    kick, truth]
  robosoccer_bringup.match_plot:plot_match: [(moments settings path panels=)]
  robosoccer_bringup.match_plot:record: [(match seconds= until=)]
  robosoccer_bringup.replay.plan:ReplayPlan: [(source game= config= changes= stage= start= speed= loop=),
    changes, config, game, graph(* console), loop, source, speed, stage, start]
  robosoccer_bringup.scenarios:scenario_tests: [(folder home=)]
  robosoccer_bringup.swarm:swarm_graph: [(settings * console)]
  robosoccer_bringup.swarm:swarm_settings: [(config robots sim changes)]
  robosoccer_bringup.tournament:Played: [(number result cpu_seconds ball=), ball, cpu_seconds, number,
    result]
  robosoccer_bringup.tournament:Tournament: [(settings seed= duration= imperfections= home_imperfections=
      from_anywhere= plots=), duration, from_anywhere, home_imperfections, imperfections, play(number),
    plots, run(count jobs= progress=), seed, settings]
  robosoccer_bringup.tournament:match_summary: [(played)]
  robosoccer_comms.bridge:Bridge: [(robots seed=), command(commands now), next_deadline(), outdated(robot),
    poll(now), readings(robot), receive(port data now), reset(port now), run(robot steps now), settled,
    statuses(now), stop(now), take_logs(), unsent(robot)]
  robosoccer_comms.bridge:PROTOCOLS: []
  robosoccer_comms.driver:Driver: [(*args **keywords), command(command now), due, receive(message now),
    reset(now), run(steps now), settled, status(now), stop(now), transmit(now), unsent]
  robosoccer_comms.driver:LinkProtocol: [(driver reader addressed=), addressed, driver, reader]
  robosoccer_comms.driver:Log: [(severity source text), severity, source, text]
  robosoccer_comms.driver:Reader: [(*args **keywords), feed(data)]
  robosoccer_comms.driver:Receipt: [(closed= accepted=), accepted, closed]
  robosoccer_comms.driver:Severity: [DEBUG, ERROR, INFO, WARNING]
  robosoccer_comms.firmware.arduino:export_sketch: [(robot folder)]
  robosoccer_console.channels:plain: [(value)]
  robosoccer_console.nodes.general_desks:LogDesk: [(node), actions(), attend(watched)]
  robosoccer_console.nodes.general_desks:StopDesk: [(node), actions(), attend(watched)]
  robosoccer_console.nodes.page:Desk: [(), actions(), attend(watched)]
  robosoccer_console.nodes.page:PageNode: [(sections=), afterwards(chore), board, chores, close(), closing,
    complain(trouble detail), empty_mailboxes(), express, gives_way, listen(topic callback), listen_promptly(topic
      callback), lockstep, mailbox(topic callback), mailboxes, option(name default description), outlet(topic),
    recall(what), reconfigure(before), remember(what value), report_health(check), run_beside(loop),
    serve(page desks), settings, vet(settings), wanted(name)]
  robosoccer_console.nodes.tap:Tap: [(node topic on_news=), fresh, turn(on), value]
  robosoccer_core.ball_model:BallModel: [(settings), at(position velocity seconds), path(position velocity)]
  robosoccer_core.camera_model:CameraModel: [(size focal centre distortion homography position), centre,
    distortion, focal, from_corners(corners_px size settings), from_homography(floor_to_pixels size
      mount_height centre= radial=), homography, matrix, overhead(size settings), position, scaled(size),
    size, to_pitch(pixels height=), to_pixels(points height=)]
  robosoccer_core.commands:Command: [(id velocity= spin= kick= grabber= travel= turn=), grabber, id,
    kick, spin, travel, turn, velocity]
  robosoccer_core.commands:Commands: [(stamp frame robots), frame, robots, stamp]
  robosoccer_core.commands:Grabber: [CLOSE, KEEP, OPEN]
  robosoccer_core.commands:RobotStatus: [(id connected= has_ball= battery= round_trip= loss=), battery,
    connected, has_ball, id, loss, round_trip]
  robosoccer_core.decision:Decision: [(id role= goal= action= failed= utilities= target=), action, failed,
    goal, id, role, target, utilities]
  robosoccer_core.detections:BallDetection: [(position pixel confidence), confidence, pixel, position]
  robosoccer_core.detections:Detections: [(stamp frame ball robots), ball, frame, robots, stamp]
  robosoccer_core.detections:RobotDetection: [(id position heading pixel image_heading confidence),
    confidence, heading, id, image_heading, pixel, position]
  robosoccer_core.errors:UserError: []
  robosoccer_core.frame:Frame: [(image stamp number name=), image, name, number, stamp]
  robosoccer_core.game:GameState: [(phase= left_team= awarded= blue_score= yellow_score= half= clock=
      ball_spot= reason=), attack_direction(team), awarded, ball_spot, blue_score, clock, half, left_team,
    phase, reason, score(team), yellow_score]
  robosoccer_core.game:Phase: [FINISHED, HALTED, KICKOFF, PENALTY, PLAY, PREPARE_KICKOFF, PREPARE_PENALTY]
  robosoccer_core.geometry:Vec: [(x= y=), angle, cross(other), distance(other), dot(other), left(),
    length, limited(longest), polar(angle length=), rotated(angle), unit(), x, y]
  robosoccer_core.identity:RobotId: [(team number), number, parse(name), team]
  robosoccer_core.identity:Team: [BLUE, YELLOW, opponent]
  robosoccer_core.pitch:depth_in_defence_area: [(pitch side point)]
  robosoccer_core.pitch:goal_centre: [(pitch side)]
  robosoccer_core.pitch:goal_posts: [(pitch side)]
  robosoccer_core.pitch:in_defence_area: [(pitch side point margin=)]
  robosoccer_core.pitch:inside_walls: [(pitch point margin=)]
  robosoccer_core.pitch:outside_defence_area: [(pitch side point margin=)]
  robosoccer_core.pitch:penalty_spot: [(pitch side)]
  robosoccer_core.pitch:wall_distance: [(pitch point)]
  robosoccer_core.ros.node:SettingsNode: [(name sections), afterwards(chore), chores, close(), closing,
    complain(trouble detail), empty_mailboxes(), express, gives_way, listen(topic callback), listen_promptly(topic
      callback), lockstep, mailbox(topic callback), mailboxes, option(name default description), outlet(topic),
    recall(what), reconfigure(before), remember(what value), report_health(check), run_beside(loop),
    settings, vet(settings)]
  robosoccer_core.ros.topics:Delivery: [LATCHED, NEWEST, PICTURES, QUEUED]
  robosoccer_core.ros.topics:Topic: [(name message_type write= read= delivery= every_frame=), delivery,
    every_frame, message_type, name, read(message), write(message)]
  robosoccer_core.scenario:scenario_text: [(world settings game=)]
  robosoccer_core.settings.game:Pitch: [defence_depth, defence_width, goal_depth, goal_width, has_defence_areas,
    length, penalty_share, width]
  robosoccer_core.settings.humanoid:Humanoid: [balance, command_timeout, gait, game_controller, get_up,
    keyframes, low_battery, message_loss]
  robosoccer_core.settings.robots:Chassis: [acceleration, front, grabber_time, holonomic, kick_speed,
    kick_time, kind, motor_lag, radius, ticks_per_metre, wheel_distance, wheel_speed]
  robosoccer_core.settings.robots:RobotSettings: [address, baud, chassis, nxt, port, protocol, simulated,
    wiring]
  robosoccer_core.settings:Settings: [ball, camera, changed(changes), chassis(robot), console, detector,
    driven(team=), game, has_real_robots, humanoid, network, pitch, planner, plates, recording, rendering,
    robots, rules, simulated, simulator, stream, swarm, teams, tracking, version, with_colour(colour)]
  robosoccer_core.settings:load_settings: [(game= path=)]
  robosoccer_core.world:Ball: [(position velocity= age= uncertainty= holder= path=), age, holder, path,
    position, uncertainty, velocity]
  robosoccer_core.world:Robot: [(id position heading= velocity= spin= age= uncertainty=), age, heading,
    id, position, spin, uncertainty, velocity]
  robosoccer_core.world:World: [(stamp frame ball robots lead=), ball, frame, lead, robot(wanted), robots,
    stamp, team(team)]
  robosoccer_humanoid.body:Body: [(*args **keywords), move(angles stiffness), sense()]
  robosoccer_humanoid.body:Senses: [(time angles speeds torques roll pitch gyro acceleration battery),
    acceleration, angles, battery, gyro, pitch, roll, speeds, tilt, time, torques]
  robosoccer_humanoid.mind.interface:Abilities: [(forwards= backwards= sideways= turn= kick_spot= kick_slack=
      ball_deceleration= stopping_time=), backwards, ball_deceleration, forwards, kick_slack, kick_spot,
    sideways, stopping_time, turn]
  robosoccer_humanoid.mind.interface:Action: [DIVE, KICK, SIT, STAND, WALK, WALK_KICK]
  robosoccer_humanoid.mind.interface:Belief: [(report game_state body_state head_state), body_state,
    game_state, head_state, report]
  robosoccer_humanoid.mind.interface:Game: [(stage= our_kickoff= penalised=), our_kickoff, penalised,
    stage]
  robosoccer_humanoid.mind.interface:HeadAngles: [(yaw= pitch=), pitch, yaw]
  robosoccer_humanoid.mind.interface:MotionRequest: [(action= velocity= turn= left=), action, left,
    turn, velocity]
  robosoccer_humanoid.mind.interface:Output: [(request head message), head, message, request]
  robosoccer_humanoid.mind.interface:Percepts: [(ball= posts= lines= corners= spot= robots=), ball,
    corners, lines, posts, robots, spot]
  robosoccer_humanoid.mind.interface:Pose: [(position= heading=), heading, mirrored(), moved(step),
    position, since(earlier), to_inner(point), to_outer(point)]
  robosoccer_humanoid.mind.interface:Posture: [FALLEN, KICKING, LIFTED, UPRIGHT]
  robosoccer_humanoid.mind.interface:Role: [ATTACKER, DEFENDER, DEFENDER_TWO, GOALIE, SUPPORTER]
  robosoccer_humanoid.mind.interface:Senses: [(time percepts odometry posture game messages=), game,
    messages, odometry, percepts, posture, time]
  robosoccer_humanoid.mind.interface:Stage: [FINISHED, INITIAL, PLAYING, READY, SET]
  robosoccer_humanoid.mind.interface:TeamMessage: [(number pose role time_to_ball ball= ball_age= confused=),
    ball, ball_age, confused, number, pose, role, time_to_ball]
  robosoccer_humanoid.mind.player:Player: [(number * seed= start= abilities= tactics=), belief, localiser,
    particles, step(time percepts odometry posture game messages=)]
  robosoccer_humanoid.mind.situation:Tactics: [(curved_approach= switching_roles=), curved_approach,
    switching_roles]
  robosoccer_humanoid.motion:Kick: [SIDE, STANDING, WALK, ball_place(foot), direction(foot)]
  robosoccer_humanoid.motion:Motion: [(settings), engine, falls, kick(kind foot), look(yaw pitch), odometry,
    perform(name side=), ready, script, scripts, settings, sit(), stand(), state, step(senses), walk(velocity)]
  robosoccer_humanoid.steps:Side: [LEFT, RIGHT, other]
  robosoccer_humanoid.steps:Velocity: [(forward= left= turn=), forward, left, turn]
  robosoccer_humanoid.trials:SimulatedRobot: [(settings seed= * at= battery= scenery=), body, falls,
    motion, random, run(seconds), run_until(done seconds), tick(), time, upright, watchers]
  robosoccer_humanoid.vision.colours:read_table: [(path=)]
  robosoccer_humanoid.vision.colours:write_table: [(path table)]
  robosoccer_humanoid.vision.sight:Shot: [(picture pose), picture, pose]
  robosoccer_humanoid.vision.sight:see: [(shots table)]
  robosoccer_humanoid.vision.view:camera_poses: [(senses)]
  robosoccer_planner.aiming:Lane: [(aim speed seconds clearance), aim, clearance, seconds, speed]
  robosoccer_planner.aiming:Shot: [(aim width chance bank=), aim, bank, chance, width]
  robosoccer_planner.aiming:best_lane: [(me end view arrival=)]
  robosoccer_planner.aiming:best_shot: [(me view origin= banks=)]
  robosoccer_planner.aiming:lane_clearance: [(start end view speed= after=)]
  robosoccer_planner.aiming:meeting_point: [(me mate)]
  robosoccer_planner.aiming:running_shot: [(me view)]
  robosoccer_planner.aiming:speed_to_roll: [(distance view arrival=)]
  robosoccer_planner.positioning:shooting_spot: [(me view)]
  robosoccer_planner.positioning:support_spot: [(me view)]
  robosoccer_planner.potential:FiniteLine: [(start end charge), charge, end, force(x y), potential(x
      y), start]
  robosoccer_planner.potential:ForbiddenArea: [(edges), edges, force(x y), potential(x y)]
  robosoccer_planner.potential:InfiniteLine: [(through allowed charge reach), allowed, charge, clearance(x
      y), force(x y), potential(x y), reach, through]
  robosoccer_planner.potential:PointCharge: [(at charge reach=), at, charge, force(x y), potential(x
      y), reach]
  robosoccer_planner.potential:Source: [(*args **keywords), force(x y), potential(x y)]
  robosoccer_planner.potential:downhill: [(field start)]
  robosoccer_planner.potential:sample: [(field pitch columns rows)]
  robosoccer_planner.potential:shadow: [(light blocker length charge)]
  robosoccer_planner.roles:Interception: [(point seconds), point, seconds]
  robosoccer_planner.roles:Role: [ATTACKER, DEFENDER, KEEPER, SUPPORTER]
  robosoccer_planner.roles:Roles: [(), assign(view), their_time, times]
  robosoccer_planner.roles:intercept: [(player view)]
  robosoccer_planner.roles:time_to: [(player point within=)]
  robosoccer_planner.roles:time_to_ball: [(player view)]
  robosoccer_planner:Action: [(name intent *args), intent, name, obstacle(me view), preconditions]
  robosoccer_planner:Block: [(point= distance=), because(goal= * role= action= failed= utilities=),
    distance, move(me view), point, reason]
  robosoccer_planner:Brain: [(), decide(me view), plays_set_pieces, potential(robot columns rows), prepare(view)]
  robosoccer_planner:Charge: [(), because(goal= * role= action= failed= utilities=), move(me view),
    reason]
  robosoccer_planner:Chooser: [(), pursue(me view utilities)]
  robosoccer_planner:Drive: [(velocity face=), because(goal= * role= action= failed= utilities=), face,
    move(me view), reason, velocity]
  robosoccer_planner:Face: [(point), because(goal= * role= action= failed= utilities=), move(me view),
    point, reason]
  robosoccer_planner:Fetch: [(facing=), because(goal= * role= action= failed= utilities=), facing, move(me
      view), reason]
  robosoccer_planner:GoTo: [(target face= speed=), because(goal= * role= action= failed= utilities=),
    face, move(me view), reason, speed, target]
  robosoccer_planner:Goal: [(name *args), actions, name, pursue(me view)]
  robosoccer_planner:Intent: [(), because(goal= * role= action= failed= utilities=), move(me view),
    reason]
  robosoccer_planner:KeepGoal: [(depth=), because(goal= * role= action= failed= utilities=), depth,
    move(me view), reason]
  robosoccer_planner:Kick: [(at speed tolerance= run_at= first_time=), at, first_time, run_at, speed,
    tolerance]
  robosoccer_planner:Move: [(target heading= drift= speed= avoid_ball= catch= kick=), avoid_ball, catch,
    drift, heading, kick, speed, target]
  robosoccer_planner:Pass: [(to), because(goal= * role= action= failed= utilities=), lane(me view),
    move(me view), reason, to]
  robosoccer_planner:Player: [(id chassis position heading= velocity= spin= has_ball= held_for= took_ball_at=
      may_take_ball=), angle_to(point), bearing(point), chassis, distance(point), has_ball, heading,
    held_for, id, local(point), may_take_ball, position, spin, took_ball_at, velocity]
  robosoccer_planner:Shoot: [(at= speed= tolerance=), at, because(goal= * role= action= failed= utilities=),
    move(me view), reason, speed, tolerance]
  robosoccer_planner:Stop: [(), because(goal= * role= action= failed= utilities=), move(me view), reason]
  robosoccer_planner:Vec: [(x= y=), angle, cross(other), distance(other), dot(other), left(), length,
    limited(longest), polar(angle length=), rotated(angle), unit(), x, y]
  robosoccer_planner:View: [(settings time ball us them bystanders= goal_difference= step= latency=),
    ball, ball_at(seconds), bystanders, carry_range, goal_difference, holder, in_our_area(point margin=),
    in_their_area(point margin=), latency, mates(me), nearest_to_ball(), on_pitch(point margin=), others(me),
    our_goal, room_to_run(me direction), settings, sluggishness, step, their_goal, them, they_have_ball,
    time, us, we_have_ball]
  robosoccer_planner:once_a_frame: [(factor)]
  robosoccer_planner:precondition: [(test)]
  robosoccer_sim.arena:Arena: [(), add_vehicle(vehicle), add_wall(corner opposite elasticity), space,
    step(seconds parts=)]
  robosoccer_sim.arena:Vehicle: [(chassis simulator random), body, chassis, drive, force, place(robot),
    power(wheels seconds), shape, state(name), torque]
  robosoccer_sim.mcu:Mcu: [(*args **keywords), read(), restart(), step(milliseconds ticks ball), write(data)]
  robosoccer_sim.mcu:Motors: [(wheels kicker grabber), grabber, kicker, wheels]
  robosoccer_sim.nxt:NxtMcu: [(robot), distance, light, millivolts, read(), restart(), step(milliseconds
      ticks ball), touches, write(data)]
  robosoccer_sim.simulation:Simulation: [(settings new_mcu=), last_kick, last_played, last_touch, obey(game),
    place(world), read(), step(seconds), truth(stamp frame), write(port data)]
  robosoccer_vision.calibration.apply:make_detector: [(settings * stills= calibration=)]
  robosoccer_vision.calibration.colour_table:ColourTable: [classify(pixels), classify_bgr(image), mixtures,
    names, space, train(samples space=)]
  robosoccer_vision.calibration.file:Calibration: [camera, camera_model(settings), changed(**keywords),
    controls, corners, crop, for_size(size), hsv, lens, pitch, samples, size, table, version]
  robosoccer_vision.calibration.file:save_calibration: [(path calibration)]
  robosoccer_vision.calibration.steps:add_samples: [(calibration image clicks * any_hue=)]
  robosoccer_vision.calibration.steps:forget: [(calibration name)]
  robosoccer_vision.calibration.steps:locate_pitch: [(calibration image settings)]
  robosoccer_vision.calibration.steps:set_controls: [(calibration controls)]
  robosoccer_vision.calibration.steps:set_corners: [(calibration corners size settings)]
  robosoccer_vision.calibration.steps:set_crop: [(calibration edges size)]
  robosoccer_vision.calibration.steps:set_lens: [(calibration lens)]
  robosoccer_vision.calibration.steps:set_range: [(calibration colour ends)]
  robosoccer_vision.calibration.steps:size_of: [(image)]
  robosoccer_vision.calibration.steps:train_table: [(calibration space=)]
  robosoccer_vision.detector:Detector: [(settings camera= * stills=), camera, detect(frame), pitch_problem,
    rejected]
  robosoccer_vision.sources:open_source: [(camera)]
  robosoccer_world.events:Event: [(kind team clock reason), clock, kind, reason, team]
  robosoccer_world.events:EventKind: [FOUL, FULL_TIME, GOAL, HALF_TIME, LOST_BALL, PERSON, STUCK_BALL]
  robosoccer_world.referee:Referee: [(settings), award_kickoff(team), award_penalty(team), count(kind
      team=), events, fouls(team), halt(reason=), halted_in, restore(state halted_in=), set_score(blue
      yellow), start(), state, update(world)]
  robosoccer_world.tracker:Tracker: [(settings), commanded(commands), configure(settings), reported(statuses),
    update(detections)]
