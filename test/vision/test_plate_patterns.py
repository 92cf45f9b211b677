"""What every plate pattern promises, and what the detector does for one that finds itself."""

import math
import subprocess
import sys

import pytest
from support.scenes import Rig, mistakes, robot, scene

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, PlatePattern, PlateSighting, load_plates
from robosoccer_core.plugins import PLATES
from robosoccer_core.settings import load_settings
from robosoccer_sim.renderer import Renderer


def test_asking_what_a_pattern_can_do_loads_no_image_library():
    code = (
        "import sys; from robosoccer_core.plates import PLATES, load_plates;"
        "[load_plates(name).identities for name in PLATES.built_in];"
        "print(*{'cv2', 'numpy'} & sys.modules.keys())"
    )
    assert not subprocess.check_output([sys.executable, "-c", code]).strip()


@pytest.mark.parametrize("name", PLATES.built_in)
def test_a_pattern_finds_its_own_shapes(name):
    settings, pattern = load_settings("2v2").changed({"plates.style": name}), load_plates(name)
    renderer, real = Renderer(settings), robot("yellow_3", 0.6, -0.4, 120)
    (found,) = pattern.find(renderer.render(scene(None, real)), renderer.camera, settings)
    points = renderer.camera.to_pitch([found.centre, found.front], settings.plates.height)
    centre, front = (Vec(*point) for point in points)
    assert found.id == RobotId(real.id.team, 3 % pattern.identities)
    assert centre.distance(real.position) < 0.005
    assert math.atan2(*(front - centre)[::-1]) == pytest.approx(real.heading, abs=0.04)


class Cyan(PlatePattern):
    """Is told where it is."""

    inks = {"cyan": "#00ffff"}  # noqa: RUF012

    def shapes(self, robot):
        return [Box("cyan", Vec(0.01, 0), 0.1, 0.05)]

    def find(self, image, camera, settings):
        centre, front = camera.to_pixels([(0.5, 0.5), (0.5, 0.54)], settings.plates.height)
        yield PlateSighting(RobotId.parse("blue_0"), Vec(*centre), Vec(*front))
        yield PlateSighting(RobotId.parse("yellow_0"), Vec(1, 1), Vec(5, 1))


def test_a_new_pattern_is_rendered_in_its_inks_and_placed_on_the_pitch(monkeypatch):
    monkeypatch.setitem(PLATES.built_in, "cyan", f"{__name__}:Cyan")
    assert (Cyan().colours, Cyan().size) == (("cyan",), pytest.approx((0.12, 0.05)))
    rig, world = Rig("2v2", {"plates.style": "cyan"}), scene((0, 0), robot("blue_0", 0.5, 0.5, 90))
    assert not mistakes(rig.see(world), world)
    assert ("plate", "off the pitch") in [each[1:] for each in rig.detector.rejected]
    x, y = rig.renderer.camera.to_pixels([(0.5, 0.5)], rig.settings.plates.height)[0].astype(int)
    blue, green, red = rig.renderer.render(world)[y, x]
    assert min(blue, green) > 200 > 20 > red
