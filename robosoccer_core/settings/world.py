"""The tracker."""

from robosoccer_core.settings.section import Section, setting


class Tracking(Section):
    command_delay: float = setting(
        0.035, "From capturing a frame to the wheels answering it, s", 0.0, 1.0, live=True
    )
    robot_timeout: float = setting(
        1.0, "A robot unseen for this long is absent, s", 0.1, 10.0, live=True
    )
    ball_timeout: float = setting(
        3.0, "A ball unseen in the open for this long is absent, s", 0.1, 60.0, live=True
    )
    position_noise: float = setting(
        0.002, "Least standard deviation of a detected position, m", 0.0002, 0.05, live=True
    )
    heading_noise: float = setting(
        0.015, "Standard deviation of a detected heading, rad", 0.001, 0.5, live=True
    )
