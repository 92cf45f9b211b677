"""The flaws of the simulator's camera."""

from robosoccer_core.settings.section import Section, setting


class Rendering(Section):
    distortion: float = setting(0.13, "Share by which the lens pulls the corners in", 0.0, 0.25)
    tilt: float = setting(0.03, "How far the camera looks from straight down, rad", -0.15, 0.15)
    roll: float = setting(0.01, "How far the camera is turned about its axis, rad", -0.1, 0.1)
    offset: float = setting(0.06, "How far it hangs from over the centre spot, m", -0.3, 0.3)
    brightness: float = setting(1.0, "Gain on the whole picture", 0.2, 2.0, live=True)
    vignetting: float = setting(
        0.25, "Share of the light lost in the picture's corners", 0.0, 0.7, live=True
    )
    noise: float = setting(
        2.5, "Standard deviation of sensor noise, levels of 255", 0.0, 25.0, live=True
    )
