"""The humanoid's walk, balance and getting up."""

from robosoccer_core.settings.section import Section, setting


class Gait(Section):
    step_time: float = setting(0.25, "Seconds for one step", 0.15, 1.0)
    pendulum_time: float = setting(0.155, "The pendulum's time constant, in seconds", 0.05, 0.5)
    double_support: float = setting(0.3, "The share of a step with both feet down", 0.02, 0.8)
    step_height: float = setting(0.02, "How high a foot lifts, in metres", 0.0, 0.05)
    torso_height: float = setting(0.31, "The torso above the ground, in metres", 0.25, 0.325)
    torso_ahead: float = setting(0.012, "The torso ahead of the ankles, in metres", -0.03, 0.05)
    stance_width: float = setting(0.1, "Between the ankles at rest, in metres", 0.095, 0.15)
    swing_alpha: float = setting(2.0, "a in the foot's path, p^a + b p (1 - p)", 1.0, 5.0)
    swing_beta: float = setting(1.0, "b in the foot's path", 0.0, 2.0)
    forward_speed: float = setting(0.2, "The fastest walk forwards, in m/s", 0.01, 0.4)
    backward_speed: float = setting(0.12, "The fastest walk backwards, in m/s", 0.01, 0.4)
    sideways_speed: float = setting(0.09, "The fastest walk sideways, in m/s", 0.01, 0.2)
    turn_speed: float = setting(0.8, "The fastest turn, in rad/s", 0.01, 2.0)
    speed_up_time: float = setting(1.0, "Seconds from rest to any top speed", 0.1, 10.0)


class Balance(Section):
    feedback: bool = setting(True, "Correct the joints by what the IMU measures")
    ankle_pitch_gain: float = setting(0.35, "Ankle pitch for each radian of pitch", -3.0, 3.0)
    ankle_pitch_damping: float = setting(0.05, "Ankle pitch for each rad/s of pitch", -1.0, 1.0)
    knee_gain: float = setting(0.6, "Knee bend for each radian of pitch", -3.0, 3.0)
    knee_damping: float = setting(0.005, "Knee bend for each rad/s of pitch", -1.0, 1.0)
    hip_gain: float = setting(0.05, "Hip pitch for each radian of pitch", -3.0, 3.0)
    hip_damping: float = setting(0.015, "Hip pitch for each rad/s of pitch", -1.0, 1.0)
    ankle_roll_gain: float = setting(0.3, "Ankle roll for each radian of roll", -3.0, 3.0)
    ankle_roll_damping: float = setting(0.04, "Ankle roll for each rad/s of roll", -1.0, 1.0)
    swing_gain: float = setting(1.0, "How much of the tilt the foot in the air undoes", 0.0, 2.0)
    phase_gain: float = setting(2.5, "Change in a step's pace for each radian of roll", 0.0, 10.0)
    stop_tilt: float = setting(0.4, "Radians of tilt at which the walk stops", 0.05, 1.0)
    fall_tilt: float = setting(0.8, "Radians of tilt that count as a fall", 0.4, 1.4)


class GameController(Section):
    enabled: bool = setting(False, "Obey an SPL GameController instead of the built-in referee")
    address: str = setting("127.0.0.1", "Where to listen; 0.0.0.0 hears a network's broadcasts")
    port: int = setting(3838, "The UDP port of its packets", 1, 65535)
    reply_port: int = setting(3939, "The UDP port on which it takes replies", 1, 65535)
    home_team: int = setting(1, "Blue's team number", 0, 254)
    away_team: int = setting(2, "Yellow's team number", 0, 254)


class Humanoid(Section):
    gait: Gait = Gait()
    balance: Balance = Balance()
    low_battery: float = setting(0.3, "Below this charge it gets up the slow way", 0.0, 1.0)
    get_up: bool = setting(True, "Get up after a fall without being asked")
    keyframes: str = setting("", "A folder of keyframe files that replace or add to the built-in")
    command_timeout: float = setting(0.5, "Seconds without a velocity before it stops", 0.05, 60.0)
    message_loss: float = setting(0.2, "The share of team messages that a match loses", 0.0, 1.0)
    game_controller: GameController = GameController()
